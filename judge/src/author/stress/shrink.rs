//! Makes a failing input smaller while it stays valid and fails in the same way.

use std::collections::HashSet;
use std::path::Path;
use std::time::{Duration, Instant};

use super::record::Record;
use super::search::Hit;
use super::source::{Drawn, Order, Source, Steering};
use super::steps::{Halt, Tried};
use super::trial::{Failure, LARGEST_FILE, Trial, Trials};
use super::{choices, text};
use crate::engine::{Engine, Event};
use crate::error::Result;
use crate::files;
use crate::judging::Slot;

const BUDGET: Duration = Duration::from_secs(20);

struct Shrinker<'a> {
    trials: &'a Trials<'a>,
    source: &'a Source,
    seed: u64,
    slot: Slot,
    best: Failure,
    /// Digests of the inputs that turned out to be invalid, or not to fail in the same way.
    rejected: HashSet<String>,
    started: Instant,
}

pub fn shrink(engine: &Engine, trials: &Trials, hit: Hit) -> Result<Failure> {
    let mut shrinker = Shrinker {
        trials,
        source: hit.source,
        seed: hit.seed,
        slot: engine.slot()?,
        best: hit.failure,
        rejected: HashSet::new(),
        started: Instant::now(),
    };
    engine.emit(Event::StageStarted {
        name: "shrinking",
        steps: None,
    });
    let halted = shrinker.run(hit.record);
    engine.emit(Event::StageFinished);
    match halted {
        Err(Halt::Failed(error)) => Err(error),
        Ok(()) | Err(Halt::OutOfTime) => Ok(shrinker.best),
    }
}

impl Shrinker<'_> {
    fn run(&mut self, record: Option<Record>) -> Result<(), Halt> {
        if let Some(record) = record {
            choices::shrink(record, &mut |choices, best| self.try_choices(choices, best))?;
        }
        // Without a validator, nothing could tell whether an edited input is still legal.
        if (self.trials.maker.has_validator() || self.source.is_validator_too())
            && let Ok(input) = String::from_utf8(self.best.input.clone())
        {
            text::shrink(input, &mut |candidate| self.try_text(candidate))?;
        }
        Ok(())
    }

    fn try_choices(&mut self, choices: &[u64], best: &Record) -> Result<Option<Record>, Halt> {
        self.check_time()?;
        let problem = self.trials.maker.problem;
        let order = Order {
            seed: self.seed,
            steering: Steering::Replay(choices),
            wants_record: true,
        };
        let made = self.source.generate(&mut self.slot, problem, order);
        // A generator may well give up on choices that it would never have made.
        if let Ok(Drawn {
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

    fn try_text(&mut self, candidate: &str) -> Tried {
        self.check_time()?;
        let file = self.slot.file("candidate");
        files::write(&file, candidate)?;
        self.still_fails(&file)
    }

    fn check_time(&self) -> Result<(), Halt> {
        if self.started.elapsed() > BUDGET {
            return Err(Halt::OutOfTime);
        }
        Ok(())
    }

    fn still_fails(&mut self, input: &Path) -> Tried {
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
                self.trials.maker.objection(&mut self.slot, name, input),
                Ok(None)
            )
            && let Trial::Failed(failure) = self.trials.try_input(&mut self.slot, name, input)?
            && failure.ruling.verdict == self.best.ruling.verdict
        {
            self.best = *failure;
            return Ok(true);
        }
        self.rejected.insert(digest);
        Ok(false)
    }
}
