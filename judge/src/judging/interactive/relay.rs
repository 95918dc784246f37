//! Copies bytes between the solution and the interactor. It knows nothing of verdicts.

use std::fs::File;
use std::io::{self, BufWriter};
use std::time::{Duration, SystemTime};

use super::channel::Channel;
use super::participant::Participant;
use super::transcript::{Speaker, Transcript};
use crate::judging::stderr::StderrLog;
use crate::sandbox::{Cancel, Command, HeadAndTail, OutputPipe, Supervisor, Usage, wait_for_any};

/// How often the relay checks a program while waiting for it to become idle.
const IDLE_POLL_INTERVAL: Duration = Duration::from_millis(2);

/// A running exchange between a solution and an interactor.
pub struct Relay<'a> {
    pub solution: Participant<'a>,
    pub interactor: Participant<'a>,
    pub logs: ExchangeLogs,
    /// When the solution last printed anything.
    pub last_output_time: Option<SystemTime>,
    last_reply_time: Option<SystemTime>,
    buffer: Vec<u8>,
}

/// Where the output of both programs is recorded.
pub struct ExchangeLogs {
    pub transcript: Transcript<BufWriter<File>>,
    pub solution_stderr: StderrLog,
    pub interactor_stderr: HeadAndTail,
}

impl<'a> Relay<'a> {
    /// The interactor receives only the first `most_output` bytes that the solution prints.
    pub fn launch(
        solution: (&'a mut Supervisor, Command),
        interactor: (&'a mut Supervisor, Command),
        most_output: u64,
        logs: ExchangeLogs,
    ) -> io::Result<Self> {
        let (questions, question_ends) = Channel::new(most_output)?;
        let (replies, reply_ends) = Channel::new(u64::MAX)?;
        Ok(Self {
            interactor: Participant::launch(
                interactor.0,
                interactor.1,
                replies,
                question_ends.listeners_stdin,
                reply_ends.speakers_stdout,
            )?,
            solution: Participant::launch(
                solution.0,
                solution.1,
                questions,
                reply_ends.listeners_stdin,
                question_ends.speakers_stdout,
            )?,
            logs,
            last_output_time: None,
            last_reply_time: None,
            buffer: vec![0; OutputPipe::CHUNK],
        })
    }

    /// Waits briefly for output, and relays it. Returns a program that has just ended, if any.
    pub fn step(&mut self) -> io::Result<Option<(Speaker, Usage)>> {
        let ended = self.wait()?;
        self.pump()?;
        let ExchangeLogs {
            transcript,
            solution_stderr,
            interactor_stderr,
        } = &mut self.logs;
        let usage = match ended {
            None => return Ok(None),
            Some(Speaker::Solution) => self.solution.finish(&mut self.buffer, solution_stderr)?,
            Some(Speaker::Interactor) => self
                .interactor
                .finish(&mut self.buffer, interactor_stderr)?,
        };
        transcript.flush()?;
        Ok(ended.map(|speaker| (speaker, usage)))
    }

    /// The time since the solution and the interactor last printed. `None` if one never has.
    pub fn times_since_last_output(&self) -> [Option<Duration>; 2] {
        [self.last_output_time, self.last_reply_time].map(|time| time?.elapsed().ok())
    }

    /// Reads what is left in the pipes, after both programs have ended.
    pub fn drain(&mut self) -> io::Result<()> {
        while self.pump()? {}
        self.logs.transcript.flush()
    }

    fn wait(&self) -> io::Result<Option<Speaker>> {
        let mut waits = Vec::new();
        let ends = [
            (Speaker::Interactor, self.interactor.add_waits(&mut waits)),
            (Speaker::Solution, self.solution.add_waits(&mut waits)),
        ];
        let is_watching = self.solution.is_watched() || self.interactor.is_watched();
        wait_for_any(
            &mut waits,
            if is_watching {
                IDLE_POLL_INTERVAL
            } else {
                Cancel::LONGEST_WAIT
            },
        )?;
        for (speaker, end) in ends {
            if end.is_some_and(|place| !waits[place].revents().is_empty()) {
                return Ok(Some(speaker));
            }
        }
        Ok(None)
    }

    /// Relays pending output. Returns whether either program printed anything.
    fn pump(&mut self) -> io::Result<bool> {
        let ExchangeLogs {
            transcript,
            solution_stderr,
            interactor_stderr,
        } = &mut self.logs;
        let question = self.solution.output.pump(&mut self.buffer)?;
        transcript.record(Speaker::Solution, question)?;
        let has_asked = !question.is_empty();
        if has_asked {
            self.last_output_time = Some(SystemTime::now());
        }
        let reply = self.interactor.output.pump(&mut self.buffer)?;
        transcript.record(Speaker::Interactor, reply)?;
        let has_replied = !reply.is_empty();
        if has_replied {
            self.last_reply_time = Some(SystemTime::now());
        }

        self.solution
            .pump_stderr(&mut self.buffer, solution_stderr)?;
        self.interactor
            .pump_stderr(&mut self.buffer, interactor_stderr)?;
        Ok(has_asked || has_replied)
    }
}
