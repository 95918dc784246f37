//! `judge doctor`

use clap::Args;

use super::flags::JobsFlag;
use super::status::Status;
use crate::engine::doctor::{try_languages, try_untrusted_build};
use crate::error::{Error, Result, explain};
use crate::report::{doctor, print};
use crate::sandbox::{missing_protections, probe};
use crate::workspace::{SandboxMode, Workspace};

#[derive(Args)]
#[command(after_help = "Example:\n  judge doctor")]
pub struct DoctorArgs;

impl DoctorArgs {
    pub fn run(self) -> Result<Status> {
        let mut workspace = Workspace::find_or_loose()?;
        let mode = workspace.config.sandbox;
        if mode == SandboxMode::Required {
            // Report missing protections, instead of refusing to start.
            workspace.config.sandbox = SandboxMode::Auto;
        }
        let engine = JobsFlag::default().engine(workspace)?;
        let mut promises = probe::try_all(engine.slot()?.supervisor()).map_err(|error| {
            Error::Machine(format!("cannot try the sandbox: {}", explain(&error)))
        })?;
        promises.extend(try_untrusted_build(&engine)?);
        print(doctor::protections(mode, &promises))?;
        print(doctor::languages(&try_languages(&engine)?))?;

        let is_whole = missing_protections().is_empty() && promises.iter().all(|(_, held)| *held);
        Ok(Status::rejected_if(
            mode == SandboxMode::Required && !is_whole,
        ))
    }
}
