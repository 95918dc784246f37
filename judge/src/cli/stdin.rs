//! Arguments that may be `-`.

use std::io::IsTerminal;
use std::path::Path;

use crate::author::add::STDIN;
use crate::error::{Result, bad_input};
use crate::report::note;

/// Says what to type if stdin is a terminal. Anything else can be read only once.
///
/// The files are in the order in which they will be read.
pub fn prepare_stdin(files: &[(&str, Option<&Path>)]) -> Result<()> {
    let readers = files
        .iter()
        .filter(|(_, path)| *path == Some(Path::new(STDIN)));
    let names: Vec<&str> = readers.map(|(name, _)| *name).collect();
    match (&names[..], std::io::stdin().is_terminal()) {
        ([], _) | ([_], false) => {}
        ([only], true) => note(only, "type or paste it, then press Ctrl-D on an empty line"),
        (_, true) => note(
            &names.join(", then "),
            "type or paste each, and end each with Ctrl-D on an empty line",
        ),
        ([first, second, ..], false) => {
            bad_input!(
                "the {first} and the {second} cannot both come from stdin; put one in a file"
            )
        }
    }
    Ok(())
}
