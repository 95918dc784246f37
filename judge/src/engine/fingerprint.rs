//! Tells whether two shards are parts of the same run.

use std::collections::HashSet;
use std::convert::Infallible;

use super::plan::Plan;
use super::services::Engine;
use crate::error::Result;
use crate::files::{digest, digest_file};
use crate::workspace::{Problem, Test};

/// A digest of all that a plan's verdicts depend on, which is the same on every machine that has
/// the same files. Its programs must have been built.
pub fn fingerprint(engine: &Engine, plan: &Plan) -> Result<String> {
    let config = &engine.workspace.config;
    let mut parts = vec![
        engine.builder.fingerprint(&plan.build_list())?,
        digest(&(config.sandbox, config.tool_time)),
    ];
    let mut seen = HashSet::new();
    for entry in &plan.entries {
        if seen.insert(&entry.problem.id) {
            let tests = entry.tests.iter().filter(|test| plan.includes(test));
            parts.push(problem_fingerprint(&entry.problem, tests)?);
        }
    }
    Ok(digest(&parts))
}

/// The part of that which is a problem's settings and tests.
pub fn problem_fingerprint<'a>(
    problem: &Problem,
    tests: impl IntoIterator<Item = &'a Test>,
) -> Result<String> {
    let mut contents = Vec::new();
    for test in tests {
        contents.push(test.name.clone());
        for file in test.files() {
            contents.push(digest_file(file)?);
        }
    }
    let settings = digest_file(&problem.settings_file()).ok();
    // The command line can give this, and the programs' paths differ from machine to machine.
    let Ok(judging) = problem.spec.judging.try_map(|_| Ok::<_, Infallible>(()));
    Ok(digest(&(
        contents,
        settings,
        format!("{judging:?}"),
        problem.limits,
        problem.site,
    )))
}
