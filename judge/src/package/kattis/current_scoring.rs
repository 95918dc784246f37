//! Scoring in the 2025-09 format: `secret` is a group, as is each folder in it that has settings.
//! Drafts of the format let groups nest, and had the keys under `scoring`.

use serde_json::Value;

use super::data::DataFolder;
use super::yaml::{number_of, words_of};
use crate::error::{Result, bad_input};
use crate::workspace::{Group, Scoring, folders_above};

const SECRET: &str = "secret";
const SAMPLE: &str = "sample";
const USUAL_TOTAL: f64 = 100.0;

/// Returns the groups. Each comes after those that it includes.
pub fn groups(data: &DataFolder) -> Result<Vec<Group>> {
    let mut groups = Vec::new();
    let samples = data.tests_where(|name| name.starts_with("sample/"));
    if !samples.is_empty() {
        groups.push(Group {
            scoring: Scoring::PassFail,
            ..Group::new(SAMPLE, 0.0, data.patterns_for(&samples)?)
        });
    }
    add_group(data, SECRET, &mut groups)?;
    Ok(groups)
}

fn add_group(data: &DataFolder, folder: &str, groups: &mut Vec<Group>) -> Result<()> {
    let depends_on = required_by(data, folder, groups)?;
    let scoring = aggregation_of(data, folder)?;
    let most = max_score_of(data, folder, scoring)?;

    let mut includes = Vec::new();
    for other in data.folders.keys() {
        let has_tests = !data
            .tests_where(|name| folders_above(name).any(|above| above == other))
            .is_empty();
        if has_tests && group_around(data, other) == Some(folder) {
            add_group(data, other, groups)?;
            includes.push(other.clone());
        }
    }
    let tests = data.tests_where(|name| group_around(data, name) == Some(folder));
    if !tests.is_empty() && !includes.is_empty() && scoring != Scoring::PassFail {
        bad_input!(
            "the package's data/{folder} has both groups and tests outside them, such as {}, so \
             the format gives it no score; move each test into a group",
            tests[0]
        );
    }

    let mut group = Group {
        depends_on,
        scoring,
        ..Group::new(folder, most.unwrap_or(0.0), data.patterns_for(&tests)?)
    };
    if scoring != Scoring::PassFail && includes.is_empty() {
        let sharers = if scoring == Scoring::Sum {
            tests.len()
        } else {
            1
        };
        group.rules.test_points = most.map(|most| most / sharers as f64);
    } else if scoring != Scoring::PassFail {
        group.rules.most_score = most;
    }
    group.rules.includes = includes;
    groups.push(group);
    Ok(())
}

/// The nearest group above a test or a folder.
fn group_around<'a>(data: &DataFolder, name: &'a str) -> Option<&'a str> {
    folders_above(name)
        .filter(|folder| *folder == SECRET || data.folders.contains_key(*folder))
        .last()
}

fn setting<'a>(data: &'a DataFolder, folder: &str, key: &str, drafts_key: &str) -> &'a Value {
    match data.own(folder, key) {
        Value::Null => &data.own(folder, "scoring")[drafts_key],
        value => value,
    }
}

fn aggregation_of(data: &DataFolder, folder: &str) -> Result<Scoring> {
    match setting(data, folder, "score_aggregation", "aggregation").as_str() {
        None if folder == SECRET => Ok(Scoring::Sum),
        None | Some("pass-fail") => Ok(Scoring::PassFail),
        Some("sum") => Ok(Scoring::Sum),
        Some("min") => Ok(Scoring::Min),
        Some(other) => bad_input!(
            "the package's data/{folder} has the aggregation `{other}`; \
             make it pass-fail, sum or min"
        ),
    }
}

/// The folder's maximum score, or `None` if it is unbounded.
fn max_score_of(data: &DataFolder, folder: &str, scoring: Scoring) -> Result<Option<f64>> {
    let written = setting(data, folder, "max_score", "score");
    if let Some(most) = number_of(written).filter(|&most| most >= 0.0) {
        return Ok(Some(most));
    }
    if written.is_null() && folder == SECRET {
        return Ok(Some(USUAL_TOTAL));
    }
    if let Some(parent) = group_around(data, folder)
        && aggregation_of(data, parent)? == Scoring::PassFail
    {
        return Ok(Some(0.0));
    }
    let may_be_unbounded = setting(data, SECRET, "max_score", "score") == "unbounded";
    if !may_be_unbounded || scoring == Scoring::PassFail {
        bad_input!("the package's data/{folder} needs a `max_score` from 0 up; give it one");
    }
    Ok(None)
}

fn required_by(data: &DataFolder, folder: &str, earlier: &[Group]) -> Result<Vec<String>> {
    let mut required = Vec::new();
    for written in words_of(setting(data, folder, "require_pass", "require_pass")) {
        let names = [written.clone(), format!("{SECRET}/{written}")];
        match earlier.iter().find(|group| names.contains(&group.name)) {
            Some(group) => required.push(group.name.clone()),
            // If there are no samples, the requirement is always met.
            None if written == SAMPLE => {}
            None => bad_input!(
                "the package's data/{folder} requires `{written}`, which is not an earlier group; \
                 correct its `require_pass`"
            ),
        }
    }
    Ok(required)
}
