//! Reads a report that `--format json` printed.

use std::path::Path;

use serde::Deserialize;

use super::results::{Report, SCHEMA};
use crate::error::{Error, Result, bad_input};
use crate::files;
use crate::paths::display_path;
use crate::workspace::text;

const LARGEST_REPORT: u64 = 1 << 30;

/// The one field that a report of any version has.
#[derive(Deserialize)]
struct SchemaVersion {
    schema: u32,
}

pub fn read_report(file: &Path) -> Result<Report> {
    let bytes = files::read_at_most(file, LARGEST_REPORT)?;
    let json = text::decode(&bytes);
    let name = display_path(file);
    let unreadable = |error| {
        Error::Input(format!(
            "{name} is not a report: {error}; make one with `judge run --format json`"
        ))
    };
    let SchemaVersion { schema } = serde_json::from_slice(&json).map_err(unreadable)?;
    if schema != SCHEMA {
        bad_input!("{name} has schema {schema}, and this judge reads {SCHEMA}; upgrade it");
    }
    serde_json::from_slice(&json).map_err(unreadable)
}
