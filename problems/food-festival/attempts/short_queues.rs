//! Wrong: saves slots by assuming that no cook makes more than twice a fair share.

use food_festival_tools::Festival;

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        let festival = Festival::read(input)?;
        let fair_share = festival.portions().len().div_ceil(festival.cooks());
        Ok(format!("{}\n", festival.wait_with_slots(2 * fair_share)))
    })
}
