//! A binary search with a fresh push-relabel flow for each guess.

use vip_treatment_tools::{LONGEST, answer_each};

fn main() -> std::process::ExitCode {
    plain::attempt(|input| answer_each(input, |office| office.least_time(0, LONGEST)))
}
