//! Makes generated tests and their answers, in a folder that nobody is reading.

use std::path::Path;

use super::generated_list::{self, GeneratedList};
use super::generator_run::{GeneratorRun, generator_runs};
use crate::author::test_files::TestPaths;
use crate::author::test_maker::TestMaker;
use crate::author::text_digest::text_digest;
use crate::build::{BuildList, Program};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::files;
use crate::judging::{Slot, TestCase};
use crate::workspace::{Problem, Test};

/// Writes each recipe's input and answer into `folder`, and a ledger of them.
pub fn write_tests(
    engine: &Engine,
    maker: &TestMaker,
    main: &Program,
    generator_runs: &[GeneratorRun],
    folder: &Path,
) -> Result<GeneratedList> {
    let digests = engine.map("generating", generator_runs, |slot, generator_run| {
        let written = write_test(slot, maker, main, generator_run, folder);
        written.map_err(|error| {
            error.about(format_args!(
                "{}, test {}",
                maker.problem.id, generator_run.name
            ))
        })
    })?;
    let names = generator_runs
        .iter()
        .map(|generator_run| generator_run.name.clone());
    let generated_list = names.zip(digests).collect();
    generated_list::write(folder, &generated_list)?;
    Ok(generated_list)
}

/// Gives the input's digest.
fn write_test(
    slot: &mut Slot,
    maker: &TestMaker,
    main: &Program,
    generator_run: &GeneratorRun,
    folder: &Path,
) -> Result<String> {
    let case = TestCase {
        name: generator_run.name.clone(),
        input: generator_run.make_input(slot, maker.problem)?,
        answer: slot.file("answer"),
    };
    if let Some(validation_error) = maker.validation_error(slot, &case.name, &case.input)? {
        return Err(Error::Rejected(format!(
            "the validator refuses the generated input: {validation_error}"
        )));
    }
    maker.write_answer(slot, main, &case)?;
    maker.check_answer(slot, &case)?;
    let paths = TestPaths::new(folder, &case.name);
    files::copy_tree(&case.input, &paths.input)?;
    files::copy_tree(&case.answer, &paths.answer)?;
    text_digest(maker.problem, &case.input)
}

/// For a problem that is being imported: writes its generated tests, and answers for `unanswered`.
pub fn fill_in_tests(
    engine: &Engine,
    problem: &Problem,
    main: &Path,
    unanswered: &[Test],
) -> Result<()> {
    let mut list = BuildList::of_tools(problem, problem.generator_programs());
    let main = &engine.workspace.solution(problem, main);
    list.add_solution(problem, main);
    let (maker, programs) = TestMaker::build(engine, problem, list)?;
    let main = programs.needed_solution(problem, main)?;
    write_tests(
        engine,
        &maker,
        &main,
        &generator_runs(problem, &programs)?,
        &problem.testdata,
    )?;
    engine.map("answering", unanswered, |slot, test| {
        let case = TestCase {
            answer: slot.file("answer"),
            ..TestCase::of(slot, problem, test)?
        };
        let written = maker.write_answer(slot, &main, &case);
        written.map_err(|error| error.about(format_args!("test {}", test.name)))?;
        files::copy_tree(&case.answer, &test.input.with_extension("ans"))
    })?;
    Ok(())
}
