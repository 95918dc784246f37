//! Finds the programs that `--solution` names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::plan::PlanEntry;
use super::services::Engine;
use crate::build::{BuildRequest, is_program_folder};
use crate::error::Result;
use crate::files;
use crate::paths::{absolute, display_path, name_of, stem_of};
use crate::workspace::{Problem, Solution, Test, Trust, natural_order};

/// An entry for each solution that `paths` name. A path is a program, or a class's folder.
pub fn entries_for(
    engine: &Engine,
    paths: &[PathBuf],
    problem: &Arc<Problem>,
    tests: &Arc<[Test]>,
) -> Result<Vec<PlanEntry>> {
    let mut entries = Vec::new();
    for path in paths.iter().map(|path| absolute(path)) {
        if path.is_dir() && !is_program_folder(&path) {
            for solution in solutions_in_class(engine, &path, problem)? {
                entries.push(PlanEntry {
                    class: Some(path.clone()),
                    ..PlanEntry::new(problem, tests, solution)
                });
            }
        } else {
            let solution = engine.workspace.solution(problem, &path);
            engine
                .builder
                .check_is_program(&BuildRequest::solution(problem, &solution))?;
            entries.push(PlanEntry::new(problem, tests, solution));
        }
    }
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.solution.path.clone()));
    Ok(entries)
}

/// A submission is a file, a student's folder that is one program, or `STUDENT/PROBLEM.ext`.
fn solutions_in_class(engine: &Engine, class: &Path, problem: &Problem) -> Result<Vec<Solution>> {
    let submitted = |path: &Path, student: &Path| Solution {
        trust: Trust::untrusted(student),
        ..engine.workspace.solution(problem, path)
    };
    let is_program = |path: &Path, student: &Path| {
        let request = BuildRequest::solution(problem, &submitted(path, student));
        engine.builder.check_is_program(&request).is_ok()
    };
    let ids = engine.workspace.problem_ids()?;
    let mut students = files::entries(class)?;
    students.sort_by(|a, b| natural_order(&name_of(a), &name_of(b)));
    let mut found = Vec::new();
    for student in students {
        let mut by_problem = files::entries(&student)?;
        by_problem.retain(|file| ids.contains(&stem_of(file)) && is_program(file, &student));
        if !by_problem.is_empty() {
            by_problem.retain(|file| stem_of(file) == problem.id);
            found.extend(by_problem.iter().map(|file| submitted(file, &student)));
        } else if is_program(&student, &student) {
            found.push(submitted(&student, &student));
        } else {
            engine.warn(&format!(
                "{} is in no known language, and was left out",
                display_path(&student)
            ));
        }
    }
    Ok(found)
}
