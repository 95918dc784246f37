//! Runs a build tool under a time limit: as the user, or in a [`BuildSandbox`].

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::Duration;

use super::error::{BuildError, TOOK_MORE_THAN};
use super::sandbox::build_sandbox::BuildSandbox;
use crate::error::{Error, explain};
use crate::sandbox::{
    self, Cancel, CapturedRun, Command, Exit, HeadAndTail, Isolation, StopReason, Streams,
    Supervisor, Usage,
};
use crate::workspace::{Size, TimeLimit};

/// The output limit for each of stdout and stderr.
const MOST_OUTPUT: u64 = 256 << 20;

/// One run of a build tool.
pub struct Invocation<'a> {
    pub args: Vec<OsString>,
    pub folder: &'a Path,
    /// Variables added to the user's environment, or to the sandbox's.
    pub env: Vec<(OsString, OsString)>,
    pub time_limit: Duration,
    /// `None` for trusted code.
    pub sandbox: Option<&'a BuildSandbox>,
}

/// How an [`Invocation`] ended.
pub struct InvocationResult {
    pub exit: Exit,
    pub stderr: String,
}

impl Invocation<'_> {
    pub fn run(
        self,
        stdout: &mut dyn Write,
        cancel: &Cancel,
    ) -> Result<InvocationResult, BuildError> {
        let mut stderr = CappedSummary::default();
        let outcome = self.supervise(stdout, &mut stderr, cancel);
        cancel.check()?;
        if stderr.length > MOST_OUTPUT || outcome.as_ref().is_ok_and(|run| run.exceeded_output) {
            let fault = format!("the build printed more than {}", Size(MOST_OUTPUT));
            return Err(BuildError::compile(format!(
                "{fault}\n{}",
                stderr.summary.text()
            )));
        }
        let CapturedRun { usage, .. } = outcome
            .map_err(|error| Error::Machine(format!("cannot run a build: {}", explain(&error))))?;

        if matches!(usage.stopped, Some(StopReason::Wall | StopReason::Cpu)) {
            return Err(self.timeout(&usage));
        }
        let stderr = stderr.summary.text();
        if let Some(sandbox) = self.sandbox {
            sandbox.check_limits(&usage)?;
            if usage.ignored_chmod {
                sandbox.make_files_executable(&stderr)?;
            }
        }
        Ok(InvocationResult {
            exit: usage.exit,
            stderr,
        })
    }

    fn timeout(&self, usage: &Usage) -> BuildError {
        let limit = TimeLimit(self.time_limit);
        if usage.own_wall().max(usage.cpu) <= self.time_limit {
            let fault = format!("the machine is too busy to finish a build in {limit}");
            return Error::Machine(format!("{fault}; lower --jobs, or try again later")).into();
        }
        BuildError::compile(format!(
            "{TOOK_MORE_THAN} {limit}; `build_time_limit` in judge.toml allows it longer"
        ))
    }

    fn supervise(
        &self,
        stdout: &mut dyn Write,
        stderr: &mut dyn Write,
        cancel: &Cancel,
    ) -> io::Result<CapturedRun> {
        let mut command = Command {
            args: self.args.clone(),
            env: self.env.clone(),
            folder: self.folder.into(),
            wall: self.time_limit,
            ..Command::default()
        };
        let mut supervisor;
        if let Some(sandbox) = self.sandbox {
            supervisor = Supervisor::start(sandbox.isolation, &sandbox.private)?;
            command = sandbox.confine(command);
        } else {
            supervisor = Supervisor::start(Isolation::Plain, self.folder)?;
            command.env = std::env::vars_os().chain(command.env).collect();
            // A killed compiler's temporary files are then removed with the supervisor's folder.
            command
                .env
                .push(("TMPDIR".into(), supervisor.folder().into()));
        }
        let streams = Streams {
            stdin: File::open("/dev/null")?.into(),
            stdout,
            most_output: MOST_OUTPUT,
            stderr,
        };
        sandbox::run(&mut supervisor, command, streams, cancel)
    }
}

/// A sink that fails after `MOST_OUTPUT` bytes, which stops the program.
#[derive(Default)]
struct CappedSummary {
    summary: HeadAndTail,
    length: u64,
}

impl Write for CappedSummary {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len() as u64;
        if self.length > MOST_OUTPUT {
            return Err(ErrorKind::FileTooLarge.into());
        }
        self.summary.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
