//! Wrong: never tries a time of 0.

use vip_treatment_tools::{LONGEST, answer_each};

fn main() -> std::process::ExitCode {
    plain::attempt(|input| answer_each(input, |office| office.least_time(1, LONGEST)))
}
