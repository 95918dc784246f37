//! A submission: one line of a batch's input.

use serde::Deserialize;
use serde_json::Value;

use super::lines::JsonLine;
use crate::files;
use crate::workspace::{Language, Languages, Size};

pub const LONGEST_LINE: Size = Size(16 << 20);

/// The JSON of a line. Other keys belong to the user, and are ignored.
#[derive(Deserialize)]
struct SubmissionJson {
    #[serde(default)]
    id: Value,
    problem: Value,
    language: Option<String>,
    source: String,
}

/// A source to judge, with its problem and language.
pub struct Submission<'a> {
    /// `id` and `problem` are copied to the result unchanged, so a number stays a number.
    pub id: Value,
    pub problem: Value,
    pub problem_id: String,
    pub language: &'a Language,
    pub source: String,
    /// A digest of the problem, language and source. Equal digests must get the same verdict.
    pub digest: String,
}

impl<'a> Submission<'a> {
    pub fn parse(
        line: &JsonLine,
        languages: &'a Languages,
        usual: Option<&str>,
    ) -> Result<Self, String> {
        let written: SubmissionJson = line.parse()?;
        let named = written.language.as_deref().map(str::trim);
        let Some(name) = named.filter(|name| !name.is_empty()).or(usual) else {
            return Err("the line has no `language`; add one, or pass --language".into());
        };
        let problem_id = id_of(&written.problem).ok_or("`problem` must be a string or a number")?;
        let language = languages.named(name).map_err(|error| error.to_string())?;
        Ok(Self {
            digest: files::digest(&(&problem_id, &language.name, &written.source)),
            id: written.id,
            problem: written.problem,
            problem_id,
            language,
            source: written.source,
        })
    }
}

/// An id as a string, so that `7`, `7.0` and `"7"` name the same problem.
pub fn id_of(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) if number.is_f64() => Some(number.as_f64()?.to_string()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}
