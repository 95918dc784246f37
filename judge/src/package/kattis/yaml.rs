//! Reads a package's YAML files, whose values are written in several ways across the format's
//! versions.

use serde_json::Value;

use crate::error::{Result, bad_input};
use crate::package::contents::Package;

/// Reads a YAML file. Returns null if it is missing or empty.
pub fn read(package: &mut Package, name: &str) -> Result<Value> {
    read_with(package, name, str::to_owned)
}

/// Like [`read`], but passes the text through `prepare` before parsing it.
pub fn read_with(
    package: &mut Package,
    name: &str,
    prepare: impl Fn(&str) -> String,
) -> Result<Value> {
    if !package.is_file(name) {
        return Ok(Value::Null);
    }
    let text = package.read_validated(name, |text| parse(&prepare(text)).is_ok())?;
    match parse(&prepare(&text)) {
        Ok(value) => Ok(value),
        Err(fault) => bad_input!("the package's {name} {fault}"),
    }
}

/// Parses a mapping, or null. The error continues a sentence that starts with the file's name.
pub fn parse(text: &str) -> Result<Value, String> {
    // Text pasted from a web page may have Unicode spaces, which YAML reads as part of a word.
    let text = text.replace(|c: char| c.is_whitespace() && !c.is_ascii(), " ");
    let mut lines = text.lines().map(str::trim);
    if lines.all(|line| line.is_empty() || line.starts_with('#')) {
        return Ok(Value::Null);
    }
    let fault = match serde_saphyr::from_str(&text) {
        Ok(value @ (Value::Object(_) | Value::Null)) => return Ok(value),
        Ok(_) => "must be a list of `key: value` lines".into(),
        Err(error) => format!("is not valid YAML: {error}"),
    };
    let mut numbered = text.lines().zip(1..);
    match numbered.find_map(|(line, number)| Some((typing_hint(line)?, number))) {
        Some((hint, number)) => Err(format!("{fault}\nline {number} {hint}")),
        None => Err(fault),
    }
}

/// A hint for a typing mistake that the parser's own message does not explain.
fn typing_hint(line: &str) -> Option<&'static str> {
    let after_key = line
        .trim_start()
        .trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let lacks_space = |value: &str| value.starts_with(|c: char| !c.is_whitespace());
    if line.trim_start_matches(' ').starts_with('\t') {
        Some("is indented with a tab; use spaces")
    } else if after_key.starts_with('：') {
        Some("has a wide colon; type `: ` instead")
    } else if after_key.strip_prefix(':').is_some_and(lacks_space) {
        Some("needs a space after its colon")
    } else if line.contains(|c: char| c.is_control() && c != '\t') {
        Some("has a control character; save the file as UTF-8")
    } else {
        None
    }
}

/// A value as text: a scalar, the English one of several translations, or a list's items joined.
pub fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        Value::Array(_) => Some(words_of(value).join(", ")),
        Value::Object(map) => {
            let preferred = ["en", "name", "value"].iter().find_map(|key| map.get(*key));
            text_of(preferred.or(map.values().next())?)
        }
        other => Some(other.to_string()),
    }
}

/// Arguments, which the legacy format gives as one string and the newer one as a list.
pub fn words_of(value: &Value) -> Vec<String> {
    match value {
        Value::Array(items) => items.iter().filter_map(text_of).collect(),
        Value::Object(_) => Vec::new(),
        scalar => {
            let text = text_of(scalar).unwrap_or_default();
            text.split_whitespace().map(str::to_owned).collect()
        }
    }
}

pub fn has_word(value: &Value, word: &str) -> bool {
    words_of(value).iter().any(|own| own == word)
}

pub fn number_of(value: &Value) -> Option<f64> {
    let number: f64 = text_of(value)?.parse().ok()?;
    number.is_finite().then_some(number)
}

/// The keys and values of a mapping; none for anything else.
pub fn entries_of(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}
