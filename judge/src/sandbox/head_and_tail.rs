//! Keeps the start and the end of a stream of any length.

use std::io::{self, Write};

const KEPT_AT_EACH_END: usize = 8 << 10;

/// A sink that keeps only the first and last bytes, in constant memory.
#[derive(Debug, Default)]
pub struct HeadAndTail {
    start: Vec<u8>,
    end: Vec<u8>,
    has_gap: bool,
}

impl HeadAndTail {
    /// A stream up to this long is kept in full.
    pub const CAPACITY: usize = 2 * KEPT_AT_EACH_END;

    pub fn push(&mut self, bytes: &[u8]) {
        let room = KEPT_AT_EACH_END - self.start.len();
        let (first, rest) = bytes.split_at(bytes.len().min(room));
        self.start.extend(first);
        self.end.extend(rest);
        if self.end.len() > KEPT_AT_EACH_END {
            self.end.drain(..self.end.len() - KEPT_AT_EACH_END);
            self.has_gap = true;
        }
    }

    /// The kept bytes, with a line of `…` where something was left out.
    pub fn bytes(&self) -> Vec<u8> {
        let gap = if self.has_gap { "\n…\n" } else { "" };
        [&self.start, gap.as_bytes(), &self.end].concat()
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).trim_end().to_owned()
    }
}

impl Write for HeadAndTail {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
