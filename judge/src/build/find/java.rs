//! Finds a Java program's public class, its package and the class that has its `main`.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use cafebabe::attributes::AttributeData;
use cafebabe::{ClassFile, MethodAccessFlags, ParseOptions};
use zip::ZipArchive;

use crate::paths::{extension_of, name_of, stem_of};

/// The opening and closing delimiters of comments and literals.
const SKIPPED: [(&str, &str); 5] = [
    ("//", "\n"),
    ("/*", "*/"),
    ("\"\"\"", "\"\"\""),
    ("\"", "\""),
    ("'", "'"),
];

/// The name of the public top-level type, if there is one.
pub fn public_class(source: &str) -> Option<String> {
    let outline = top_level(source);
    let mut after_public = words(&outline).skip_while(|word| *word != "public");
    after_public.find(|word| ["class", "record", "enum", "interface"].contains(word))?;
    after_public.next().map(str::to_owned)
}

/// The folder from which the imports of a source in `folder` start.
pub fn package_root<'a>(source: &str, folder: &'a Path) -> &'a Path {
    let outline = top_level(source);
    let first_statement: Vec<&str> = words(outline.split(';').next().unwrap_or_default()).collect();
    let ["package", parts @ ..] = &first_statement[..] else {
        return folder;
    };
    match folder.ancestors().nth(parts.len()) {
        Some(root) if root.join(parts.join("/")) == folder => root,
        _ => folder,
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| !c.is_alphanumeric() && c != '_' && c != '$';
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// The source without comments, literals and whatever is inside braces.
fn top_level(source: &str) -> String {
    let mut outline = String::new();
    let mut depth = 0usize;
    let mut rest = source;
    while let Some(next) = rest.chars().next() {
        if let Some((open, close)) = SKIPPED.iter().find(|(open, _)| rest.starts_with(open)) {
            let is_literal = open == close;
            rest = after(&rest[open.len()..], close, is_literal);
            outline.push(' ');
            continue;
        }
        if depth == 0 {
            outline.push(next);
        }
        match next {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        rest = &rest[next.len_utf8()..];
    }
    outline
}

/// What follows the first `close` in `text`.
fn after<'a>(text: &'a str, close: &str, has_escapes: bool) -> &'a str {
    let mut chars = text.chars();
    loop {
        if let Some(rest) = chars.as_str().strip_prefix(close) {
            return rest;
        }
        match chars.next() {
            None => return "",
            Some('\\') if has_escapes => {
                chars.next();
            }
            Some(_) => {}
        }
    }
}

/// The class to run.
pub struct MainClass {
    /// The class name, including its package.
    pub name: String,
    /// Another class that is equally likely to be the main one.
    pub other_candidate: Option<String>,
}

/// A class with a method named `main`.
struct Candidate {
    name: String,
    /// The name of its source file.
    source: Option<String>,
    /// Whether it has `static void main(String[])`. Other forms run only since Java 25.
    has_usual_main: bool,
}

/// Picks the class to run. `units` are the compiled files, the main one first, and `original` is
/// the user's name for that one. `entry` is the class to start at, if one was named.
pub fn main_class(
    artifacts: &[PathBuf],
    units: &[PathBuf],
    original: &Path,
    entry: Option<&str>,
) -> Option<MainClass> {
    let classes = artifacts.iter().flat_map(|file| classes_in(file));
    let mut candidates: Vec<Candidate> = classes.filter_map(|class| candidate_in(&class)).collect();
    // A library class may have a `main` of its own, for trying it out.
    let unit_names: Vec<String> = units.iter().map(|unit| name_of(unit)).collect();
    candidates.retain(|class| {
        class
            .source
            .as_ref()
            .is_none_or(|name| unit_names.contains(name))
    });

    let likely_names = [stem_of(units.first()?), "Main".into(), stem_of(original)];
    let rank = |class: &Candidate| {
        let simple_name = class.name.rsplit('.').next().unwrap_or_default();
        let likelihood = likely_names.iter().position(|name| name == simple_name);
        let is_nested = simple_name.contains('$');
        (
            entry != Some(&class.name) && entry != Some(simple_name),
            !class.has_usual_main,
            likelihood.unwrap_or(usize::MAX),
            is_nested,
        )
    };
    candidates.sort_by_key(rank);
    let (best, others) = candidates.split_first()?;
    let other_candidate = others.iter().find(|other| rank(other) == rank(best));
    Some(MainClass {
        name: best.name.clone(),
        other_candidate: other_candidate.map(|class| class.name.clone()),
    })
}

fn classes_in(file: &Path) -> Vec<Vec<u8>> {
    match extension_of(file).as_str() {
        "class" => Vec::from_iter(std::fs::read(file)),
        "jar" => classes_in_jar(file).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// The classes in a jar, except for Kotlin's standard library, which Kotlin packs in too.
fn classes_in_jar(jar: &Path) -> Option<Vec<Vec<u8>>> {
    let mut archive = ZipArchive::new(Cursor::new(std::fs::read(jar).ok()?)).ok()?;
    let mut classes = Vec::new();
    for index in 0..archive.len() {
        let mut entry = archive.by_index_raw(index).ok()?;
        let name = entry.name_raw();
        if name.ends_with(b".class") && !name.starts_with(b"kotlin/") {
            drop(entry);
            entry = archive.by_index(index).ok()?;
            let mut class = Vec::new();
            entry.read_to_end(&mut class).ok()?;
            classes.push(class);
        }
    }
    Some(classes)
}

fn candidate_in(bytes: &[u8]) -> Option<Candidate> {
    let class =
        cafebabe::parse_class_with_options(bytes, ParseOptions::default().parse_bytecode(false))
            .ok()?;
    let mains: Vec<_> = class
        .methods
        .iter()
        .filter(|method| method.name == "main")
        .collect();
    if mains.is_empty() {
        return None;
    }
    let has_usual_main = mains.iter().any(|method| {
        method.access_flags.contains(MethodAccessFlags::STATIC)
            && method.descriptor.to_string() == "([Ljava/lang/String;)V"
    });
    Some(Candidate {
        name: class.this_class.replace('/', "."),
        source: source_of(&class),
        has_usual_main,
    })
}

fn source_of(class: &ClassFile) -> Option<String> {
    class
        .attributes
        .iter()
        .find_map(|attribute| match &attribute.data {
            AttributeData::SourceFile(name) => Some(name.to_string()),
            _ => None,
        })
}
#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_a_real_top_level_class_counts() {
        let source = r#"/* public class A */
            class B { char c = '}'; String s = "\"}"; public class C {} }
            // public class D
            public final class Real<T> {}"#;
        assert_eq!(public_class(source).as_deref(), Some("Real"));
        assert_eq!(
            public_class("class Main { public static class Inner {} }"),
            None
        );
    }

    #[test]
    fn a_package_leads_up_only_through_folders_of_its_name() {
        let source = "// package x;\npackage a.b;\nclass Main {}";
        assert_eq!(package_root(source, Path::new("/w/a/b")), Path::new("/w"));
        assert_eq!(package_root(source, Path::new("/w/c")), Path::new("/w/c"));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn whatever_follows_a_class_does_not_rename_it(
            rest in r#"([{}"'\\/*é\n]|public class X){0,20}"#,
        ) {
            prop_assert_eq!(public_class(&format!("public class A {{{rest}")), Some("A".into()));
        }
    }
}
