//! Makes a failing input smaller while it stays valid and fails in the same way.

use std::collections::HashSet;
use std::path::Path;
use std::time::{Duration, Instant};

use super::choices;
use super::compare::{InputResult, LARGEST_FILE, SolutionPair, StressFailure};
use super::generator::{GeneratorRequest, GeneratorResult, Steering, StressGenerator};
use super::record::ChoiceRecord;
use super::search::FailingSeed;
use super::steps::{ShrinkStop, StillFails};
use super::text;
use crate::engine::{Engine, Event};
use crate::error::Result;
use crate::files;
use crate::judging::Slot;

const BUDGET: Duration = Duration::from_secs(20);

struct InputShrinker<'a> {
    pair: &'a SolutionPair<'a>,
    source: &'a StressGenerator,
    seed: u64,
    slot: Slot,
    best: StressFailure,
    /// Digests of the inputs that turned out to be invalid, or not to fail in the same way.
    rejected: HashSet<String>,
    started: Instant,
}

pub fn shrink(engine: &Engine, pair: &SolutionPair, failing: FailingSeed) -> Result<StressFailure> {
    let mut shrinker = InputShrinker {
        pair,
        source: failing.source,
        seed: failing.seed,
        slot: engine.slot()?,
        best: failing.failure,
        rejected: HashSet::new(),
        started: Instant::now(),
    };
    engine.emit(Event::StageStarted {
        name: "shrinking",
        steps: None,
    });
    let stopped = shrinker.run(failing.record);
    engine.emit(Event::StageFinished);
    match stopped {
        Err(ShrinkStop::Failed(error)) => Err(error),
        Ok(()) | Err(ShrinkStop::OutOfTime) => Ok(shrinker.best),
    }
}

impl InputShrinker<'_> {
    fn run(&mut self, record: Option<ChoiceRecord>) -> Result<(), ShrinkStop> {
        if let Some(record) = record {
            choices::shrink(record, &mut |choices, best| self.try_choices(choices, best))?;
        }
        // Without a validator, nothing could tell whether an edited input is still legal.
        if (self.pair.maker.has_validator() || self.source.is_validator_too())
            && let Ok(input) = String::from_utf8(self.best.input.clone())
        {
            text::shrink(input, &mut |candidate| self.try_text(candidate))?;
        }
        Ok(())
    }

    fn try_choices(
        &mut self,
        choices: &[u64],
        best: &ChoiceRecord,
    ) -> Result<Option<ChoiceRecord>, ShrinkStop> {
        self.check_time()?;
        let problem = self.pair.maker.problem;
        let order = GeneratorRequest {
            seed: self.seed,
            steering: Steering::Replay(choices),
            wants_record: true,
        };
        let made = self.source.generate(&mut self.slot, problem, order);
        // Errors are ignored: a generator may fail on choices that it would never have made itself.
        if let Ok(GeneratorResult {
            input,
            record: Some(record),
        }) = made
            && record.is_simpler_than(best)
            && self.still_fails(&input)?
        {
            return Ok(Some(record));
        }
        Ok(None)
    }

    fn try_text(&mut self, candidate: &str) -> StillFails {
        self.check_time()?;
        let file = self.slot.file("candidate");
        files::write(&file, candidate)?;
        self.still_fails(&file)
    }

    fn check_time(&self) -> Result<(), ShrinkStop> {
        if self.started.elapsed() > BUDGET {
            return Err(ShrinkStop::OutOfTime);
        }
        Ok(())
    }

    fn still_fails(&mut self, input: &Path) -> StillFails {
        let bytes = files::read_at_most(input, LARGEST_FILE)?;
        if bytes == self.best.input {
            return Ok(true);
        }
        let digest = files::digest_bytes(&bytes);
        let name = &self.source.test_name;
        // A validator that crashes on an odd input has not accepted it.
        if !self.rejected.contains(&digest)
            && !self.source.refuses(input)?
            && matches!(
                self.pair
                    .maker
                    .validation_error(&mut self.slot, name, input),
                Ok(None)
            )
            && let InputResult::Failed(failure) =
                self.pair.try_input(&mut self.slot, name, input)?
            && failure.ruling.verdict == self.best.ruling.verdict
        {
            self.best = *failure;
            return Ok(true);
        }
        self.rejected.insert(digest);
        Ok(false)
    }
}
