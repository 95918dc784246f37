//! The input of ACM Computer Factory, and the steps that its attempts share.

mod improvement;
mod plan;

use std::ops::RangeInclusive;

pub use improvement::{Change, Improvement};
use judge_kit::{Reader, Result};
use plain::Matrix;
pub use plan::{Breach, Connection, Links, Load, Place, Plan};

/// The input mark that accepts a part whether it is there or not.
pub const EITHER: u8 = 2;

/// One machine of the factory.
pub struct Machine {
    /// The most computers that it handles in an hour.
    pub rate: i64,
    /// For each part: 0 if it must be absent, 1 if it must be present, or [`EITHER`].
    pub takes: Vec<u8>,
    /// For each part: 1 if it is present afterwards.
    pub makes: Vec<u8>,
}

impl Machine {
    /// Reads an input that keeps the statement's bounds.
    pub fn read_all(input: &mut Reader) -> Result<Vec<Self>> {
        Self::read_within(input, 1..=10, 1..=50, 1..=10_000)
    }

    /// Reads an input with up to ten times each bound. Real test files stray, and their plans must
    /// still be judged.
    pub fn read_leniently(input: &mut Reader) -> Result<Vec<Self>> {
        Self::read_within(input, 1..=100, 0..=500, 0..=100_000)
    }

    fn read_within(
        input: &mut Reader,
        parts: RangeInclusive<usize>,
        count: RangeInclusive<usize>,
        rate: RangeInclusive<i64>,
    ) -> Result<Vec<Self>> {
        let parts = input.int("the number of parts", parts)?;
        let mut machines = Vec::new();
        for _ in 0..input.int("the number of machines", count)? {
            machines.push(Self {
                rate: input.int("a machine's rate", rate.clone())?,
                takes: input.ints(parts, "an input mark", 0..=EITHER)?,
                makes: input.ints(parts, "an output mark", 0..=1)?,
            });
        }
        Ok(machines)
    }

    pub fn starts(&self) -> bool {
        !self.takes.contains(&1)
    }

    pub fn finishes(&self) -> bool {
        !self.makes.contains(&0)
    }

    /// The first part, from 0, in which this machine's output does not suit the next one.
    pub fn misfit(&self, next: &Self) -> Option<usize> {
        self.makes
            .iter()
            .zip(&next.takes)
            .position(|(&made, &taken)| taken != EITHER && taken != made)
    }
}

/// Machine `i` has its entrance at node `i` and its exit at `count + i`. The source and the sink
/// come last.
pub fn network(machines: &[Machine]) -> Matrix {
    const WIDE: i64 = 10_000;
    let count = machines.len();
    let mut room = vec![vec![0; 2 * count + 2]; 2 * count + 2];
    for (index, machine) in machines.iter().enumerate() {
        room[index][count + index] = machine.rate;
        room[2 * count][index] = WIDE * i64::from(machine.starts());
        room[count + index][2 * count + 1] = WIDE * i64::from(machine.finishes());
        for (next_index, next) in machines.iter().enumerate() {
            if next_index != index && machine.misfit(next).is_none() {
                room[count + index][next_index] = WIDE;
            }
        }
    }
    room
}

/// The plan that a maximum-flow algorithm finds in a [`network`].
pub fn plan_by(algorithm: fn(&mut Matrix, usize, usize) -> i64, network: Matrix) -> Plan {
    let count = network.len() / 2 - 1;
    let mut unused = network.clone();
    let mut plan = Plan {
        rate: algorithm(&mut unused, 2 * count, 2 * count + 1),
        connections: Vec::new(),
    };
    for from in 0..count {
        for to in 0..count {
            let rate = network[count + from][to] - unused[count + from][to];
            if from != to && rate > 0 {
                let line = plan.connections.len() + 2;
                plan.connections.push(Connection {
                    from,
                    to,
                    rate,
                    line,
                });
            }
        }
    }
    plan
}
