//! Wrong: assumes that the time fits in 32 bits.

use vip_treatment_tools::answer_each;

fn main() -> std::process::ExitCode {
    plain::attempt(|input| answer_each(input, |office| office.least_time(0, u32::MAX.into())))
}
