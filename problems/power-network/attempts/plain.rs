//! Push-relabel on a matrix.

use power_network_tools::answer_each;

fn main() -> std::process::ExitCode {
    plain::attempt(|input| answer_each(input, |grid| grid.consumption(grid.matrix())))
}
