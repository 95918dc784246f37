//! One solution's exchange with the interactor, from launch to ruling.

use std::io::{self, BufWriter};
use std::path::Path;

use super::blame::{Outcome, blame, endless_talk, lower_of};
use super::relay::{Records, Relay};
use super::transcript::{Speaker, Transcript};
use crate::check::Ruling;
use crate::error::{FileContext, Result};
use crate::files;
use crate::judging::arguments;
use crate::judging::attempt::Attempt;
use crate::judging::built_problem::BuiltTool;
use crate::judging::case::Case;
use crate::judging::checker::ask_checker;
use crate::judging::feedback::{Consultation, INTERACTORS_FILE};
use crate::judging::limits::{explain_wrong_output, failure, wall_limit};
use crate::judging::slot::{Seat, Slot, sandbox_failed};
use crate::judging::solution::SolutionRunner;
use crate::judging::tool::ToolRunner;
use crate::sandbox::{Cancel, Exit, Stop, Summary, Usage};
use crate::workspace::Verdict;

/// A solution on one test of an interactive problem.
#[derive(Clone, Copy)]
pub struct Interaction<'a> {
    pub interactor: &'a BuiltTool,
    /// The checker that judges the interactor's file.
    pub then: Option<&'a BuiltTool>,
    pub solution: SolutionRunner<'a>,
    pub case: &'a Case,
    /// What the interactor wrote in earlier passes. `None` if the problem has no passes.
    pub earlier_feedback: Option<&'a Path>,
}

/// What is known of an exchange so far.
#[derive(Default)]
struct Progress {
    /// Set once the solution has ended.
    usage: Option<Usage>,
    solution_has_failed: bool,
    fell_silent: bool,
    interactor_has_ended: bool,
    interactors_word: Option<Ruling>,
}

impl Interaction<'_> {
    pub fn judge(self, slot: &mut Slot) -> Result<Attempt> {
        let case = &self.case.with_decoded_answer(slot, self.solution.problem)?;
        let mut attempt = Interaction { case, ..self }.talk(slot)?;
        if let Some(checker) = self.then
            && !attempt.ruling.is_rejection()
        {
            let file = slot.working_folder(Seat::Interactor).join(INTERACTORS_FILE);
            let checkers_word = ask_checker(slot, self.solution.problem, checker, case, &file)?;
            attempt.ruling = lower_of(attempt.ruling, checkers_word);
        }
        Ok(attempt)
    }

    /// Makes the file that the interactor writes the answer, since that is what the checker
    /// compares.
    pub fn answer(self, slot: &mut Slot) -> Result<Attempt> {
        files::write(&self.case.answer, "")?;
        let attempt = self.talk(slot)?;
        let file = slot.working_folder(Seat::Interactor).join(INTERACTORS_FILE);
        if file.is_file() {
            files::copy_tree(&file, &self.case.answer)?;
        }
        Ok(attempt)
    }

    fn talk(self, slot: &mut Slot) -> Result<Attempt> {
        let args = arguments::for_interactor(
            self.solution.problem,
            self.interactor,
            self.then.is_some(),
            &self.case.name,
        );
        arguments::offering(
            &args,
            |attempt: &Attempt| &attempt.ruling,
            |args| self.talk_with(slot, args),
        )
    }

    fn talk_with(self, slot: &mut Slot, args: &[String]) -> Result<Attempt> {
        let working_folder = &slot.working_folder(Seat::Interactor);
        let consultation = Consultation {
            role: "interactor",
            tool: self.interactor,
            args,
            working_folder,
            worth: self.solution.problem.worth_of(&self.case.name),
            earlier_feedback: self.earlier_feedback,
        };
        let runner = ToolRunner::new(slot, self.solution.problem, &self.interactor.program);
        let transcript = slot.file("output");
        let read_word = |usage: &Usage, stderr: &Summary| {
            let word = consultation.word(runner.end(usage, stderr), &transcript);
            word.into_ruling(
                self.solution
                    .problem
                    .full_points(self.interactor, &self.case.name),
            )
        };
        let cancel = slot.machine.cancel.clone();
        let mut relay = self.launch(slot, &runner, &consultation, &transcript)?;
        let progress = self
            .run_to_end(&mut relay, &read_word, &cancel)
            .map_err(sandbox_failed)?;
        cancel.check()?;
        Ok(self.conclude(progress, &relay, &transcript))
    }

    fn launch<'a>(
        self,
        slot: &'a mut Slot,
        runner: &ToolRunner,
        consultation: &Consultation,
        transcript: &Path,
    ) -> Result<Relay<'a>> {
        let limits = self.solution.limits;
        let mut for_interactor =
            runner.command(slot, Seat::Interactor, consultation.call(self.case, None))?;
        for_interactor.wall += wall_limit(limits);
        let mut for_solution = self.solution.command_for(slot, &self.case.name, 0)?;
        let file = files::recreate(transcript).cannot("write", transcript)?;
        let records = Records {
            transcript: Transcript::new(BufWriter::new(file)),
            solution_stderr: self.solution.stderr_log(slot),
            interactor_stderr: Summary::default(),
        };
        let (main, second) = slot.both_supervisors()?;
        for_solution.partner = Some(second.as_partner());
        Relay::launch(
            (main, for_solution),
            (second, for_interactor),
            limits.output.0,
            records,
        )
        .map_err(sandbox_failed)
    }

    fn run_to_end(
        self,
        relay: &mut Relay,
        read_word: &dyn Fn(&Usage, &Summary) -> Ruling,
        cancel: &Cancel,
    ) -> io::Result<Progress> {
        let mut progress = Progress::default();
        while progress.usage.is_none() || !progress.interactor_has_ended {
            match relay.carry()? {
                Some((Speaker::Solution, usage)) => {
                    let stderr = relay.records.solution_stderr.finish(self.solution.program);
                    let ended = self.solution.ended(usage.clone(), &stderr, false);
                    progress.solution_has_failed |= failure(self.solution.limits, &ended).is_some();
                    progress.usage = Some(usage);
                }
                Some((Speaker::Interactor, usage)) => {
                    progress.interactor_has_ended = true;
                    let was_left_waiting = progress.solution_has_failed && usage.stopped.is_some();
                    let is_out_of_time = matches!(usage.stopped, Some(Stop::Cpu | Stop::Wall));
                    if is_out_of_time && progress.usage.is_none() {
                        progress.interactors_word = endless_talk(usage.wall, relay.silences());
                    }
                    if !was_left_waiting && progress.interactors_word.is_none() {
                        progress.interactors_word =
                            Some(read_word(&usage, &relay.records.interactor_stderr));
                    }
                }
                None => {}
            }
            progress.solution_has_failed |= relay.solution.speech.has_exceeded();
            steer(relay, &progress, cancel);
            if progress.usage.is_none() && !progress.interactor_has_ended {
                progress.fell_silent = relay.solution.speech.is_closed();
            }
        }
        relay.drain()?;
        Ok(progress)
    }

    fn conclude(self, progress: Progress, relay: &Relay, transcript: &Path) -> Attempt {
        let limits = self.solution.limits;
        let usage = progress.usage.unwrap_or_default();
        let stderr = relay.records.solution_stderr.finish(self.solution.program);
        let ended =
            self.solution
                .ended(usage.clone(), &stderr, relay.solution.speech.has_exceeded());
        let exceeded_budget = usage.memory > limits.memory.0 || usage.cpu > limits.time.0;
        let mut ruling = blame(Outcome {
            failure: self.solution.failure(&ended, &stderr),
            spoke_past_limit: exceeded_budget && usage.last_within_budget < relay.last_words,
            fell_silent: progress.fell_silent,
            interactors_word: progress.interactors_word,
        });
        if usage.exit == Exit::SUCCESS {
            ruling = explain_wrong_output(limits, &ended, ruling);
        }
        if usage.stopped == Some(Stop::Wall)
            && ruling.verdict == Verdict::TimeLimit
            && let Some(message) = &mut ruling.message
        {
            message.push_str("; does it flush its output?");
        }
        Attempt {
            ruling,
            usage,
            stderr,
            output: transcript.to_owned(),
            is_transcript: true,
        }
    }
}

/// Stops a program, or tells it that the other has finished, by the rules in `mod.rs`.
fn steer(relay: &mut Relay, progress: &Progress, cancel: &Cancel) {
    let Relay {
        solution,
        interactor,
        ..
    } = relay;
    let has_rejected = progress
        .interactors_word
        .as_ref()
        .is_some_and(Ruling::is_rejection);
    let has_heard_all = solution.speech.is_exhausted() && solution.speech.is_all_read();
    if cancel.is_set() || (has_rejected && !progress.fell_silent) {
        solution.stop();
        interactor.stop();
    } else if progress.solution_has_failed {
        solution.stop();
        if !progress.interactor_has_ended && has_heard_all && interactor.is_idle() {
            interactor.stop();
        }
    } else {
        let both_run = progress.usage.is_none() && !progress.interactor_has_ended;
        if !both_run || (has_heard_all && !progress.fell_silent && interactor.is_idle()) {
            solution.pass_on_silence();
        }
        interactor.pass_on_silence();
    }
}
