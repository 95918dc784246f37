//! The [`PackageWriter`], through which each step of an export writes its files.

use std::collections::HashSet;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use serde_json::{Map, Value};

use crate::author::scaffold::Omissions;
use crate::engine::Engine;
use crate::error::{FileContext, Result};
use crate::files;
use crate::workspace::Problem;

/// A version of the Kattis problem package format.
#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum FormatVersion {
    Legacy,
    #[value(name = "2025-09")]
    Current,
}

/// The keys and values of a YAML file.
pub type YamlMap = Map<String, Value>;

/// A package that is being written. Files are named by their paths in it, like `data/sample/1.in`.
pub struct PackageWriter<'a> {
    pub engine: &'a Engine,
    pub problem: &'a Problem,
    pub version: FormatVersion,
    pub root: PathBuf,
    /// What could not be carried over into the package.
    pub omissions: Omissions,
    names_taken: HashSet<String>,
}

impl<'a> PackageWriter<'a> {
    pub fn new(
        engine: &'a Engine,
        problem: &'a Problem,
        version: FormatVersion,
        root: PathBuf,
    ) -> Self {
        Self {
            engine,
            problem,
            version,
            root,
            omissions: Omissions::default(),
            names_taken: HashSet::new(),
        }
    }

    /// The problem, set up to build the copies of its programs in the package.
    pub fn problem_with_copies(&self) -> Problem {
        let mut problem = self.problem.clone();
        problem.untrusted_programs.add_copies(&self.root);
        problem
    }

    pub fn is_legacy(&self) -> bool {
        self.version == FormatVersion::Legacy
    }

    /// A name that the format allows, and that no other program of the kind has.
    pub fn fresh_name(&mut self, kind: &str, wanted: &str) -> String {
        let mut name = allowed_name(wanted);
        while !self.names_taken.insert(format!("{kind}/{name}")) {
            name.push('_');
        }
        name
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        files::write(&self.root.join(name), content)
    }

    /// Writes an executable shell script, in which `$here` is the script's own folder.
    pub fn write_script(&self, name: &str, commands: &str) -> Result<()> {
        let start = "#!/bin/sh\nhere=$(cd \"$(dirname \"$0\")\" && pwd)";
        self.write(name, format!("{start}\n{commands}\n"))?;
        let file = self.root.join(name);
        fs::set_permissions(&file, Permissions::from_mode(0o755)).cannot("write", &file)
    }

    /// Each value is written as JSON, which is YAML too.
    pub fn write_settings(&self, name: &str, settings: &YamlMap) -> Result<()> {
        let lines = settings
            .iter()
            .map(|(key, value)| format!("{key}: {value}\n"));
        self.write(name, lines.collect::<String>())
    }
}

pub fn settings<const N: usize>(entries: [(&str, Value); N]) -> YamlMap {
    entries
        .into_iter()
        .map(|(key, value)| (key.to_owned(), value))
        .collect()
}

/// Makes a name that every tool accepts: only ASCII letters, digits, `_` and inner `-`.
pub fn allowed_name(wanted: &str) -> String {
    const LONGEST: usize = 100;
    let replaced = wanted.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
    match replaced.trim_matches('-') {
        "" => "unnamed".into(),
        name => name.chars().take(LONGEST).collect(),
    }
}
