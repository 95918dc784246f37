//! Reads tokens, and the gaps between them, from a stream of any size.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader, Read};

/// A longer token is read in pieces of this size, and never taken for a number.
pub const PIECE: usize = 4096;

/// Matches C's `isspace`.
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Which whitespace counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    None,
    /// All whitespace, except at the end of a line or of the file.
    Lines,
    /// All whitespace, with CRLF read as LF.
    Exact,
    Bytes,
}

/// The significant part of one run of whitespace. It is hashed, since a run can be of any length.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Gap {
    line_ends: u64,
    /// The hash of the significant bytes; `None` if there are none.
    hash: Option<u64>,
}

impl Gap {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether the gap is exactly one line end, as read under [`Spacing::Exact`].
    pub fn is_one_line_end(&self) -> bool {
        let mut line_end = GapReader::new(Spacing::Exact);
        line_end.push(b'\n');
        *self == line_end.finish()
    }
}

/// Makes a [`Gap`] of whitespace that is given a byte at a time.
struct GapReader {
    spacing: Spacing,
    line_ends: u64,
    hasher: Option<DefaultHasher>,
    /// The last byte was a CR, which counts only if no LF follows.
    holds_cr: bool,
}

impl GapReader {
    fn new(spacing: Spacing) -> Self {
        Self {
            spacing,
            line_ends: 0,
            hasher: None,
            holds_cr: false,
        }
    }

    fn push(&mut self, byte: u8) {
        if self.spacing == Spacing::Bytes {
            return self.count(byte);
        }
        if self.holds_cr && byte != b'\n' {
            self.count(b'\r');
        }
        self.holds_cr = byte == b'\r';
        self.line_ends += u64::from(byte == b'\n');
        match byte {
            b'\r' => {}
            b'\n' if self.spacing == Spacing::Lines => self.hasher = None,
            _ => self.count(byte),
        }
    }

    fn count(&mut self, byte: u8) {
        self.hasher.get_or_insert_default().write_u8(byte);
    }

    fn finish(mut self) -> Gap {
        if self.holds_cr {
            self.count(b'\r');
        }
        Gap {
            line_ends: self.line_ends,
            hash: self.hasher.as_ref().map(Hasher::finish),
        }
    }
}

/// Reads an output or an answer as alternating gaps and tokens.
pub struct TokenReader<R> {
    reader: BufReader<R>,
    piece: Vec<u8>,
    /// How many bytes have been consumed.
    pub offset: u64,
}

impl<R: Read> TokenReader<R> {
    pub fn new(source: R) -> Self {
        Self {
            reader: BufReader::with_capacity(64 << 10, source),
            piece: Vec::new(),
            offset: 0,
        }
    }

    /// The next buffered bytes. Empty only at the end of the stream.
    pub fn peek(&mut self) -> io::Result<&[u8]> {
        self.reader.fill_buf()
    }

    pub fn consume(&mut self, length: usize) {
        self.reader.consume(length);
        self.offset += length as u64;
    }

    /// Consumes the next [`PIECE`] bytes of a token, or fewer if it ends.
    pub fn piece(&mut self) -> io::Result<&[u8]> {
        self.piece.clear();
        loop {
            let buffered = self.reader.fill_buf()?;
            let wanted = &buffered[..buffered.len().min(PIECE - self.piece.len())];
            let length = wanted.iter().take_while(|&&byte| !is_space(byte)).count();
            let is_done = length < buffered.len() || length == 0;
            self.piece.extend_from_slice(&buffered[..length]);
            self.consume(length);
            if is_done {
                return Ok(&self.piece);
            }
        }
    }

    /// Consumes whitespace up to the next token.
    pub fn gap(&mut self, spacing: Spacing) -> io::Result<Gap> {
        if spacing == Spacing::None {
            self.consume_whitespace(|_| {})?;
            return Ok(Gap::default());
        }
        let mut gap = GapReader::new(spacing);
        self.consume_whitespace(|byte| gap.push(byte))?;
        Ok(gap.finish())
    }

    fn consume_whitespace(&mut self, mut see: impl FnMut(u8)) -> io::Result<()> {
        loop {
            let buffered = self.peek()?;
            let length = buffered.iter().take_while(|&&byte| is_space(byte)).count();
            let is_done = length < buffered.len() || length == 0;
            for &byte in &buffered[..length] {
                see(byte);
            }
            self.consume(length);
            if is_done {
                return Ok(());
            }
        }
    }
}
