//! The order of the machines from the top down.

use std::collections::BTreeSet;

/// The machines that are in any pair. Each comes before those that it sends to, except where a
/// ring closes, and those that work together are near each other.
///
/// That is the reverse of the order in which a depth-first search leaves them.
pub fn flow_order(pairs: &BTreeSet<(usize, usize)>) -> Vec<usize> {
    let receivers: BTreeSet<usize> = pairs.iter().map(|&(_, to)| to).collect();
    let mut senders: Vec<usize> = pairs.iter().rev().map(|&(from, _)| from).collect();
    // Entering a ring from outside leaves its closing connection as the one that runs upward.
    senders.sort_by_key(|sender| receivers.contains(sender));

    let (mut seen, mut left) = (BTreeSet::new(), Vec::new());
    for sender in senders {
        search(sender, pairs, &mut seen, &mut left);
    }
    left.reverse();
    left
}

fn search(
    machine: usize,
    pairs: &BTreeSet<(usize, usize)>,
    seen: &mut BTreeSet<usize>,
    left: &mut Vec<usize>,
) {
    if seen.insert(machine) {
        for &(_, next) in pairs.range((machine, 0)..(machine + 1, 0)).rev() {
            search(next, pairs, seen, left);
        }
        left.push(machine);
    }
}
