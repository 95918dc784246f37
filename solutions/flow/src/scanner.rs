//! Reads non-negative integers, a buffer at a time and without a branch for each byte.

use std::io::{self, Read, Write};
use std::ops::RangeInclusive;
use std::process::ExitCode;

/// An error says what is wrong with the input.
pub type Result<T> = std::result::Result<T, String>;

/// Runs a solver on stdin. Prints the text that it returns, or else its complaint.
pub fn solve_with(solver: impl FnOnce(&mut Scanner) -> Result<String>) -> ExitCode {
    let answer = solver(&mut Scanner::new(&mut io::stdin()));
    match answer.and_then(|text| io::stdout().write_all(text.as_bytes()).map_err(|error| error.to_string())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(complaint) => {
            eprintln!("error: {complaint}");
            ExitCode::FAILURE
        }
    }
}

const BUFFER: usize = 16 << 10;
const BLOCK: usize = 64;
/// The bit that a digit has and no separator does, in each byte of a word.
const DIGIT_BITS: u64 = 0x1010_1010_1010_1010;

/// Numbers are below 2^32, and are separated by whitespace, brackets or commas.
pub struct Scanner<'a> {
    source: &'a mut dyn Read,
    bytes: Vec<u8>,
    /// How many bytes at the start of the buffer are a number that the last read cut short.
    held: usize,
    decoded: Vec<u32>,
    taken: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a mut dyn Read) -> Self {
        Self { source, bytes: vec![0; BUFFER + 2 * BLOCK], held: 0, decoded: Vec::new(), taken: 0 }
    }

    pub fn is_at_end(&mut self) -> Result<bool> {
        Ok(!self.has(1)?)
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<usize>) -> Result<usize> {
        let range = *range.start() as u32..=*range.end() as u32;
        Ok(self.numbers(1, what, range)?[0] as usize)
    }

    pub fn numbers(&mut self, count: usize, what: &str, range: RangeInclusive<u32>) -> Result<&[u32]> {
        if !self.has(count)? {
            return Err(format!("the input ends where {what} should be"));
        }
        self.taken += count;
        let numbers = &self.decoded[self.taken - count..self.taken];
        let (least, most) = range.into_inner();
        let is_outside = |number: u32| number.wrapping_sub(least) > most - least;
        if numbers.iter().fold(false, |any, &number| any | is_outside(number)) {
            let wrong = numbers.iter().find(|&&number| is_outside(number)).unwrap_or(&0);
            return Err(format!("{what} is {wrong}, but must be from {least} to {most}"));
        }
        Ok(numbers)
    }

    fn has(&mut self, count: usize) -> Result<bool> {
        while self.decoded.len() - self.taken < count {
            self.decoded.drain(..std::mem::take(&mut self.taken));
            let length = self.source.read(&mut self.bytes[self.held..BUFFER]).map_err(|error| error.to_string())?;
            let filled = self.held + length;
            if filled == 0 {
                return Ok(false);
            }
            let last_separator = self.bytes[..filled].iter().rposition(|byte| !byte.is_ascii_digit());
            let whole = if length == 0 { filled } else { last_separator.map_or(0, |at| at + 1) };
            let cut_short = self.bytes[whole..filled].to_vec();
            self.decode(whole)?;
            self.held = cut_short.len();
            self.bytes[..self.held].copy_from_slice(&cut_short);
        }
        Ok(true)
    }

    fn decode(&mut self, length: usize) -> Result<()> {
        self.bytes[length..length + 2 * BLOCK].fill(b' ');
        let is_known = |byte: u8| {
            (byte.wrapping_sub(b'0') < 10)
                | (byte.wrapping_sub(b'\t') < 5)
                | (byte == b' ')
                | (byte | 1 == b')')
                | (byte == b',')
        };
        if !self.bytes[..length].iter().fold(true, |all, &byte| all & is_known(byte)) {
            let stray = self.bytes.iter().find(|&&byte| !is_known(byte)).unwrap_or(&0);
            return Err(format!("the input has `{}` where a number should be", stray.escape_ascii()));
        }

        let mut last_was_digit = 0;
        for start in (0..length).step_by(BLOCK) {
            let block = &self.bytes[start..start + 2 * BLOCK];
            // One bit for each byte: the product gathers the eight flags of a word in its top byte.
            let flags = |at: usize| (word(block, at) & DIGIT_BITS).wrapping_mul(0x0010_2040_8102_0408) >> 56;
            let digits = (0..BLOCK).step_by(8).fold(0, |digits, at| digits | flags(at) << at);
            let mut starts = digits & !(digits << 1 | last_was_digit);
            last_was_digit = digits >> 63;

            let mut overflowed = false;
            self.decoded.extend((0..starts.count_ones()).map(|_| {
                let at = starts.trailing_zeros() as usize % BLOCK;
                starts &= starts - 1;
                short_number(word(block, at)).unwrap_or_else(|| long_number(&self.bytes[start + at..], &mut overflowed))
            }));
            if overflowed {
                return Err("the input has a number that is far too large".into());
            }
        }
        Ok(())
    }
}

#[inline]
fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap_or_default())
}

/// The number at the start of a word, if it has under eight digits. They are joined in twos, fours and eights.
#[inline]
fn short_number(word: u64) -> Option<u32> {
    let separators = std::num::NonZeroU64::new(!word & DIGIT_BITS)?;
    let digits = word.wrapping_shl(68 - separators.trailing_zeros()) & 0x0f0f_0f0f_0f0f_0f0f;
    let twos = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32)
}

#[cold]
fn long_number(bytes: &[u8], overflowed: &mut bool) -> u32 {
    let mut digits = bytes.iter().take_while(|byte| byte.is_ascii_digit());
    let number = digits.try_fold(0u32, |number, digit| number.checked_mul(10)?.checked_add(u32::from(digit - b'0')));
    *overflowed |= number.is_none();
    number.unwrap_or(0)
}
