//! The format of `judge.toml`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Language, Limits, Size, TimeLimit};

/// Settings of a whole workspace. Every key is optional.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "judge.toml")]
pub struct Config {
    /// How many tests run at once. Default: the cores available.
    pub jobs: Option<NonZeroUsize>,
    pub sandbox: SandboxMode,
    /// Further files and folders that programs may read, such as a virtualenv.
    pub readable: Vec<PathBuf>,
    /// How long one build may take. Default: 60 s, and 10 minutes for Cargo.
    pub build_time_limit: Option<TimeLimit>,
    /// CPU time for one run of a checker, validator or generator. Default: 10 s, or the time limit if longer.
    pub tool_time_limit: Option<TimeLimit>,
    /// Limits for problems that set none.
    pub defaults: Defaults,
    /// Overrides a built-in language key by key, or adds one.
    pub languages: BTreeMap<String, Language>,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum SandboxMode {
    /// What the kernel offers, with a warning if that is less than all.
    #[default]
    Auto,
    /// Refuse to run anything without every protection.
    Required,
    /// Limits only.
    Off,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Defaults {
    pub time_limit: Option<TimeLimit>,
    pub memory_limit: Option<Size>,
    pub output_limit: Option<Size>,
}

impl Defaults {
    /// `limits`, with each one that is set here replaced.
    pub fn over(&self, limits: Limits) -> Limits {
        Limits {
            time: self.time_limit.unwrap_or(limits.time),
            memory: self.memory_limit.unwrap_or(limits.memory),
            output: self.output_limit.unwrap_or(limits.output),
        }
    }
}
