//! Finds the preprocessor directives in C or C++ source, skipping comments and strings.

use std::ops::Range;

use memchr::memmem;

/// One line that starts with `#`, with the lines that continue it.
#[derive(Debug, PartialEq)]
pub struct Directive {
    /// From the `#` to just before the line end.
    pub place: Range<usize>,
    /// The directive's name, such as `include`.
    pub name: String,
    /// The text after the name, without comments.
    pub rest: String,
    /// Whether anything but comments and directives comes before this directive.
    pub follows_code: bool,
}

/// All the directives of a text.
pub struct Directives {
    pub directives: Vec<Directive>,
    /// Whether anything but comments comes after the last directive.
    pub ends_in_code: bool,
}

impl Directive {
    /// The name in `#include "name"` or `#include <name>`, and whether it is in quotes.
    pub fn header(&self) -> Option<(&str, bool)> {
        if self.name != "include" {
            return None;
        }
        header_at_start_of(&self.rest)
    }

    /// Each `__has_include(...)` in a condition, as written, with the header that it asks about.
    pub fn header_tests(&self) -> Vec<(&str, (&str, bool))> {
        const KEYWORD: &str = "__has_include";
        let mut tests = Vec::new();
        for (start, _) in self.rest.match_indices(KEYWORD) {
            let onward = &self.rest[start..];
            if let Some(argument) = onward[KEYWORD.len()..].trim_start().strip_prefix('(')
                && let Some(header) = header_at_start_of(argument.trim_start())
                && let Some(end) = onward.find(')')
            {
                tests.push((&onward[..=end], header));
            }
        }
        tests
    }
}

fn header_at_start_of(text: &str) -> Option<(&str, bool)> {
    if let Some(quoted) = text.strip_prefix('"') {
        return Some((quoted.split_once('"')?.0, true));
    }
    Some((text.strip_prefix('<')?.split_once('>')?.0, false))
}

pub fn find_directives(text: &[u8]) -> Directives {
    let mut directives = Vec::new();
    let (mut follows_code, mut ends_in_code) = (false, false);
    let mut start = 0;
    while start < text.len() {
        let line = logical_line(text, start);
        let words = String::from_utf8_lossy(&line.words);
        if let Some(body) = words.trim().strip_prefix('#') {
            let body = body.trim_start();
            let rest = body.trim_start_matches(is_in_word);
            directives.push(Directive {
                place: line.first_word..line.end,
                name: body[..body.len() - rest.len()].to_owned(),
                rest: rest.trim().to_owned(),
                follows_code,
            });
            ends_in_code = false;
        } else if !words.trim().is_empty() {
            (follows_code, ends_in_code) = (true, true);
        }
        start = line.end + 1;
    }
    Directives {
        directives,
        ends_in_code,
    }
}

/// The text with a space in place of each comment.
pub fn without_comments(text: &[u8]) -> Vec<u8> {
    let (mut code, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let line = logical_line(text, start);
        code.extend(line.words);
        code.push(b'\n');
        start = line.end + 1;
    }
    code
}

struct LogicalLine {
    /// The line's text, with a space in place of each comment.
    words: Vec<u8>,
    first_word: usize,
    end: usize,
}

fn logical_line(text: &[u8], start: usize) -> LogicalLine {
    let mut words = Vec::new();
    let mut first_word = None;
    let mut at = start;
    loop {
        let rest = &text[at..];
        let length = match rest {
            [] | [b'\n', ..] => break,
            [b'\\', b'\n', ..] => 2,
            [b'/', b'/', ..] => length_until(rest, b'\n'),
            [b'/', b'*', inside @ ..] => {
                words.push(b' ');
                memmem::find(inside, b"*/").map_or(rest.len(), |end| end + 4)
            }
            _ => {
                let token = &rest[..token_length(rest)];
                if !token[0].is_ascii_whitespace() {
                    first_word.get_or_insert(at);
                }
                words.extend(token);
                token.len()
            }
        };
        at += length;
    }
    LogicalLine {
        words,
        first_word: first_word.unwrap_or(at),
        end: at,
    }
}

/// The length of the literal, identifier or number that starts `text`; otherwise 1.
fn token_length(text: &[u8]) -> usize {
    if let quote @ (b'"' | b'\'') = text[0] {
        let inside = length_until(&text[1..], quote);
        return 1 + inside + usize::from(text.get(1 + inside) == Some(&quote));
    }
    // An apostrophe within a number only groups its digits.
    let is_number = text[0].is_ascii_digit();
    let belongs = |&&byte: &&u8| is_in_word(byte.into()) || (is_number && byte == b'\'');
    let (word, rest) = text.split_at(text.iter().take_while(belongs).count());
    match (word, rest) {
        (b"R" | b"LR" | b"uR" | b"UR" | b"u8R", [b'"', raw @ ..]) => {
            word.len() + 1 + raw_string_length(raw)
        }
        _ => word.len().max(1),
    }
}

/// The distance to `end` or to the line end. A backslash escapes the next byte.
fn length_until(text: &[u8], end: u8) -> usize {
    let mut length = 0;
    while let Some(&byte) = text.get(length)
        && byte != end
        && byte != b'\n'
    {
        let is_escape = byte == b'\\' && (end != b'\n' || text.get(length + 1) == Some(&b'\n'));
        length += 1 + usize::from(is_escape);
    }
    length.min(text.len())
}

/// `text` starts just after the opening quote.
fn raw_string_length(text: &[u8]) -> usize {
    let Some(opening) = memchr::memchr(b'(', text) else {
        return 0;
    };
    let closing = [b")", &text[..opening], b"\""].concat();
    memmem::find(text, &closing).map_or(text.len(), |at| at + closing.len())
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_real_includes_are_found() {
        for (text, expected) in [
            ("#include \"a\"\n  #  include<b> // why", "a b"),
            ("/* x */ #include /* y */ \"a\"", "a"),
            ("#inc\\\nlude \\\n <a>", "a"),
            ("// #include <a>\n/*\n#include <b>\n*/", ""),
            ("// goes on \\\n#include <a>", ""),
            ("s = R\"x(\n)\"\n#include <a>\n)x\";\n#include <b>", "b"),
            ("s = \"/*\"; c = '\"';\n#include <a>", "a"),
            ("n = 1'000; /*\n#include <a>\n*/", ""),
            ("#error don't\n#include <a>", "a"),
            ("x; #include <a>\n#include NAME\n#include_next <b>", ""),
        ] {
            let directives = find_directives(text.as_bytes()).directives;
            let headers = directives.iter().filter_map(Directive::header);
            let names: Vec<&str> = headers.map(|(name, _)| name).collect();
            assert_eq!(names.join(" "), expected, "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn a_directive_starts_at_its_sign(text in "[#/*\"'\\\\R()a1 \né]{0,40}") {
            for directive in find_directives(text.as_bytes()).directives {
                prop_assert!(text[directive.place].starts_with('#'));
            }
        }
    }
}
