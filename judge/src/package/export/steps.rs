//! The steps of an export, in order.

use std::path::Path;
use std::sync::Arc;

use super::parcel::{Parcel, Version};
use super::{data, manifest, scoring, seal, submissions, validators};
use crate::author::scaffold::Omissions;
use crate::build::BuildList;
use crate::engine::Engine;
use crate::error::{Result, bad_input};
use crate::workspace::{Judging, Problem, Protocol, Site};

/// What an export did.
pub struct Exported {
    pub tests: usize,
    pub submissions: usize,
    /// What could not be carried over.
    pub omissions: Omissions,
}

pub fn export(
    engine: &Engine,
    problem: Problem,
    version: Version,
    output: &Path,
) -> Result<Exported> {
    check_can_be_judged(&problem, version)?;
    let tests = problem.tests_to_judge()?;
    let staging = seal::staging_for(output)?;
    let problem = Arc::new(problem);
    let mut parcel = Parcel::new(engine, &problem, version, staging.path().join("package"));

    let programs = engine.build(&BuildList::of_tools(&problem, problem.checker_programs()))?;
    let built = engine.built_problem(&problem, &programs)?;
    let output_validator = validators::write_for_outputs(&mut parcel)?;
    let input_validators = validators::write_for_inputs(&mut parcel)?;
    validators::check_they_build(&parcel, &output_validator, &input_validators)?;

    let folders = scoring::folders(&mut parcel, &tests);
    data::write(&mut parcel, &built, folders, &input_validators)?;
    let judged = submissions::write(&mut parcel, &problem, &tests)?;
    manifest::write(
        &mut parcel,
        output,
        output_validator.is_some(),
        judged.slowest_accepted,
    )?;
    note_the_rest(&mut parcel);

    seal::put_in_place(&parcel.root, output)?;
    Ok(Exported {
        tests: tests.len(),
        submissions: judged.count,
        omissions: parcel.omissions,
    })
}

/// Refuses a problem whose solutions would get other verdicts from the package.
fn check_can_be_judged(problem: &Problem, version: Version) -> Result<()> {
    let id = &problem.id;
    match &problem.spec.judging {
        Judging::Batch { files, .. } if files.input.is_some() || files.output.is_some() => {
            bad_input!(
                "{id} has named input or output files, which Kattis packages lack; \
 use stdin and stdout"
            )
        }
        Judging::Passes(passes) if passes.last.tools()[0].protocol == Protocol::Testlib => {
            bad_input!(
                "{id} has passes in Polygon's way; give it a checker of kind \"kattis\" \
             that writes nextpass.in"
            )
        }
        Judging::Passes(_) if version == Version::Legacy => {
            bad_input!("{id} has passes, which the legacy format lacks; use --spec 2025-09")
        }
        _ => Ok(()),
    }
}

fn note_the_rest(parcel: &mut Parcel) {
    let problem = parcel.problem;
    if !problem.spec.generators.is_empty() {
        parcel
            .omissions
            .add("the generators; their tests are there");
    }
    if problem.spec.visualizer.is_some() {
        parcel.omissions.add("the visualizer");
    }
    if ![Site::Generic, Site::Kattis].contains(&problem.site) {
        parcel
            .omissions
            .add("the site: solutions get the contest system's compiler flags");
    }
}
