//! Checks that each stored test is valid, has an acceptable answer, and is what its generator
//! makes.

use std::collections::HashMap;
use std::path::Path;

use super::audit::{Audit, finding_in};
use crate::author::generate::Recipe;
use crate::author::test_maker::TestMaker;
use crate::author::text_digest::text_digest;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::input_format::Reach;
use crate::judging::{Slot, TestCase};
use crate::workspace::{Problem, Test};

pub fn audit_tests(
    engine: &Engine,
    maker: &TestMaker,
    tests: &[Test],
    audit: &mut Audit,
) -> Result<()> {
    let checked = engine.map("validating", tests, |slot, test| {
        let case = TestCase::of(slot, maker.problem, test)?;
        let mut reach = Reach::default();
        let fault = finding_in(check_test(slot, maker, &case, &mut reach))?;
        Ok((fault, text_digest(maker.problem, &case.input)?, reach))
    })?;
    let mut reached = Reach::default();
    let mut first_with_input = HashMap::new();
    for (Test { name, .. }, (fault, digest, reach)) in tests.iter().zip(checked) {
        reached.merge(reach);
        if let Some(fault) = fault {
            audit.faults.push(format!("test {name}: {fault}"));
        }
        let first = *first_with_input.entry(digest).or_insert(name);
        if first != name {
            audit.warnings.push(format!(
                "test {name} is a duplicate of {first}: the inputs are the same"
            ));
        }
    }
    for bound in reached.unreached() {
        audit.warnings.push(format!("no test has {bound}"));
    }
    Ok(())
}

fn check_test(
    slot: &mut Slot,
    maker: &TestMaker,
    case: &TestCase,
    reach: &mut Reach,
) -> Result<()> {
    if let Some(objection) = maker.survey(slot, case, reach)? {
        return Err(Error::Rejected(format!(
            "the input is invalid: {objection}"
        )));
    }
    maker.check_answer(slot, case)
}

pub fn audit_generated(
    engine: &Engine,
    problem: &Problem,
    tests: &[Test],
    recipes: &[Recipe],
    audit: &mut Audit,
) -> Result<()> {
    let inputs: HashMap<&str, &Path> = tests
        .iter()
        .map(|test| (&*test.name, &*test.input))
        .collect();
    let faults = engine.map("generating", recipes, |slot, recipe| {
        let stored = inputs.get(&*recipe.name).copied();
        finding_in(check_generated(slot, problem, recipe, stored))
    })?;
    for (recipe, fault) in recipes.iter().zip(faults) {
        if let Some(fault) = fault {
            audit.faults.push(format!("test {}: {fault}", recipe.name));
        }
    }
    Ok(())
}

fn check_generated(
    slot: &mut Slot,
    problem: &Problem,
    recipe: &Recipe,
    stored: Option<&Path>,
) -> Result<()> {
    let outdated = |fault: &str| {
        Err(Error::Rejected(format!(
            "{fault}; run `judge gen {}`",
            problem.id
        )))
    };
    let Some(stored) = stored else {
        return outdated("it has not been generated");
    };
    let made = recipe.make_input(slot, problem)?;
    if text_digest(problem, &made)? != text_digest(problem, stored)? {
        return outdated("it differs from what its generator makes");
    }
    Ok(())
}
