//! Keeps the supervisor small, since a program's peak memory reads as at least the supervisor's.
//!
//! Most of its size is code that ran once, or that the kernel mapped because it lay near such code.

use std::cell::Cell;
use std::fs::File;
use std::ops::Range;
use std::os::unix::fs::FileExt;

use rustix::param::page_size;

const MOST_KIB: libc::c_long = 3500;
/// Under a memory limit up to this, the supervisor makes itself as small as it can for each run.
const TIGHT_LIMIT: u64 = 16 << 20;
/// The size of a code mapping after splitting: a whole number of pages on every system.
const PIECE: usize = 64 << 10;
const SMALL_PIECE: usize = 16 << 10;

/// What the supervisor needs in order to shrink itself.
pub struct Footprint {
    /// Addresses whose pages are unchanged copies of a file.
    code: Vec<Range<usize>>,
    reset: Option<File>,
    has_trimmed: Cell<bool>,
    /// The size of the pieces that the code has been cut into.
    piece: Cell<usize>,
}

impl Footprint {
    pub fn new() -> Self {
        let maps = std::fs::read("/proc/self/maps").unwrap_or_default();
        let pagemap = File::open("/proc/self/pagemap").ok();
        let maps = String::from_utf8_lossy(&maps);
        let code = maps
            .lines()
            .filter_map(|line| unchanged_part(line, pagemap.as_ref()));
        Self {
            reset: File::options()
                .write(true)
                .open("/proc/self/clear_refs")
                .ok(),
            code: code.collect(),
            has_trimmed: Cell::new(false),
            piece: Cell::new(usize::MAX),
        }
    }

    /// If the peak is too high, unmaps the code, which comes back as it is needed, and resets the
    /// peak. This is the last thing that the child does before `exec`, while it still shares the
    /// supervisor's memory.
    pub fn trim(&self, memory_limit: Option<u64>) {
        let is_tight = memory_limit.is_some_and(|limit| limit <= TIGHT_LIMIT);
        if !is_tight && peak_kib() <= MOST_KIB {
            return;
        }
        let Some(reset) = &self.reset else {
            return;
        };
        // The first trim drops start-up code. A second means that too much is being mapped again.
        let has_trimmed = self.has_trimmed.replace(true);
        if is_tight {
            self.cut_into(SMALL_PIECE.max(page_size()));
        } else if has_trimmed {
            self.cut_into(PIECE);
        }
        for range in &self.code {
            advise(range.clone(), libc::MADV_DONTNEED);
        }
        // The value 5 resets the peak: see proc_pid_clear_refs(5).
        let _ = rustix::io::write(reset, b"5");
    }

    /// Splits the code into small mappings, by giving neighbouring pieces different advice. The
    /// kernel may map megabytes of a file for one byte, but never past the end of a mapping.
    fn cut_into(&self, piece: usize) {
        if self.piece.get() <= piece {
            return;
        }
        let was_cut = self.piece.replace(piece) != usize::MAX;
        for range in &self.code {
            if was_cut {
                advise(range.clone(), libc::MADV_NORMAL);
            }
            for start in range.clone().step_by(2 * piece) {
                advise(start..range.end.min(start + piece), libc::MADV_RANDOM);
            }
        }
    }
}

fn advise(code: Range<usize>, advice: libc::c_int) {
    // SAFETY: these pages are unchanged copies of a file, so no advice can lose anything.
    unsafe { libc::madvise(code.start as *mut _, code.len(), advice) };
}

fn peak_kib() -> libc::c_long {
    // SAFETY: zero is a valid `rusage`, and the call only writes to it.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage.ru_maxrss
    }
}

/// The addresses in a line of `/proc/self/maps`, if it is of code or constants from a file.
fn unchanged_part(line: &str, pagemap: Option<&File>) -> Option<Range<usize>> {
    let (addresses, rest) = line.split_once(' ')?;
    let (start, end) = addresses.split_once('-')?;
    let range = usize::from_str_radix(start, 16).ok()?..usize::from_str_radix(end, 16).ok()?;
    if !rest.contains('/') {
        None
    } else if rest.starts_with("r-xp ") || rest.starts_with("r--p 00000000 ") {
        Some(range)
    } else if rest.starts_with("r--p ") && range.len() > PIECE {
        // The loader has relocated some of these constants.
        longest_unchanged(range, pagemap?)
    } else {
        None
    }
}

/// The longest run of pages that have never been written to: see proc_pid_pagemap(5).
fn longest_unchanged(range: Range<usize>, pagemap: &File) -> Option<Range<usize>> {
    const PRESENT_OR_SWAPPED: u64 = 0b11 << 62;
    const OF_A_FILE: u64 = 1 << 61;
    const ENTRY: usize = size_of::<u64>();

    let page = page_size();
    let mut entries = vec![0; range.len() / page * ENTRY];
    let offset = range.start / page * ENTRY;
    pagemap.read_exact_at(&mut entries, offset as u64).ok()?;

    let (mut longest, mut start) = (0..0, range.start);
    for (address, entry) in range.step_by(page).zip(entries.as_chunks::<ENTRY>().0) {
        let entry = u64::from_ne_bytes(*entry);
        let end = address + page;
        if entry & PRESENT_OR_SWAPPED != 0 && entry & OF_A_FILE == 0 {
            start = end;
        } else if end - start > longest.len() {
            longest = start..end;
        }
    }
    Some(longest)
}
