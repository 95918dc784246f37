//! Checks a solution's output. Every command that judges an output goes through [`check_with`].

use std::path::Path;
use std::sync::Arc;

use super::arguments;
use super::case::{TestCase, decoded_file};
use super::checker_call::CheckerCall;
use super::confirm::confirm_checking;
use super::limits::exceeded_output;
use super::slot::{Slot, SlotRole};
use super::tool::{BuiltProblem, BuiltTool, MOST_WRITTEN, ToolEnd, ToolRunner};
use crate::build::Program;
use crate::check::{CheckerResult, Ruling, compare_files};
use crate::error::{Error, FileContext, Result};
use crate::sandbox::HeadAndTail;
use crate::workspace::{Checker, Problem, text};

/// The ruling that a solution would get for printing a file.
pub fn check_output(
    slot: &mut Slot,
    built: &BuiltProblem,
    case: &TestCase,
    output: &Path,
) -> Result<Ruling> {
    let Some(checker) = built.judging.output_checker() else {
        return Err(Error::Program(
            "with an interactor or passes, no output can be checked by itself".into(),
        ));
    };
    let limits = built.problem.limits;
    if output != case.answer && output.metadata().cannot("read", output)?.len() > limits.output.0 {
        return Ok(exceeded_output(limits));
    }
    let ruling = check_with(slot, built.problem, checker, case, output)?;
    confirm_checking(slot, built, &ruling)?;
    Ok(ruling)
}

/// Checks an output. It is decoded like the answer, so an answer always passes a built-in checker.
pub fn check_with(
    slot: &mut Slot,
    problem: &Problem,
    checker: &Checker<Arc<Program>>,
    case: &TestCase,
    output: &Path,
) -> Result<Ruling> {
    let is_the_answer = output == case.answer;
    if is_the_answer && matches!(checker, Checker::BuiltIn(_)) {
        return Ok(Ruling::ACCEPTED);
    }
    let case = &case.with_decoded_answer(slot, problem)?;
    let output = if is_the_answer { &case.answer } else { output };
    let spare = slot.file("decoded-output");
    let mut ruling = match checker {
        Checker::BuiltIn(usual) => {
            let own = problem
                .args_for(&case.name)
                .and_then(|args| args.comparison);
            let comparison = own.unwrap_or(*usual);
            // Compare first: a correct output seldom needs decoding, and testing that reads it
            // twice.
            let as_printed = compare_files(comparison, output, &case.answer)?;
            if as_printed.is_accepted() || decoded_file(problem, output, &spare)? == output {
                return Ok(as_printed);
            }
            compare_files(comparison, &spare, &case.answer)?
        }
        Checker::Program(checker) => {
            if decoded_file(problem, output, &spare)? == output {
                return ask_checker(slot, problem, checker, case, output);
            }
            ask_checker(slot, problem, checker, case, &spare)?
        }
    };
    if ruling.is_accepted()
        && let Some(oddity) = text::unusual_encoding_of(output)?
    {
        ruling.doubt = Some(format!(
            "the output has {oddity}; a site may not overlook that"
        ));
    }
    Ok(ruling)
}

/// Runs a checker program. The answer and the output must already be decoded.
pub fn ask_checker(
    slot: &mut Slot,
    problem: &Problem,
    checker: &BuiltTool,
    case: &TestCase,
    output: &Path,
) -> Result<Ruling> {
    let args = arguments::for_checker(problem, checker, &case.name);
    arguments::retrying_without_refused(
        &args,
        |ruling| ruling,
        |args| {
            let result = run_checker(slot, problem, checker, args, case, output)?;
            let mut full_points = problem.full_points(checker, &case.name);
            if full_points.is_none() && result.points().is_some() {
                // No `full_points` is set, so full credit is what the answer itself gets.
                let for_answer = run_checker(slot, problem, checker, args, case, &case.answer)?;
                full_points = for_answer.points().filter(|&points| points > 0.0);
            }
            Ok(result.into_ruling(full_points))
        },
    )
}

fn run_checker(
    slot: &mut Slot,
    problem: &Problem,
    tool: &BuiltTool,
    args: &[String],
    case: &TestCase,
    output: &Path,
) -> Result<CheckerResult> {
    let working_folder = &slot.working_folder(SlotRole::Main);
    let checker_call = CheckerCall {
        role: "checker",
        tool,
        args,
        working_folder,
        allowed_score: problem.allowed_score_of(&case.name),
        earlier_feedback: None,
    };
    let call = checker_call.call(case, Some(output));
    let mut stdout = HeadAndTail::default();
    let mut end =
        ToolRunner::new(slot, problem, &tool.program).run(slot, call, &mut stdout, MOST_WRITTEN)?;
    // Some checkers that only imitate testlib print their message to stdout.
    if let ToolEnd::Exited { stderr, .. } = &mut end
        && stderr.is_empty()
    {
        *stderr = stdout.text();
    }
    Ok(checker_call.result(end, output))
}
