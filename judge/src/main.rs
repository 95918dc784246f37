//! A local online judge. docs/architecture.md explains the layers; each imports only from those
//! below it.

mod cli;

mod report;

mod author;
mod package;

mod batch;

mod engine;

mod judging;

mod check;

mod build;

mod input_format;

mod sandbox;

mod workspace;

mod error;
mod files;
mod paths;
#[cfg(test)]
mod testing;

fn main() -> std::process::ExitCode {
    sandbox::run_as_helper()
        .or_else(build::run_as_helper)
        .unwrap_or_else(cli::main)
}
