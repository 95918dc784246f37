//! Finds things in `problem.xml` by paths such as `assets/checker/source`.

use roxmltree::{Document, Node};

const DEEPEST: usize = 128;

/// The parser recurses, so the depth is checked first. Any `<` that could open an element counts.
pub fn parse(text: &str) -> Result<Document<'_>, String> {
    let mut open = Vec::new();
    for tag in text.split('<').skip(1) {
        let name = |tag: &'_ str| {
            tag.split([' ', '\t', '\n', '>', '/'])
                .next()
                .map(str::to_owned)
        };
        if let Some(closing) = tag.strip_prefix('/') {
            open.pop_if(|innermost| *innermost == name(closing));
        } else if !tag.starts_with(['!', '?']) && !is_empty_element(tag) {
            open.push(name(tag));
        }
        if open.len() > DEEPEST {
            return Err(format!("its elements nest more than {DEEPEST} deep"));
        }
    }
    Document::parse(text).map_err(|error| error.to_string())
}

/// As in `name a="1"/>`.
fn is_empty_element(tag: &str) -> bool {
    let mut quote = None;
    for (place, c) in tag.char_indices() {
        match (quote, c) {
            (None, '>') => return tag[..place].ends_with('/'),
            (None, '"' | '\'') => quote = Some(c),
            (Some(opening), _) if opening == c => quote = None,
            _ => {}
        }
    }
    false
}

pub fn elements<'a>(top: Node<'a, 'a>, path: &str) -> Vec<Node<'a, 'a>> {
    let mut found = vec![top];
    for tag in path.split('/') {
        let children = found.iter().flat_map(Node::children);
        found = children.filter(|child| child.has_tag_name(tag)).collect();
    }
    found
}

/// One attribute of each element at the path, where it is not empty.
pub fn attributes<'a>(top: Node<'a, 'a>, path: &str, name: &str) -> Vec<&'a str> {
    elements(top, path)
        .iter()
        .filter_map(|element| element.attribute(name))
        .filter(|value| !value.is_empty())
        .collect()
}

/// The text in the first element at the path.
pub fn content<'a>(top: Node<'a, 'a>, path: &str) -> Option<&'a str> {
    elements(top, path).first()?.text().map(str::trim)
}
