//! Forwards a program's output as it arrives, without letting it control the terminal.

use std::io::{self, ErrorKind, IsTerminal, Write};

use crate::check::escape_controls;

/// Writes bytes unchanged to a pipe or a file, and with control characters escaped to a terminal.
pub struct TerminalSafeWriter<W> {
    sink: W,
    is_terminal: bool,
    /// The first bytes of a UTF-8 character whose other bytes have not arrived yet.
    held_back: Vec<u8>,
    is_in_line: bool,
}

impl<W: Write + IsTerminal> TerminalSafeWriter<W> {
    pub fn to(sink: W) -> Self {
        Self {
            is_terminal: sink.is_terminal(),
            sink,
            held_back: Vec::new(),
            is_in_line: false,
        }
    }

    /// Ends an unfinished line, so that the judge's next message starts on a new one.
    pub fn finish(mut self) {
        if self.is_terminal && (self.is_in_line || !self.held_back.is_empty()) {
            let _ = writeln!(self.sink, "{}", escape_controls(&self.held_back));
        }
    }
}

impl<W: Write> Write for TerminalSafeWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&last) = bytes.last() else {
            return Ok(0);
        };
        self.is_in_line = last != b'\n';
        let written = if self.is_terminal {
            let text = escape_controls(take_whole_characters(&mut self.held_back, bytes));
            self.sink.write_all(text.as_bytes())
        } else {
            self.sink.write_all(bytes)
        };
        match written.and_then(|()| self.sink.flush()) {
            // A closed pipe, as after `| head`, is not an error.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error),
            _ => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Returns the complete characters, and holds back the rest. Drops CRs, as CRLF is a line end.
fn take_whole_characters(held_back: &mut Vec<u8>, new: &[u8]) -> Vec<u8> {
    let mut text = std::mem::take(held_back);
    text.extend(new.iter().filter(|&&byte| byte != b'\r'));
    let unfinished = text
        .utf8_chunks()
        .last()
        .map_or(0, |last| last.invalid().len());
    *held_back = text.split_off(text.len() - unfinished);
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_whole_characters_and_no_control_codes() {
        let mut passing = TerminalSafeWriter {
            sink: Vec::new(),
            is_terminal: true,
            held_back: Vec::new(),
            is_in_line: false,
        };
        for byte in "é√\x1b[2J\r\n".bytes() {
            passing.write_all(&[byte]).unwrap();
        }
        assert_eq!(passing.sink, "é√<U+001B>[2J\n".as_bytes());
    }
}
