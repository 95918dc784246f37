//! Floyd-Warshall, then a binary search with a fresh push-relabel flow for each guess.

use optimal_milking_tools::{FAR, Farm, shortest_walks};

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        let farm = Farm::read(input)?;
        let walks = shortest_walks(farm.direct_walks(), 0..farm.lengths.len());
        Ok(format!("{}\n", farm.best_up_to(&walks, FAR)))
    })
}
