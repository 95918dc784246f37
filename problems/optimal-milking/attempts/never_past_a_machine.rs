//! Wrong: lets a walk pass through cows only.

use optimal_milking_tools::{FAR, Farm, shortest_walks};

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        let farm = Farm::read(input)?;
        let walks = shortest_walks(farm.direct_walks(), farm.cows());
        Ok(format!("{}\n", farm.best_up_to(&walks, FAR)))
    })
}
