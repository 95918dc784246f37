//! A program's wall time, without the time that the machine took from it.

use std::time::{Duration, Instant};

/// The clock is read far more often than this. A longer gap means that its reader was suspended.
const LONGEST_GAP: Duration = Duration::from_millis(500);
/// On an overloaded machine, a program gets at most this many times its wall time.
const MOST_STRETCH: u32 = 10;

/// A clock that starts with the program, and leaves out the time when the judge is suspended.
pub struct WallClock {
    last_read: Instant,
    /// The time that counts against the program.
    pub elapsed: Duration,
    /// The time in which the judge was suspended, as by Ctrl-Z.
    pub suspended: Duration,
}

impl WallClock {
    pub fn start() -> Self {
        Self {
            last_read: Instant::now(),
            elapsed: Duration::ZERO,
            suspended: Duration::ZERO,
        }
    }

    pub fn since_last_read(&self) -> Duration {
        self.last_read.elapsed()
    }

    /// Counts the time since the last reading, and returns how much that was.
    pub fn advance(&mut self) -> Duration {
        let gap = self.skip();
        let counted = gap.min(LONGEST_GAP);
        self.elapsed += counted;
        self.suspended += gap - counted;
        counted
    }

    /// Leaves out the time since the last reading, and returns how much that was.
    pub fn skip(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.last_read, now)
    }
}

/// Whether a program is out of wall time. Waiting for a core does not count, up to a point.
pub fn exceeds_wall_limit(wall: Duration, waited_for_core: Duration, limit: Duration) -> bool {
    wall.saturating_sub(waited_for_core) > limit || wall > limit.saturating_mul(MOST_STRETCH)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waiting_for_a_core_is_free_but_not_for_ever() {
        for (wall, waited, exceeds) in [
            (3, 0, false),
            (4, 0, true),
            (9, 6, false),
            (9, 5, true),
            (31, 30, true),
        ] {
            let [wall, waited, limit] = [wall, waited, 3].map(Duration::from_secs);
            assert_eq!(exceeds_wall_limit(wall, waited, limit), exceeds);
        }
    }
}
