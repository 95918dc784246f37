//! The arguments that a package's settings give to its programs, test by test.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::data::{DataFolder, KattisTest};
use super::default_validator::comparison_for;
use super::yaml::{text_of, words_of};
use crate::author::scaffold::ProblemDraft;
use crate::error::Result;
use crate::paths::stem_of;
use crate::workspace::{Comparison, TestArgs, TokenSpacing};

/// The arguments for one test.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Arguments {
    validator: Vec<String>,
    validator_named: BTreeMap<String, Vec<String>>,
    output_validator: Vec<String>,
    solution: Vec<String>,
}

/// Adds a `[[test_args]]` for each set of tests with the same arguments. Returns the output
/// validator's arguments that belong in `[checker]`. The draft must already have its input
/// validators.
pub fn read(
    draft: &mut ProblemDraft,
    data: &DataFolder,
    manifest: &Value,
    has_output_validator: bool,
) -> Result<Vec<String>> {
    let mut alike: BTreeMap<Arguments, Vec<&str>> = BTreeMap::new();
    for test in data.all_tests() {
        let arguments = arguments_of(test, manifest, &draft.spec.validators);
        alike.entry(arguments).or_default().push(&test.name);
    }
    let last = &data.tests[data.tests.len() - 1];
    let mut usual = arguments_of(last, manifest, &[]).output_validator;
    // A test's arguments for a program are added to the usual ones, and cannot replace them.
    if has_output_validator && alike.keys().any(|other| other.output_validator != usual) {
        usual.clear();
    }

    for (mut arguments, tests) in alike {
        if !has_output_validator && needs_raw_tests(&arguments.output_validator)? {
            draft.spec.raw_tests = true;
        }
        let differs = arguments.output_validator != usual;
        let flags = std::mem::take(&mut arguments.output_validator);
        if !differs && arguments == Arguments::default() {
            continue;
        }
        let mut entry = TestArgs {
            validator: arguments.validator,
            validator_named: arguments.validator_named,
            solution: arguments.solution,
            ..TestArgs::new(data.patterns_for(&tests)?)
        };
        if differs && has_output_validator {
            entry.checker = flags;
        } else if differs {
            entry.comparison = Some(comparison_for(&flags)?);
        }
        draft.spec.test_args.push(entry);
    }
    Ok(usual)
}

/// Whether the default validator compares whitespace, which decoding the tests would change.
fn needs_raw_tests(flags: &[String]) -> Result<bool> {
    let comparison = comparison_for(flags)?;
    Ok(matches!(comparison, Comparison::Tokens(rules) if rules.spacing != TokenSpacing::Free))
}

fn arguments_of(test: &KattisTest, manifest: &Value, validators: &[PathBuf]) -> Arguments {
    let for_inputs = setting_for(test, "input_validator");
    let mut validator_named = by_name(for_inputs);
    validator_named.retain(|name, _| validators.iter().any(|path| stem_of(path) == *name));

    let for_outputs = setting_for(test, "output_validator");
    let mut output_validator = words_of(&manifest["validator_flags"]);
    output_validator.extend(words_of(for_outputs));
    output_validator.extend(by_name(for_outputs).into_values().flatten());
    Arguments {
        validator: words_of(for_inputs),
        validator_named,
        output_validator,
        solution: words_of(&test.settings["args"]),
    }
}

/// The `_args` of a kind of validator, which the legacy format calls `_flags`.
fn setting_for<'a>(test: &'a KattisTest, kind: &str) -> &'a Value {
    match &test.settings[format!("{kind}_args")] {
        Value::Null => &test.settings[format!("{kind}_flags")],
        value => value,
    }
}

/// Arguments by validator name. The setting is a mapping, or the legacy `name` and `flags`.
fn by_name(setting: &Value) -> BTreeMap<String, Vec<String>> {
    let entry = |name: &str, words| (stem_of(Path::new(name)), words_of(words));
    match (text_of(&setting["name"]), setting.as_object()) {
        (Some(name), _) => [entry(&name, &setting["flags"])].into(),
        (None, Some(map)) => map.iter().map(|(name, words)| entry(name, words)).collect(),
        (None, None) => BTreeMap::new(),
    }
}
