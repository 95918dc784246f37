//! Reads a TOML file, and points at the line of a mistake in it.

use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use serde::de::DeserializeOwned;

use super::text;
use crate::error::{Error, Result, suggest};
use crate::paths::{display_path, parent_of};

/// The decoded text of a TOML file.
pub struct TomlFile {
    path: PathBuf,
    text: String,
}

/// A value in a [`TomlFile`], known by the keys that lead to it.
#[derive(Clone)]
pub struct TomlLocation<'a> {
    file: &'a TomlFile,
    steps: Vec<KeyStep>,
}

#[derive(Clone)]
enum KeyStep {
    Key(String),
    Index(usize),
}

impl TomlFile {
    pub fn read(path: &Path) -> Result<Self> {
        let is_toml = |text: &str| text.parse::<toml::Table>().is_ok();
        Ok(Self {
            path: path.to_owned(),
            text: text::read_config_validated(path, is_toml)?,
        })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| self.explain(&error))
    }

    pub fn top(&self) -> TomlLocation<'_> {
        let steps = Vec::new();
        TomlLocation { file: self, steps }
    }

    fn explain(&self, error: &toml::de::Error) -> Error {
        let message = error.message().trim();
        if let Some(message) = with_nearest_word(message) {
            return self.error(error.span(), &message);
        }
        if let Some(message) = about_wrong_type(message) {
            return self.error(error.span(), &message);
        }
        let line = error
            .span()
            .and_then(|span| self.text.lines().nth(self.line_at(span.start)));
        match line.and_then(typing_hint) {
            Some(hint) => self.error(error.span(), &format!("{message}; {hint}")),
            None => self.error(error.span(), message),
        }
    }

    /// The line that holds the byte at `offset`, counting from 0.
    fn line_at(&self, offset: usize) -> usize {
        let before = self.text.bytes().take(offset);
        before.filter(|&byte| byte == b'\n').count()
    }

    fn error(&self, span: Option<Range<usize>>, message: &str) -> Error {
        let name = display_path(&self.path);
        let Some(span) = span else {
            return Error::Input(format!("{name}: {message}"));
        };
        let title = format!("{name}, line {}: {message}", self.line_at(span.start) + 1);
        let snippet = Snippet::source(&self.text).annotation(AnnotationKind::Primary.span(span));
        let report = Level::ERROR.no_name().primary_title(title).element(snippet);
        Error::Input(Renderer::plain().render(&[report]))
    }
}

impl<'a> TomlLocation<'a> {
    pub fn key(&self, key: &str) -> Self {
        self.then(KeyStep::Key(key.to_owned()))
    }

    /// Pairs each item of the list at this location with its own location.
    pub fn items<T>(&self, items: Vec<T>) -> impl Iterator<Item = (T, TomlLocation<'a>)> {
        items
            .into_iter()
            .enumerate()
            .map(|(index, item)| (item, self.then(KeyStep::Index(index))))
    }

    /// The folder that paths in the file are relative to.
    pub fn folder(&self) -> &Path {
        parent_of(&self.file.path)
    }

    /// An error about a value that parsed but cannot be used.
    pub fn error(&self, message: impl Display) -> Error {
        self.file.error(self.span(), &message.to_string())
    }

    fn then(&self, step: KeyStep) -> Self {
        let mut place = self.clone();
        place.steps.push(step);
        place
    }

    /// The byte range of the value, or of the table around it if the value was left out.
    fn span(&self) -> Option<Range<usize>> {
        let document = toml_edit::Document::parse(self.file.text.as_str()).ok()?;
        let mut item = document.as_item();
        for step in &self.steps {
            let inner = match step {
                KeyStep::Key(key) => item.get(key),
                KeyStep::Index(index) => item.get(*index),
            };
            item = inner.unwrap_or(item);
        }
        item.span()
    }
}

/// Rewords serde's complaint about an unknown key or value, to name the nearest known one.
fn with_nearest_word(message: &str) -> Option<String> {
    let kind = if message.starts_with("unknown field") {
        "key"
    } else if message.starts_with("unknown variant") {
        "value"
    } else {
        return None;
    };
    // Serde quotes the unknown word first, and then every word that it knows.
    let mut quoted = message.split('`').skip(1).step_by(2);
    let given = quoted.next()?;
    Some(format!(
        "unknown {kind} `{given}`; {}",
        suggest(given, quoted)
    ))
}

/// Rewords serde's complaint about a value of the wrong type, which names types as Rust does.
fn about_wrong_type(message: &str) -> Option<String> {
    let complaint = message
        .strip_prefix("invalid type: ")
        .or(message.strip_prefix("invalid value: "))?;
    let (given, expected) = complaint.rsplit_once(", expected ")?;
    let wanted = match expected {
        "f64" => "a number, such as 0.001",
        "u32" | "u64" | "usize" => "a whole number from 0 up",
        "a nonzero usize" => "a whole number from 1 up",
        "a boolean" => "true or false",
        "a string" | "path string" => return Some("this must be text; put it in quotes".into()),
        "a sequence" => return Some("this must be a list; put it in [brackets]".into()),
        _ => return None,
    };
    let remedy = if given.starts_with("string") {
        "; write it without quotes"
    } else {
        ""
    };
    Some(format!("this must be {wanted}{remedy}"))
}

/// A hint for a typo that the parser's own message does not explain.
fn typing_hint(line: &str) -> Option<&'static str> {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let has_unit =
        value.starts_with(|c: char| c.is_ascii_digit()) && value.ends_with(char::is_alphabetic);
    if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        Some("the line has a no-break or wide space, so type its spaces again")
    } else if value.contains(['“', '”', '‘', '’']) {
        Some("use straight quotes")
    } else if has_unit {
        Some("put a value with a unit in quotes")
    } else {
        None
    }
}
