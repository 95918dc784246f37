//! Fills in the `{{name}}` of a package's constants, in its programs and their arguments.

use std::path::Path;

use serde_json::Value;

use super::yaml::{entries_of, text_of};
use crate::error::Result;
use crate::files;
use crate::workspace::{is_test_file, text};

/// Each `{{name}}`, with its value.
pub struct Constants(Vec<(String, String)>);

impl Constants {
    /// A constant is a value, or a mapping of variants of which `value` is the plain one.
    pub fn of(declared: &Value) -> Self {
        let mut constants = Self(Vec::new());
        for (name, value) in entries_of(declared) {
            for (variant, value) in entries_of(value) {
                constants.define(&format!("{name}.{variant}"), value);
            }
            constants.define(name, value);
            constants.define(&format!("{name}.value"), value);
        }
        constants
    }

    fn define(&mut self, name: &str, value: &Value) {
        if let Some(text) = text_of(value) {
            self.0.push((["{{", name, "}}"].concat(), text));
        }
    }

    /// Fills in the constants. Values are not searched again, as that could make unlimited text.
    pub fn fill_in(&self, text: &str) -> String {
        let (mut filled, mut rest) = (String::new(), text);
        while let Some(start) = rest.find("{{") {
            let (before, from_braces) = rest.split_at(start);
            let constant = self
                .0
                .iter()
                .find(|(name, _)| from_braces.starts_with(name));
            let (written, meant) = constant.map_or(("{", "{"), |(name, value)| (name, value));
            filled.extend([before, meant]);
            rest = &from_braces[written.len()..];
        }
        filled + rest
    }

    /// Fills in the files of a problem's folder, except test data and `problem.yaml` itself.
    pub fn fill_in_files(&self, folder: &Path) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        for file in files::walk(folder)? {
            // A file that is too large to be a source is assumed to use no constants.
            let Ok(text) = text::read_config(&file) else {
                continue;
            };
            let filled = self.fill_in(&text);
            if filled != text && !file.ends_with("problem.yaml") && !is_test_file(&file) {
                files::write(&file, filled)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_constant_is_filled_in_once() {
        let constants = Constants::of(&serde_json::json!({"a": "{{b}}{{b}}", "b": 7}));
        assert_eq!(
            constants.fill_in("{{{b}}} {{a}} {{c}}"),
            "{7} {{b}}{{b}} {{c}}"
        );
    }
}
