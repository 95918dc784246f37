//! How large a row of a problems file may be.

use std::fmt;

use rustix::process::{Resource, getrlimit};

use crate::workspace::Size;

const USUAL: u64 = 1 << 30;
/// Parsing keeps several copies of a row in memory, and other jobs hold their own rows.
const COPIES: u64 = 8;

/// The most bytes in a row, packed or unpacked. It is shown as "the limit of 1 GiB".
#[derive(Clone, Copy)]
pub struct RowLimit(pub u64);

impl RowLimit {
    /// The current limit. `ulimit -v` lowers it, as running out of memory aborts the batch.
    pub fn for_this_process() -> Self {
        let limits = [Resource::As, Resource::Data].map(|kind| getrlimit(kind).current);
        let memory = limits.into_iter().flatten().min().unwrap_or(u64::MAX);
        let whole_mib = (memory / COPIES) >> 20 << 20;
        Self(USUAL.min(whole_mib))
    }
}

impl fmt::Display for RowLimit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the limit of {}", Size(self.0))?;
        if self.0 < USUAL {
            write!(f, " that `ulimit -v` or `ulimit -d` leaves room for")?;
        }
        Ok(())
    }
}
