//! Helpers for unit tests.

use std::io::{self, Read};

use proptest::test_runner::{Config, RngSeed};

/// Proptest settings with a fixed seed. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` widen the search.
pub fn seeded() -> Config {
    let config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    if config.rng_seed == RngSeed::Random {
        Config {
            rng_seed: RngSeed::Fixed(1),
            ..config
        }
    } else {
        config
    }
}

/// A reader that returns a few bytes at a time, so that buffer boundaries fall everywhere.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}
