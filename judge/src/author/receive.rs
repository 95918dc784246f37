//! Copies a file that the user gave, or stdin, to where programs can be run on it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{FileContext, Result, bad_input};
use crate::files;
use crate::paths::{STDIN, display_path};
use crate::workspace::{LARGEST_TEST, Problem, text, too_large};

/// An input or an answer as it would be stored: decoded, and with a final newline.
pub fn receive_test_file(problem: &Problem, source: &Path, target: &Path) -> Result<()> {
    if problem.spec.raw_tests {
        return receive_bytes(source, target);
    }
    receive(source, target, |reader, file| {
        text::decode_into(reader, file)
    })?;
    text::end_with_newline(target)
}

/// Exactly as it is.
pub fn receive_bytes(source: &Path, target: &Path) -> Result<()> {
    receive(source, target, |reader, file| {
        io::copy(reader, file).map(drop)
    })
}

fn receive(
    source: &Path,
    target: &Path,
    copy: fn(&mut dyn Read, &mut File) -> io::Result<()>,
) -> Result<()> {
    let name = name_of_stream(source);
    let mut reader = open_stream(source)?.take(LARGEST_TEST + 1);
    let mut file = files::recreate(target).cannot("write", target)?;
    copy(&mut reader, &mut file).cannot("copy", name)?;
    if reader.limit() == 0 {
        return Err(too_large(name));
    }
    Ok(())
}

/// What to call it in a message.
pub fn name_of_stream(source: &Path) -> &Path {
    if source == Path::new(STDIN) {
        return Path::new("stdin");
    }
    source
}

/// It may be a pipe, as the shell's `<(command)` is.
pub fn open_stream(source: &Path) -> Result<Box<dyn Read + Send>> {
    if source == Path::new(STDIN) {
        return Ok(Box::new(StdinOnce { has_ended: false }));
    }
    if source.is_dir() {
        bad_input!("{} is a folder; name a file", display_path(source));
    }
    if source
        .metadata()
        .is_ok_and(|meta| meta.len() > LARGEST_TEST)
    {
        return Err(too_large(source));
    }
    Ok(Box::new(File::open(source).cannot("read", source)?))
}

/// A terminal can be read again after Ctrl-D, and would then wait for another.
struct StdinOnce {
    has_ended: bool,
}

impl Read for StdinOnce {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended || buffer.is_empty() {
            return Ok(0);
        }
        let length = io::stdin().read(buffer)?;
        self.has_ended = length == 0;
        Ok(length)
    }
}
