//! Checks the kinds of value that several tables have.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::paths::{absolute, display_path};
use crate::workspace::patterns::Patterns;
use crate::workspace::toml_file::TomlLocation;

/// The absolute path of a program, which may have been written with Windows's backslashes.
pub fn program(written: &Path, place: &TomlLocation) -> Result<PathBuf> {
    let with_slashes = written.to_string_lossy().replace('\\', "/");
    let with_slashes = absolute(&place.folder().join(with_slashes));
    if with_slashes.exists() {
        return Ok(with_slashes);
    }
    let path = absolute(&place.folder().join(written));
    if !path.exists() {
        return Err(place.error(format!(
            "{} does not exist; paths are relative to problem.toml",
            display_path(&path)
        )));
    }
    Ok(path)
}

pub fn patterns(written: &[String], table: &TomlLocation) -> Result<Patterns> {
    Patterns::new(written).map_err(|error| table.key("tests").error(error))
}

pub fn is_amount(value: f64) -> bool {
    value.is_finite() && value >= 0.0
}
