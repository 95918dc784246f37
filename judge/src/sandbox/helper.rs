//! The judge's binary is also the sandbox's helper programs. A hidden first argument says which.

use std::process::ExitCode;

use super::{probe, server};

/// If this process was started as a helper, does that job and returns its exit code.
pub fn run_as_helper() -> Option<ExitCode> {
    let mut args = std::env::args_os().skip(1);
    match args.next()?.to_str()? {
        server::ARGUMENT => Some(server::main(args.collect())),
        probe::ARGUMENT => Some(probe::main(args.collect())),
        _ => None,
    }
}
