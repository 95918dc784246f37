//! Tries each language's toolchain on a sample program, and the sandbox of a stranger's build.

use std::path::{Path, PathBuf};

use super::services::Engine;
use crate::build::{BuildError, BuildList, Programs};
use crate::error::Result;
use crate::files;
use crate::judging::{self, BuiltProblem, Case};
use crate::paths::quoted;
use crate::workspace::{Language, Problem, TestFolder};

/// Whether a language can be used here. The paths are those of its interpreter or compiler.
pub enum Health {
    Works(PathBuf),
    /// The judge has no sample in a language that the user added.
    Untried(PathBuf),
    Missing(String),
    Broken(String),
}

fn folder_of(engine: &Engine) -> PathBuf {
    engine.state_folder().join("doctor")
}

fn problem_in(engine: &Engine, language: Option<&Language>) -> Problem {
    let folder = folder_of(engine);
    let tests = TestFolder::find(Some(&folder.join("tests")));
    Problem {
        language: language.map(|language| language.name.clone()),
        ..engine.workspace.loose_problem(&folder, tests)
    }
}

/// Each promise about a stranger's build, and whether it held.
pub fn try_strangers_build(engine: &Engine) -> Result<Vec<(&'static str, bool)>> {
    let slot = engine.slot()?;
    let private = slot.file("private");
    files::write(&private, "private")?;
    let private = quoted(&private.to_string_lossy());
    let problem = problem_in(engine, None).for_strangers();

    let mut promises = Vec::new();
    for (promise, attempt) in [
        ("a stranger's build cannot read your files", "cat"),
        ("a stranger's build cannot write them", "echo >"),
        (
            "a stranger's build cannot change their permissions",
            "chmod 600",
        ),
    ] {
        // It builds only if it can work on a file of its own, but not on the other.
        let script = format!("#!/bin/sh\necho > own && {attempt} own && ! {attempt} {private}\n");
        let program = folder_of(engine).join(format!("build-{}", promises.len()));
        files::write_atomically(&program.join("build"), script.as_bytes())?;
        let mut list = BuildList::default();
        list.add_solution(&problem, &program);
        let built = engine.build(&list)?.solution(&problem, &program);
        promises.push((promise, built.is_ok()));
    }
    Ok(promises)
}

/// Each sample is built as the user's, and as a stranger's.
pub fn try_languages(engine: &Engine) -> Result<Vec<(&Language, Health)>> {
    let languages = &engine.workspace.config.languages;
    let sample_of = |language: &Language| {
        let sample = folder_of(engine).join("sample");
        sample.with_extension(language.usual_extension())
    };

    let mut list = BuildList::default();
    for language in languages.iter() {
        if let Some(source) = &language.habits.sample {
            let (problem, sample) = (problem_in(engine, Some(language)), sample_of(language));
            files::write_atomically(&sample, source.as_bytes())?;
            list.add_solution(&problem, &sample);
            list.add_solution(&problem.for_strangers(), &sample);
        }
    }
    let programs = engine.build(&list)?;

    let mut findings = Vec::new();
    for language in languages.iter() {
        let health = health_of(engine, language, &programs, &sample_of(language))?;
        findings.push((language, health));
    }
    Ok(findings)
}

fn health_of(
    engine: &Engine,
    language: &Language,
    programs: &Programs,
    sample: &Path,
) -> Result<Health> {
    let tool = match engine.builder.toolchain.tools_of(language) {
        Ok(tools) => tools.interpreter.or(tools.compiler).unwrap_or_default(),
        Err(error) => return Ok(Health::Missing(error.to_string())),
    };
    if language.habits.sample.is_none() {
        return Ok(Health::Untried(tool));
    }

    let problem = problem_in(engine, Some(language));
    if let Some(fault) = fault_of(engine, &problem, programs, sample)? {
        return Ok(fault);
    }
    Ok(
        match fault_of(engine, &problem.for_strangers(), programs, sample)? {
            Some(Health::Broken(reason)) => Health::Broken(format!(
                "it fails for strangers; `readable` in judge.toml may help. {reason}"
            )),
            Some(fault) => fault,
            None => Health::Works(tool),
        },
    )
}

fn fault_of(
    engine: &Engine,
    problem: &Problem,
    programs: &Programs,
    sample: &Path,
) -> Result<Option<Health>> {
    let program = match programs.solution(problem, sample) {
        Ok(program) => program,
        Err(BuildError::Unavailable(reason)) => return Ok(Some(Health::Missing(reason))),
        Err(other) => return Ok(Some(Health::Broken(other.to_string()))),
    };

    let mut slot = engine.slot()?;
    let case = Case {
        name: String::new(),
        input: sample.into(),
        answer: slot.file("answer"),
    };
    files::write(&case.answer, "42\n")?;
    let built = BuiltProblem::new(problem, programs)?;
    Ok(match judging::judge(&mut slot, &built, &program, &case) {
        Ok(attempt) if attempt.ruling.is_accepted() => None,
        Ok(attempt) => Some(Health::Broken(format!(
            "it builds but does not run ({}); `readable` in judge.toml may help. {}",
            attempt.ruling, attempt.stderr.summary
        ))),
        Err(error) => Some(Health::Broken(error.to_string())),
    })
}
