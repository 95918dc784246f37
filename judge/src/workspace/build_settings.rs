//! `PROGRAM.build.toml`: one program's build settings, from an imported package. The file is beside
//! the program, so it still applies when the two are copied.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::toml_file::TomlFile;
use crate::error::Result;
use crate::files;

/// The contents of a program's `.build.toml` file.
#[derive(Debug, Default, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct BuildSettings {
    /// The name of the program's language, whatever its extension.
    pub language: Option<String>,
    /// The language standard, such as `c++17` or Rust's `2018`. It replaces the site's.
    pub standard: Option<String>,
    /// The file or class at which the program starts.
    pub entry: Option<String>,
}

impl BuildSettings {
    pub fn file_for(program: &Path) -> PathBuf {
        let mut name = program.file_name().unwrap_or_default().to_owned();
        name.push(".build.toml");
        program.with_file_name(name)
    }

    pub fn of(program: &Path) -> Result<Self> {
        let file = Self::file_for(program);
        if !file.is_file() {
            return Ok(Self::default());
        }
        TomlFile::read(&file)?.parse()
    }

    /// Writes the settings beside `program`, unless they are all defaults.
    pub fn write_for(&self, program: &Path) -> Result<()> {
        if *self == Self::default() {
            return Ok(());
        }
        let text = toml::to_string(self).unwrap_or_default();
        files::write(&Self::file_for(program), text)
    }

    /// Puts the standard among a compiler's flags, in place of the one that is there.
    pub fn set_standard(&self, flags: &mut [String]) {
        let Some(standard) = &self.standard else {
            return;
        };
        for flag in flags {
            if let Some((name @ ("-std" | "--edition"), _)) = flag.split_once('=') {
                *flag = format!("{name}={standard}");
            }
        }
    }
}
