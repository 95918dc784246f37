//! Shortest paths from a few sources at once, with one lane of a vector for each source.

/// The distance between places with no path between them.
pub const FAR: u16 = u16::MAX;

/// For each place, its distances from the first `sources` places. Lanes beyond `sources` hold [`FAR`].
///
/// `roads[v]` lists the neighbours of `v` with the road's length; every road is listed from both ends.
/// Distances are below `FAR`. This is Bellman-Ford, nearest place first: O(V E) at worst, and a few
/// passes over the roads in practice.
pub fn distances_from_first<const LANES: usize>(sources: usize, roads: &[Vec<(u16, u16)>]) -> Vec<[u16; LANES]> {
    let mut distances = vec![[FAR; LANES]; roads.len()];
    for (source, own) in distances.iter_mut().enumerate().take(sources) {
        own[source] = 0;
    }
    let mut is_queued: Vec<bool> = (0..roads.len()).map(|place| place < sources).collect();
    let mut queue: std::collections::VecDeque<usize> = (0..sources).collect();
    while let Some(place) = queue.pop_front() {
        is_queued[place] = false;
        let here = distances[place];
        for &(neighbour, length) in &roads[place] {
            let there = &mut distances[usize::from(neighbour)];
            let mut gain = 0;
            for (there, here) in there.iter_mut().zip(here) {
                let saved = there.saturating_sub(here.saturating_add(length));
                *there -= saved;
                gain |= saved;
            }
            if gain != 0 && !std::mem::replace(&mut is_queued[usize::from(neighbour)], true) {
                queue.push_back(neighbour.into());
            }
        }
    }
    distances
}
