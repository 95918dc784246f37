//! Wrong: takes "no path" for a path of length 0.

use optimal_milking_tools::{FAR, Farm, shortest_walks};

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        let farm = Farm::read(input)?;
        let walks = shortest_walks(farm.lengths.clone(), 0..farm.lengths.len());
        Ok(format!("{}\n", farm.best_up_to(&walks, FAR)))
    })
}
