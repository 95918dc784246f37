//! Finds the programs that `--solution` names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::services::Engine;
use crate::build::{Request, is_program_folder};
use crate::error::Result;
use crate::files;
use crate::paths::{absolute, name_of, shown, stem_of};
use crate::workspace::{Problem, natural_order};

/// A solution other than the main one.
pub struct Submission {
    pub path: PathBuf,
    /// The folder of submissions that it was found in.
    pub class: Option<PathBuf>,
}

/// Each path is a program, or a folder of submissions.
pub fn find(engine: &Engine, paths: &[PathBuf], problem: &Problem) -> Result<Vec<Submission>> {
    let mut found = Vec::new();
    for path in paths.iter().map(|path| absolute(path)) {
        if path.is_dir() && !is_program_folder(&path) {
            for submission in in_class(engine, &path, &problem.for_strangers())? {
                found.push(Submission {
                    path: submission,
                    class: Some(path.clone()),
                });
            }
        } else {
            engine
                .builder
                .check_is_program(&Request::solution(problem, &path))?;
            found.push(Submission { path, class: None });
        }
    }
    let mut seen = HashSet::new();
    found.retain(|submission| seen.insert(submission.path.clone()));
    Ok(found)
}

/// A submission is a file, a student's folder that is one program, or `STUDENT/PROBLEM.ext`.
fn in_class(engine: &Engine, class: &Path, problem: &Problem) -> Result<Vec<PathBuf>> {
    let is_program = |path: &Path| {
        let request = Request::solution(problem, path);
        engine.builder.check_is_program(&request).is_ok()
    };
    let ids = engine.workspace.problem_ids()?;
    let mut students = files::entries(class)?;
    students.sort_by(|a, b| natural_order(&name_of(a), &name_of(b)));
    let mut found = Vec::new();
    for student in students {
        let mut by_problem = files::entries(&student)?;
        by_problem.retain(|file| ids.contains(&stem_of(file)) && is_program(file));
        if !by_problem.is_empty() {
            found.extend(
                by_problem
                    .into_iter()
                    .filter(|file| stem_of(file) == problem.id),
            );
        } else if is_program(&student) {
            found.push(student);
        } else {
            engine.warn(&format!(
                "{} is in no known language, and was left out",
                shown(&student)
            ));
        }
    }
    Ok(found)
}
