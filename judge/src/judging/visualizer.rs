//! Runs a program that draws an output.

use std::path::Path;

use super::slot::Slot;
use super::tool::{ToolCall, ToolRunner};
use crate::build::Program;
use crate::error::{Error, Result};
use crate::paths::display_path;
use crate::workspace::Problem;

const LARGEST_PICTURE: u64 = 8 << 20;

/// An SVG picture.
pub fn draw(
    slot: &mut Slot,
    problem: &Problem,
    visualizer: &Program,
    input: &Path,
    output: &Path,
) -> Result<String> {
    let mut printed = Vec::new();
    let call = ToolCall::on_files(&[input, output]);
    ToolRunner::new(slot, problem, visualizer).run_to_success(
        slot,
        call,
        &mut printed,
        LARGEST_PICTURE,
    )?;
    match String::from_utf8(printed) {
        Ok(picture) if picture.contains("<svg") => Ok(picture),
        _ => Err(Error::Program(format!(
            "{} printed no SVG picture",
            display_path(&visualizer.path)
        ))),
    }
}
