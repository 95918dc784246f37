//! Finds how a plan that works could ship more.
//!
//! That is a shortest augmenting path, by breadth-first search, in O(N² P). By the max-flow
//! min-cut theorem there is one unless the plan is the best.

use std::collections::VecDeque;

use crate::Machine;
use crate::plan::{Links, Plan};

/// A way to ship `gain` more computers an hour.
pub struct Improvement {
    pub gain: i128,
    /// The machines that start and that ship them.
    pub first: usize,
    pub last: usize,
    pub changes: Vec<Change>,
}

/// One machine sends another `gain` more, or fewer.
#[derive(Clone, Copy)]
pub struct Change {
    pub from: usize,
    pub to: usize,
    pub is_more: bool,
}

/// Machine `i` has its entrance at node `2 * i`, and its exit at the next.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    to: usize,
    room: i128,
    change: Option<Change>,
}

impl Improvement {
    /// The plan must keep rules 1 to 5.
    pub fn find(machines: &[Machine], plan: &Plan) -> Option<Self> {
        let (links, loads) = (plan.links(), plan.loads(machines.len()));
        let starters = (0..machines.len()).filter(|&index| machines[index].starts());
        let mut queue: VecDeque<usize> = starters.map(|index| 2 * index).collect();
        let mut seen: Vec<bool> = (0..2 * machines.len())
            .map(|node| queue.contains(&node))
            .collect();
        let mut reached_by = vec![None; seen.len()];

        while let Some(node) = queue.pop_front() {
            let (machine, is_exit) = (&machines[node / 2], node % 2 == 1);
            if is_exit && machine.finishes() {
                return Some(Self::leading_to(node, &reached_by));
            }
            let handled = loads[node / 2].handled_by(machine);
            for step in steps_from(node, handled, machines, &links) {
                if step.room > 0 && !seen[step.to] {
                    seen[step.to] = true;
                    reached_by[step.to] = Some(step);
                    queue.push_back(step.to);
                }
            }
        }
        None
    }

    fn leading_to(end: usize, reached_by: &[Option<Step>]) -> Self {
        let (mut node, mut gain, mut changes) = (end, i128::MAX, Vec::new());
        while let Some(step) = reached_by[node] {
            gain = gain.min(step.room);
            changes.extend(step.change);
            node = step.from;
        }
        changes.reverse();
        Self {
            gain,
            first: node / 2,
            last: end / 2,
            changes,
        }
    }
}

/// From an entrance: work more, or take fewer. From an exit: work less, or send more.
fn steps_from(node: usize, handled: i128, machines: &[Machine], links: &Links) -> Vec<Step> {
    let (own, is_exit) = (node / 2, node % 2 == 1);
    let step = |to, room, change| Step {
        from: node,
        to,
        room,
        change,
    };
    let spare = i128::from(machines[own].rate) - handled;
    let mut steps = vec![step(node ^ 1, if is_exit { handled } else { spare }, None)];

    for other in 0..machines.len() {
        if is_exit && machines[own].misfit(&machines[other]).is_none() {
            let change = Change {
                from: own,
                to: other,
                is_more: true,
            };
            steps.push(step(2 * other, i128::MAX, Some(change)));
        } else if !is_exit && let Some(&rate) = links.get(&(other, own)) {
            let change = Change {
                from: other,
                to: own,
                is_more: false,
            };
            steps.push(step(2 * other + 1, rate, Some(change)));
        }
    }
    steps
}
