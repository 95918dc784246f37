//! Wrong: keeps a station's limit on the matrix's diagonal, where a self-loop adds to it.

use power_network_tools::answer_each;

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        answer_each(input, |grid| {
            let mut room = grid.matrix();
            for &(_, station, _) in grid.lines.iter().filter(|line| line.0 == grid.nodes) {
                room[grid.nodes][station] += room[station][station];
            }
            grid.consumption(room)
        })
    })
}
