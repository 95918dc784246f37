//! Writes down an exchange as Kattis's `.interaction` files do: `>` from the solution, `<` to it.

use std::io::{self, Write};

const LONGEST: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Speaker {
    Solution,
    Interactor,
}

/// Keeps the start of an exchange.
pub struct Transcript<W> {
    sink: W,
    length: usize,
    /// The program whose last line is unfinished.
    open_line: Option<Speaker>,
}

impl<W: Write> Transcript<W> {
    pub fn new(sink: W) -> Self {
        Self {
            sink,
            length: 0,
            open_line: None,
        }
    }

    pub fn record(&mut self, speaker: Speaker, said: &[u8]) -> io::Result<()> {
        let room = LONGEST.saturating_sub(self.length).min(said.len());
        self.length += room;
        for line in said[..room].split_inclusive(|&byte| byte == b'\n') {
            if self.open_line != Some(speaker) {
                self.start_line(speaker)?;
            }
            self.sink.write_all(line)?;
            self.open_line = if line.ends_with(b"\n") {
                None
            } else {
                Some(speaker)
            };
        }
        Ok(())
    }

    fn start_line(&mut self, speaker: Speaker) -> io::Result<()> {
        if self.open_line.is_some() {
            self.sink.write_all(b"\n")?;
        }
        self.sink.write_all(match speaker {
            Speaker::Solution => b"> ",
            Speaker::Interactor => b"< ",
        })
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_one_mark_however_it_arrives() {
        let mut transcript = Transcript::new(Vec::new());
        for (speaker, said) in [
            (Speaker::Solution, "? "),
            (Speaker::Solution, "1\n? 2"),
            (Speaker::Interactor, "no\n"),
        ] {
            transcript.record(speaker, said.as_bytes()).unwrap();
        }
        assert_eq!(transcript.sink, b"> ? 1\n> ? 2\n< no\n");
    }
}
