//! Writes the arguments that a test gives to each program, using the Kattis format's keys.

use serde_json::{Value, json};

use super::validators::InputValidators;
use super::writer::{PackageWriter, YamlMap};
use crate::error::{Result, bad_input};
use crate::judging::{self, BuiltProblem};
use crate::workspace::{Checker, Comparison, Judging, LetterCase, TokenSpacing};

/// The settings that give a test its arguments.
pub fn arguments_for(
    package: &mut PackageWriter,
    built: &BuiltProblem,
    validators: &InputValidators,
    test: &str,
) -> Result<YamlMap> {
    let is_legacy = package.is_legacy();
    let written = |words: &[String]| match is_legacy {
        true => json!(words.join(" ")),
        false => json!(words),
    };
    let suffix = if is_legacy { "flags" } else { "args" };

    let mut settings = YamlMap::new();
    let for_outputs = output_arguments(package, built, test);
    if !for_outputs.is_empty() {
        settings.insert(format!("output_validator_{suffix}"), written(&for_outputs));
    }
    let Some(own) = package.problem.args_for(test) else {
        return Ok(settings);
    };
    if own.full_points.is_some() {
        package
            .omissions
            .add("`full_points` for single tests: full credit is what the answer gets");
    }
    if is_legacy && !(own.solution.is_empty() && own.validator_named.is_empty()) {
        bad_input!("test {test} has arguments that the legacy format lacks; use --spec 2025-09");
    }
    if !own.solution.is_empty() {
        settings.insert("args".into(), written(&own.solution));
    }
    if !own.validator_named.is_empty() {
        let by_name = validators
            .iter()
            .map(|(name, program)| (name.clone(), written(own.own_args_of(program))));
        settings.insert(
            "input_validator_args".into(),
            Value::Object(by_name.collect()),
        );
    } else if !own.validator.is_empty() {
        settings.insert(format!("input_validator_{suffix}"), written(&own.validator));
    }
    Ok(settings)
}

fn output_arguments(package: &mut PackageWriter, built: &BuiltProblem, test: &str) -> Vec<String> {
    let problem = built.problem;
    match &built.judging {
        Judging::Batch { checker, .. } => match checker {
            Checker::Program(checker) => judging::checker_args(problem, checker, test),
            Checker::BuiltIn(usual) => {
                let own = problem.args_for(test).and_then(|args| args.comparison);
                comparison_flags(package, *usual, own.unwrap_or(*usual))
            }
        },
        Judging::Interactive {
            then: Some(checker),
            ..
        } => judging::checker_args(problem, checker, test),
        _ => judging::interactor_args(problem, built.judging.tools()[0], false, test),
    }
}

/// The flags for the default validator or for `compare_lines.py`. The problem's `usual` comparison
/// decides which of the two is used, and `own` is the test's comparison.
fn comparison_flags(
    package: &mut PackageWriter,
    usual: Comparison,
    own: Comparison,
) -> Vec<String> {
    let is_tokens = |comparison| matches!(comparison, Comparison::Tokens(_));
    if is_tokens(usual) != is_tokens(own) {
        package
            .omissions
            .add("a comparison of another kind for some tests: they get the problem's");
        return comparison_flags(package, usual, usual);
    }
    let mut flags = String::new();
    match (own, own.case()) {
        (Comparison::Tokens(_), LetterCase::Counts) => flags += "case_sensitive ",
        (Comparison::Lines(_) | Comparison::Exact(_), LetterCase::Ignored) => {
            flags += "ignore_case "
        }
        _ => {}
    }
    match own {
        Comparison::Tokens(rules) if rules.spacing != TokenSpacing::Free => {
            flags += "space_change_sensitive "
        }
        Comparison::Exact(_) => flags += "exact ",
        _ => {}
    }
    if let Some(tolerance) = own.tolerance() {
        for (kind, error) in [
            ("absolute", tolerance.absolute),
            ("relative", tolerance.relative),
        ] {
            flags.extend(error.map(|error| format!("float_{kind}_tolerance {error:e} ")));
        }
        if !tolerance.between_integers {
            package
                .omissions
                .add("exact comparison of integers: the tolerance applies to them too");
        }
    }
    flags.split_whitespace().map(String::from).collect()
}
