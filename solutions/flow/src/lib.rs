//! An input scanner and network-flow algorithms, in safe Rust with no dependencies.

mod adjacency;
mod bottleneck;
mod dense_flow;
mod max_flow;
mod min_cost_flow;
mod scanner;
mod shortest_paths;
mod transport;

pub use bottleneck::bottleneck_assignment;
pub use dense_flow::DenseFlow;
pub use max_flow::MaxFlow;
pub use min_cost_flow::MinCostFlow;
pub use scanner::{solve_with, Result, Scanner};
pub use shortest_paths::{distances_from_first, FAR};
pub use transport::Transport;
