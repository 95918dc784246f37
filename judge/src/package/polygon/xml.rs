//! Finds things in `problem.xml` by paths such as `assets/checker/source`.

use roxmltree::{Document, Node};

use crate::error::{Result, bad_input};

const DEEPEST: usize = 128;

/// The start (after `<`) and the end of each XML construct that cannot contain elements.
const OPAQUE: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];

pub fn parse(text: &str) -> Result<Document<'_>, String> {
    // The parser recurses, and has no limit of its own.
    if is_too_deep(text) {
        return Err(format!("its elements nest more than {DEEPEST} deep"));
    }
    Document::parse(text).map_err(|error| error.to_string())
}

fn is_too_deep(mut text: &str) -> bool {
    let mut depth: usize = 0;
    while let Some((_, tag)) = text.split_once('<')
        && depth <= DEEPEST
    {
        text = tag;
        if let Some((start, end)) = OPAQUE.iter().find(|(start, _)| tag.starts_with(start)) {
            text = tag[start.len()..]
                .split_once(end)
                .map_or("", |(_, after)| after);
        } else if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !is_empty_element(tag.split('<').next().unwrap_or_default()) {
            depth += 1;
        }
    }
    depth > DEEPEST
}

/// Whether a tag closes itself, as in `name a="1"/>`.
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

/// The `points` attribute of a test or a group, if it has one.
pub fn points_of(element: Option<&Node>) -> Result<Option<f64>> {
    let written = element.and_then(|element| element.attribute("points"));
    let Some(written) = written.map(str::trim).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    match written.parse() {
        Ok(points @ 0.0..f64::INFINITY) => Ok(Some(points)),
        _ => bad_input!("the package's problem.xml has `{written}` points; write them like 12.5"),
    }
}

/// The text in the first element at the path.
pub fn content<'a>(top: Node<'a, 'a>, path: &str) -> Option<&'a str> {
    elements(top, path).first()?.text().map(str::trim)
}
