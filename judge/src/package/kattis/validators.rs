//! A package's validators. Its output validator is this judge's checker or interactor.

use std::path::PathBuf;

use super::programs::programs_in;
use crate::author::scaffold::ProblemDraft;
use crate::error::{Result, bad_input};
use crate::package::contents::Package;
use crate::package::copy::keep;

const INPUT_VALIDATORS: [&str; 2] = ["input_validators", "input_format_validators"];
const SINGLE_OUTPUT_VALIDATOR: &str = "output_validator";

pub fn of_inputs(package: &mut Package, draft: &mut ProblemDraft) -> Result<Vec<PathBuf>> {
    let mut validators = Vec::new();
    for folder in INPUT_VALIDATORS {
        validators.extend(paths_in(package, draft, folder)?);
    }
    Ok(validators)
}

/// Whether [`of_inputs`] returns every input validator that the package has.
pub fn has_all_for_inputs(package: &Package) -> bool {
    let is_whole = |folder| {
        let has_viva = package
            .children(folder)
            .iter()
            .any(|name| name.ends_with(".viva"));
        !package.has_stray_link(folder) && !has_viva
    };
    INPUT_VALIDATORS.into_iter().all(is_whole)
}

pub fn of_outputs(package: &mut Package, draft: &mut ProblemDraft) -> Result<Option<PathBuf>> {
    let mut validators = Vec::new();
    if package.has(SINGLE_OUTPUT_VALIDATOR) {
        let mut program = keep(package, draft, SINGLE_OUTPUT_VALIDATOR)?;
        // The folder should be the program, but some packages wrap it in another.
        if let [only] = &package.children(SINGLE_OUTPUT_VALIDATOR)[..]
            && !package.is_file(only)
        {
            program = only.into();
        }
        validators.push(program);
    } else {
        validators = paths_in(package, draft, "output_validators")?;
    }
    if let [first, second, ..] = &validators[..] {
        bad_input!(
            "the package has the output validators {} and {}, but the judge runs only one; \
             remove the other",
            first.display(),
            second.display()
        );
    }
    Ok(validators.pop())
}

fn paths_in(package: &mut Package, draft: &mut ProblemDraft, folder: &str) -> Result<Vec<PathBuf>> {
    let programs = programs_in(package, draft, folder)?;
    Ok(programs.into_iter().map(|(_, path)| path).collect())
}
