//! A plan, and the rules that make it right. They are numbered as in statement.md.

use std::collections::BTreeMap;
use std::fmt;

use judge_kit::{Reader, Result};

use crate::Machine;

/// An output: the shipping rate that it claims, and its connections.
#[derive(Default)]
pub struct Plan {
    pub rate: i64,
    pub connections: Vec<Connection>,
}

/// So many computers an hour, from one machine to another.
pub struct Connection {
    /// Machines, from 0.
    pub from: usize,
    pub to: usize,
    pub rate: i64,
    /// Its line in the output.
    pub line: usize,
}

/// A rate for each of some pairs of machines.
pub type Links = BTreeMap<(usize, usize), i128>;

/// What a machine receives and sends. 128 bits hold any sum that a file can ask for.
#[derive(Clone, Copy, Default)]
pub struct Load {
    pub received: i128,
    pub sent: i128,
}

/// The part of a plan that breaks a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// From one machine to another.
    Connection(usize, usize),
    Machine(usize),
    Whole,
}

/// A broken rule.
pub struct Breach {
    pub place: Place,
    pub message: String,
}

impl Plan {
    /// Rule 1. If it is broken, the plan holds what came before.
    pub fn read(&mut self, file: &mut Reader, machines: usize) -> Result<()> {
        self.read_numbers(file, machines)
            .map_err(|fault| fault.within("rule 1"))
    }

    fn read_numbers(&mut self, file: &mut Reader, machines: usize) -> Result<()> {
        self.rate = file.int("the shipping rate", i64::MIN..=i64::MAX)?;
        for _ in 0..file.int("the number of connections", 0..=u64::MAX)? {
            self.connections.push(Connection {
                from: file.int("a sending machine", 1..=machines)? - 1,
                to: file.int("a receiving machine", 1..=machines)? - 1,
                rate: file.int("a connection's rate", 1..=i64::MAX)?,
                line: file.line(),
            });
        }
        file.end()
    }

    pub fn loads(&self, machines: usize) -> Vec<Load> {
        let mut loads = vec![Load::default(); machines];
        for connection in &self.connections {
            loads[connection.from].sent += i128::from(connection.rate);
            loads[connection.to].received += i128::from(connection.rate);
        }
        loads
    }

    /// The first of [`Self::breaches`].
    pub fn breach(&self, machines: &[Machine]) -> Option<Breach> {
        self.breaches(machines).into_iter().next()
    }

    /// Every breach of rules 2 to 5: on the connections, then at the machines, then in the claim.
    pub fn breaches(&self, machines: &[Machine]) -> Vec<Breach> {
        let mut breaches = Vec::new();
        let mut add = |place, message| breaches.push(Breach { place, message });
        for connection in &self.connections {
            if let Some(message) = misfit(connection, machines) {
                add(Place::Connection(connection.from, connection.to), message);
            }
        }

        let mut shipped = 0;
        for (index, load) in self.loads(machines.len()).into_iter().enumerate() {
            let machine = &machines[index];
            for rule in [overload, imbalance] {
                if let Some(message) = rule(index + 1, machine, load) {
                    add(Place::Machine(index), message);
                }
            }
            shipped += load.shipped_by(machine);
        }

        let claimed = i128::from(self.rate);
        if claimed != shipped {
            let message =
                format!("rule 5: the plan claims {claimed} computers an hour but ships {shipped}");
            add(Place::Whole, message);
        }
        breaches
    }

    /// The summed rate from one machine to another, for each pair that is connected.
    pub fn links(&self) -> Links {
        let mut links = Links::new();
        for connection in &self.connections {
            *links.entry((connection.from, connection.to)).or_default() +=
                i128::from(connection.rate);
        }
        links
    }
}

/// Rule 2: what one machine makes must suit the next.
fn misfit(connection: &Connection, machines: &[Machine]) -> Option<String> {
    let &Connection { from, to, line, .. } = connection;
    let part = machines[from].misfit(&machines[to])?;
    let (made, wanted) = match machines[from].makes[part] {
        1 => ("with", "absent"),
        _ => ("without", "present"),
    };
    let (from, to, part) = (from + 1, to + 1, part + 1);
    Some(format!(
        "rule 2: line {line}: machine {from} makes computers {made} part {part}, \
         but machine {to} needs it {wanted}"
    ))
}

/// Rule 3: a machine keeps within its rate.
fn overload(number: usize, machine: &Machine, load: Load) -> Option<String> {
    let rate = i128::from(machine.rate);
    let (verb, amount) = if load.received > rate {
        ("receives", load.received)
    } else if load.sent > rate {
        ("sends", load.sent)
    } else {
        return None;
    };
    Some(format!(
        "rule 3: machine {number} {verb} {amount} computers an hour but can handle {rate}"
    ))
}

/// Rule 4: a machine passes on what it receives.
fn imbalance(number: usize, machine: &Machine, Load { received, sent }: Load) -> Option<String> {
    if sent > received && !machine.starts() {
        Some(format!(
            "rule 4: machine {number} sends {sent} computers an hour but receives {received}, \
             and cannot start one"
        ))
    } else if received > sent && !machine.finishes() {
        Some(format!(
            "rule 4: machine {number} receives {received} computers an hour but sends {sent}, \
             and cannot finish one"
        ))
    } else {
        None
    }
}

impl Load {
    /// A machine that both starts and finishes computers works at its full rate without any
    /// connection.
    pub fn handled_by(self, machine: &Machine) -> i128 {
        let connected = self.received.max(self.sent);
        if machine.starts() && machine.finishes() {
            connected.max(machine.rate.into())
        } else {
            connected
        }
    }

    pub fn shipped_by(self, machine: &Machine) -> i128 {
        if machine.finishes() {
            self.handled_by(machine) - self.sent
        } else {
            0
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{} {}", self.rate, self.connections.len())?;
        for Connection { from, to, rate, .. } in &self.connections {
            writeln!(f, "{} {} {rate}", from + 1, to + 1)?;
        }
        Ok(())
    }
}
