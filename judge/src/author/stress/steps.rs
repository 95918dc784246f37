//! What the two shrinkers, `choices` and `text`, have in common.

use std::ops::Range;

use crate::error::Error;

/// Why a shrinker must stop before it has tried everything.
pub enum ShrinkStop {
    OutOfTime,
    Failed(Error),
}

impl From<Error> for ShrinkStop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Whether a candidate still fails, and so has become the best so far.
pub type StillFails = Result<bool, ShrinkStop>;

/// Lowers a number as far as `fails` allows: it tries the smallest values, then a binary search.
pub fn lower(value: u64, mut fails: impl FnMut(u64) -> StillFails) -> Result<(), ShrinkStop> {
    const LEAST: u64 = 3;
    for small in 0..value.min(LEAST) {
        if fails(small)? {
            return Ok(());
        }
    }
    let (mut low, mut high) = (LEAST, value);
    while low < high {
        let middle = low + (high - low) / 2;
        if fails(middle)? {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    Ok(())
}

/// Ranges of items to try dropping from a list of `length`. Long ranges come first, and ranges of
/// one size go from the end of the list to its start.
pub fn chunks(length: usize) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    let mut size = length;
    while size > 0 {
        for start in (0..length).step_by(size).rev() {
            chunks.push(start..length.min(start + size));
        }
        size = if size == 1 { 0 } else { size.div_ceil(2) };
    }
    chunks
}
