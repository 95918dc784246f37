//! Turns the folders of a scoring problem into groups.

use serde_json::Value;

use super::data::DataFolder;
use super::yaml::{entries_of, has_word};
use super::{current_scoring, legacy_scoring};
use crate::author::scaffold::ProblemDraft;
use crate::error::{Result, bad_input};

const LEGACY_KEYS: [&str; 6] = [
    "accept_score",
    "reject_score",
    "grader_flags",
    "grading",
    "on_reject",
    "range",
];
const CURRENT_KEYS: [&str; 3] = ["max_score", "score_aggregation", "scoring"];

pub fn read(
    draft: &mut ProblemDraft,
    data: &DataFolder,
    manifest: &Value,
    is_legacy: bool,
) -> Result<()> {
    // Packages mix the versions, so the keys in use are more reliable than the declared version.
    let uses = |keys: &[&str]| {
        let mut settings = data.folders.values().flat_map(entries_of);
        settings.any(|(key, _)| keys.contains(&key.as_str()))
    };
    if uses(&CURRENT_KEYS) || !(is_legacy || uses(&LEGACY_KEYS)) {
        draft.spec.groups = current_scoring::groups(data)?;
        return Ok(());
    }
    draft.spec.groups = legacy_scoring::groups(data, manifest)?;
    if manifest["grading"]["objective"] == "min" {
        draft.note("the lowest score is the best, but reports rank the highest first");
    }
    Ok(())
}

/// Refuses grader settings in a pass-fail problem, where they could only hide a failure.
pub fn check_every_test_counts(data: &DataFolder) -> Result<()> {
    let lenient = ["always_accept", "accept_if_any_accepted", "ignore_sample"];
    for (folder, settings) in &data.folders {
        let is_lenient = lenient
            .iter()
            .any(|flag| has_word(&settings["grader_flags"], flag));
        if is_lenient || settings["grading"] == "custom" {
            bad_input!(
                "the package's grader for data/{folder} may accept a solution that fails a test; \
                 make the problem `type: scoring`, or remove its `grader_flags` and `grading`"
            );
        }
    }
    Ok(())
}
