//! Runs `cargo`.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use crate::build::error::BuildError;
use crate::build::invoke::{Invocation, InvocationResult};
use crate::sandbox::Cancel;

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(600);

/// The `cargo` that is on the `PATH`.
#[derive(Clone)]
pub struct Cargo {
    pub time_limit: Duration,
    pub cancel: Cancel,
}

impl Cargo {
    pub fn new(time_limit: Option<Duration>, cancel: Cancel) -> Self {
        Self {
            time_limit: time_limit.unwrap_or(USUAL_TIME_LIMIT),
            cancel,
        }
    }

    /// Runs Cargo in `folder`. Returns how it ended, and its stdout.
    pub fn run(
        &self,
        mut args: Vec<OsString>,
        folder: &Path,
        mut env: Vec<(OsString, OsString)>,
    ) -> Result<(InvocationResult, Vec<u8>), BuildError> {
        let Ok(cargo) = which::which("cargo") else {
            return Err(BuildError::Unavailable(
                "`cargo` is needed for Rust crates but was not found; install it".into(),
            ));
        };
        args.insert(0, cargo.into());
        env.push(("CARGO_TERM_COLOR".into(), "never".into()));
        let invocation = Invocation {
            args,
            folder,
            env,
            time_limit: self.time_limit,
            sandbox: None,
        };
        let mut stdout = Vec::new();
        let finished = invocation.run(&mut stdout, &self.cancel)?;
        Ok((finished, stdout))
    }
}
