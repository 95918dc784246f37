//! Runs a problem's generator or visualizer, and takes what it prints.

use std::path::{Path, PathBuf};

use super::case::decoded_file;
use super::slot::{Slot, SlotRole};
use super::tool::{ToolCall, ToolRunner};
use crate::build::Program;
use crate::error::{Error, FileContext, Result};
use crate::files;
use crate::paths::display_path;
use crate::workspace::{LARGEST_TEST, Problem};

/// What a generator left in the slot's temporary folder.
pub struct GeneratorOutput {
    /// The decoded input. It lasts until the slot generates or loads another.
    pub input: PathBuf,
    /// Where the generator ran. It lasts until the slot runs anything else.
    pub working_folder: PathBuf,
}

pub fn generate(
    slot: &mut Slot,
    problem: &Problem,
    generator: &Program,
    call: ToolCall,
) -> Result<GeneratorOutput> {
    let printed = slot.file("generated");
    let mut file = files::recreate(&printed).cannot("write", &printed)?;
    ToolRunner::new(slot, problem, generator).run_to_success(
        slot,
        call,
        &mut file,
        LARGEST_TEST,
    )?;
    Ok(GeneratorOutput {
        input: decoded_file(problem, &printed, &slot.file("input"))?,
        working_folder: slot.working_folder(SlotRole::Main),
    })
}

/// Puts an input that the judge made itself where [`generate`] would.
pub fn store_generated(slot: &Slot, text: &[u8]) -> Result<PathBuf> {
    let file = slot.file("generated");
    files::write(&file, text)?;
    Ok(file)
}

const LARGEST_PICTURE: u64 = 8 << 20;

/// Runs the visualizer, and returns its SVG picture.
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
