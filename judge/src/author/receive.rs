//! Copies a file that the user gave, or stdin, to where programs can be run on it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{FileContext, Result, bad_input};
use crate::files;
use crate::paths::{STDIN, display_path};
use crate::workspace::{LARGEST_TEST, Problem, text, too_large};

/// Copies an input or an answer as tests are stored: decoded, with a final newline.
pub fn receive_test_file(problem: &Problem, source: &Path, target: &Path) -> Result<()> {
    if problem.spec.raw_tests {
        return receive_bytes(source, target);
    }
    receive(source, target, |reader, file| {
        text::decode_into(reader, file)
    })?;
    text::end_with_newline(target)
}

/// Copies a file byte for byte.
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

/// The name of `source` in messages.
pub fn name_of_stream(source: &Path) -> &Path {
    if source == Path::new(STDIN) {
        return Path::new("stdin");
    }
    source
}

/// Opens a file or stdin. The file may be a pipe, such as the shell's `<(command)`.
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

/// Stdin that stays at its end. After Ctrl-D, another read of a terminal would wait for more input.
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
