//! Wrong: stops at `0 0 0 0`, which is a set like any other.

use power_network_tools::Grid;

fn main() -> std::process::ExitCode {
    plain::attempt(|input| {
        let grids = Grid::read_all(input)?;
        Ok(grids
            .iter()
            .take_while(|grid| grid.nodes > 0)
            .map(|grid| format!("{}\n", grid.consumption(grid.matrix())))
            .collect())
    })
}
