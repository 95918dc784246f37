//! Where the values of an input come from.

use super::interval::Interval;
use super::syntax::GraphSize;

/// The two vertices of an edge, counting from 0.
pub type Edge = [u32; 2];

/// Supplies the values of an input. The caller asks only for values that are known to exist.
pub trait ValueSource {
    /// Whether asking again could give something else.
    fn is_random(&self) -> bool;

    /// An integer that the input's size grows with, in a part that is repeated `rounds` times.
    fn count(&mut self, interval: Interval, rounds: usize) -> i64;

    fn integer(&mut self, interval: Interval) -> i64;

    fn list(&mut self, count: usize, interval: Interval) -> Vec<i64>;

    fn distinct_list(&mut self, count: usize, interval: Interval) -> Vec<i64>;

    fn edges(&mut self, size: GraphSize) -> Vec<Edge>;
}

/// The edge at `index` among all possible edges, in the order 0-1, 0-2, 1-2, 0-3 and so on.
pub fn nth_pair(index: u64) -> Edge {
    let higher = (8 * index + 1).isqrt().div_ceil(2);
    let lower = index - higher * (higher - 1) / 2;
    [lower as u32, higher as u32]
}
