//! `judge schema`

use clap::{Args, ValueEnum};
use schemars::schema_for;

use super::status::Status;
use crate::engine::Report;
use crate::error::Result;
use crate::report::print;
use crate::workspace::{config_schema, problem_schema};

#[derive(Args)]
#[command(after_help = "Example:\n  judge schema problem > problem.schema.json")]
pub struct SchemaArgs {
    #[arg(value_enum)]
    format: FileFormat,
}

#[derive(Clone, ValueEnum)]
enum FileFormat {
    /// judge.toml
    Judge,
    /// problem.toml
    Problem,
    /// The output of --format json
    Report,
}

impl SchemaArgs {
    pub fn run(self) -> Result<Status> {
        let schema = match self.format {
            FileFormat::Judge => config_schema(),
            FileFormat::Problem => problem_schema(),
            FileFormat::Report => schema_for!(Report),
        };
        print(format!("{:#}\n", schema.as_value()))?;
        Ok(Status::Success)
    }
}
