//! Keeps the supervisor small, since a program's peak memory reads as at least the supervisor's.
//!
//! Most of its size is code that ran once, or that the kernel mapped because it lay near such code.

use std::ops::Range;

const MOST_KIB: libc::c_long = 3 << 10;

pub struct Footprint {
    code: Vec<Range<usize>>,
}

impl Footprint {
    pub fn new() -> Self {
        let maps = std::fs::read("/proc/self/maps").unwrap_or_default();
        let address = |hex: &str| usize::from_str_radix(hex, 16).ok();
        let code = |line: &str| {
            let (start, end) = line.split_once(" r-xp ").filter(|(_, rest)| rest.contains('/'))?.0.split_once('-')?;
            Some(address(start)?..address(end)?)
        };
        Self { code: String::from_utf8_lossy(&maps).lines().filter_map(code).collect() }
    }

    /// If the peak is too high, unmaps the code, which comes back as it is needed, and resets the peak.
    pub fn trim(&self) {
        // SAFETY: zero is a valid `rusage`, and the call only writes to it.
        let peak = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_SELF, &mut usage);
            usage.ru_maxrss
        };
        if peak <= MOST_KIB {
            return;
        }
        for range in &self.code {
            // SAFETY: these pages are unchanged copies of a file, so dropping them loses nothing.
            unsafe {
                libc::madvise(range.start as *mut _, range.len(), libc::MADV_NOHUGEPAGE);
                libc::madvise(range.start as *mut _, range.len(), libc::MADV_DONTNEED);
            }
        }
        let _ = std::fs::write("/proc/self/clear_refs", "5");
    }
}
