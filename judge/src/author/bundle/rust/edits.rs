//! Small tools for editing Rust source as text.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::spanned::Spanned;

use crate::error::{Error, Result};
use crate::paths::display_path;

pub fn parse(text: &str, file: &Path) -> Result<syn::File> {
    syn::parse_file(text).map_err(|error| {
        Error::Input(format!(
            "{}, line {}: {error}; make it build first",
            display_path(file),
            error.span().start().line
        ))
    })
}

pub fn range_of(node: &impl Spanned) -> Range<usize> {
    node.span().byte_range()
}

/// Replacements in one text. One that lies inside another is dropped.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    pub fn replace(&mut self, range: Range<usize>, new: impl Into<String>) {
        self.0.push((range, new.into()));
    }

    pub fn insert(&mut self, at: usize, new: impl Into<String>) {
        self.replace(at..at, new);
    }

    pub fn remove(&mut self, range: Range<usize>) {
        self.replace(range, "");
    }

    pub fn apply(mut self, text: &str) -> String {
        // At one place, insertions come first, and then the longest replacement.
        self.0
            .sort_by_key(|(range, _)| (range.start, !range.is_empty(), Reverse(range.end)));
        let mut edited = String::new();
        let mut done = 0;
        for (range, new) in self.0 {
            if range.start < done {
                continue;
            }
            edited += &text[done..range.start];
            done = range.end;
            // If a removal leaves its line empty, remove the line too.
            let unindented = edited.trim_end_matches([' ', '\t']);
            let starts_line = unindented.is_empty() || unindented.ends_with('\n');
            if new.is_empty() && starts_line && text[done..].starts_with('\n') {
                edited.truncate(unindented.len());
                done += 1;
            }
            edited += &new;
        }
        edited + &text[done..]
    }
}

/// Every token, with those inside brackets and macros; a bracketed group comes before its contents.
pub fn tokens_in(text: &str) -> Vec<TokenTree> {
    fn add(stream: TokenStream, all: &mut Vec<TokenTree>) {
        for token in stream {
            all.push(token.clone());
            if let TokenTree::Group(group) = token {
                add(group.stream(), all);
            }
        }
    }
    let mut all = Vec::new();
    add(text.parse().unwrap_or_default(), &mut all);
    all
}

pub fn words_in(text: &str) -> HashSet<String> {
    tokens_in(text)
        .into_iter()
        .filter(|token| matches!(token, TokenTree::Ident(_)))
        .map(|word| word.to_string())
        .collect()
}

/// Each line, and whether it starts inside a string literal, where spaces must not change.
fn lines_of(text: &str) -> Vec<(&str, bool)> {
    let mut lines: Vec<_> = text.lines().map(|line| (line, false)).collect();
    for token in tokens_in(text) {
        if let TokenTree::Literal(literal) = token {
            // Spans count lines from 1, so this is every line of the literal but the first.
            let span = literal.span();
            for line in lines
                .iter_mut()
                .take(span.end().line)
                .skip(span.start().line)
            {
                line.1 = true;
            }
        }
    }
    lines
}

pub fn indent(text: &str) -> String {
    let mut indented = String::new();
    for (line, is_in_literal) in lines_of(text) {
        if !is_in_literal && !line.is_empty() {
            indented += "    ";
        }
        indented += &format!("{line}\n");
    }
    indented
}

/// Leaves no blank lines in a row, and none before a closing brace.
pub fn remove_extra_blank_lines(text: &str) -> String {
    let mut tidied = String::new();
    let mut follows_blank = false;
    for (line, is_in_literal) in lines_of(text.trim()) {
        if line.trim().is_empty() && !is_in_literal {
            follows_blank = true;
            continue;
        }
        if follows_blank && line.trim() != "}" {
            tidied.push('\n');
        }
        follows_blank = false;
        tidied += &format!("{line}\n");
    }
    tidied
}
