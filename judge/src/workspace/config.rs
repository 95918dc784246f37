//! Reads `judge.toml`, the settings of a whole workspace.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::languages::{LanguageTable, Languages};
use super::limits::{LimitOverrides, Limits, Size, TimeLimit};
use super::site::Site;
use super::toml_file::TomlFile;
use crate::error::Result;
use crate::paths::{absolute, parent_of};

/// What `judge.toml` says, with the defaults filled in that do not depend on anything else.
#[derive(Debug)]
pub struct Config {
    pub jobs: Option<NonZeroUsize>,
    pub sandbox: SandboxMode,
    pub fork_python: bool,
    /// Extra files and folders that programs may read, as absolute paths.
    pub readable: Vec<PathBuf>,
    pub build_time: Option<Duration>,
    /// The memory limit of an untrusted build.
    pub build_memory: Size,
    pub tool_time: Option<Duration>,
    pub defaults: Defaults,
    pub languages: Languages,
}

/// Settings for problems that do not set their own.
#[derive(Debug, Default, Clone, Copy)]
pub struct Defaults {
    pub limits: Limits,
    pub site: Site,
}

/// What to do about protections that the kernel lacks.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum SandboxMode {
    /// Use the protections that the kernel has, and warn if some are missing.
    #[default]
    Auto,
    /// Refuse to run anything without every protection.
    Required,
    /// Enforce limits only, with no isolation.
    Off,
}

/// Settings of a whole workspace. Every key is optional.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "judge.toml")]
struct ConfigFile {
    /// How many tests run at once. Default: the cores available.
    jobs: Option<NonZeroUsize>,
    sandbox: SandboxMode,
    /// Start Python once for a solution, and fork it for each test. Default: true.
    fork_python: Option<bool>,
    /// Further files and folders that programs may read.
    readable: Vec<PathBuf>,
    /// How long one build may take. Default: 60 s, and 10 minutes for Cargo.
    build_time_limit: Option<TimeLimit>,
    /// The memory that an untrusted build may use. Default: 2 GiB.
    build_memory_limit: Option<Size>,
    /// CPU time for one run of a checker, validator or generator. Default: 10 s, or the time limit
    /// if longer.
    tool_time_limit: Option<TimeLimit>,
    defaults: DefaultsTable,
    /// Overrides a built-in language key by key, or adds one.
    languages: BTreeMap<String, LanguageTable>,
}

/// Settings for problems that do not set their own.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct DefaultsTable {
    time_limit: Option<TimeLimit>,
    memory_limit: Option<Size>,
    output_limit: Option<Size>,
    /// The site whose compiler flags and runtime options solutions get.
    site: Site,
}

pub fn config_schema() -> schemars::Schema {
    schemars::schema_for!(ConfigFile)
}

impl Config {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let toml = TomlFile::read(path)?;
        let mut file: ConfigFile = toml.parse()?;
        let tables = std::mem::take(&mut file.languages);
        let languages = Languages::new(tables, &toml.top().key("languages"))?;
        Ok(Self::new(file, languages, parent_of(path)))
    }

    /// The settings of an empty `judge.toml`.
    pub(super) fn built_in(root: &Path) -> Self {
        Self::new(ConfigFile::default(), Languages::built_in(), root)
    }

    fn new(file: ConfigFile, languages: Languages, root: &Path) -> Self {
        let limits = LimitOverrides {
            time_limit: file.defaults.time_limit,
            memory_limit: file.defaults.memory_limit,
            output_limit: file.defaults.output_limit,
        };
        Self {
            jobs: file.jobs,
            sandbox: file.sandbox,
            fork_python: file.fork_python.unwrap_or(true),
            readable: file
                .readable
                .iter()
                .map(|path| resolve(path, root))
                .collect(),
            build_time: file.build_time_limit.map(|limit| limit.0),
            build_memory: file.build_memory_limit.unwrap_or(Size(2 << 30)),
            tool_time: file.tool_time_limit.map(|limit| limit.0),
            defaults: Defaults {
                limits: limits.over(Limits::default()),
                site: file.defaults.site,
            },
            languages,
        }
    }
}

/// A path is relative to the root, or to the home folder after `~`.
fn resolve(path: &Path, root: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => absolute(&root.join(path)),
    }
}
