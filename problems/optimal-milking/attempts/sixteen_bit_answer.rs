//! Wrong: assumes that the answer fits in 16 signed bits.

use optimal_milking_tools::{Farm, shortest_walks};

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        let farm = Farm::read(input)?;
        let walks = shortest_walks(farm.direct_walks(), 0..farm.lengths.len());
        Ok(format!("{}\n", farm.best_up_to(&walks, i16::MAX.into())))
    })
}
