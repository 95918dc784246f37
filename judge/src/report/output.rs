//! Writes results to stdout, and everything else to stderr.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::Style;

use super::style::{BAD, DIM, WARN, paint, safe_block};
use super::terminal_safe::TerminalSafeWriter;
use crate::error::{Error, FileContext, Result};

/// A reader that has gone, as `head` does, is no error.
pub fn print(output: impl AsRef<str>) -> Result<()> {
    let mut output = output.as_ref();
    let stripped;
    if output.contains('\x1b') && AutoStream::choice(&io::stdout()) == ColorChoice::Never {
        stripped = anstream::adapter::strip_str(output).to_string();
        output = &stripped;
    }
    print_while_read(output).map(drop)
}

/// Prints text as it is, and says whether it still has a reader.
pub fn print_while_read(output: &str) -> Result<bool> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(output.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        other => other.map(|()| true).cannot("write to", Path::new("stdout")),
    }
}

/// For a file's content, which only a terminal gets in any other form.
pub fn print_bytes(bytes: &[u8]) -> Result<()> {
    let written = TerminalSafeWriter::to(io::stdout()).write_all(bytes);
    written.cannot("write to", Path::new("stdout"))
}

pub fn print_json(document: &impl serde::Serialize) -> Result<()> {
    let json =
        serde_json::to_string(document).map_err(|error| Error::Machine(error.to_string()))?;
    print(json + "\n")
}

/// For stderr: text that is harmless already.
pub fn print_to_stderr(text: &str) {
    let _ = write!(anstream::stderr(), "{text}");
}

pub fn note(label: &str, message: &str) {
    labelled(DIM, label, message);
}

pub fn warn(message: &str) {
    labelled(WARN, "warning", message);
}

pub fn show_error(message: &str) {
    labelled(BAD, "error", message);
}

fn labelled(style: Style, label: &str, message: &str) {
    let _ = write!(
        anstream::stderr(),
        "{}: {}",
        paint(style, label),
        safe_block("", message)
    );
}
