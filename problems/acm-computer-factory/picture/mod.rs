//! A plan as SVG text.
//!
//! Each connected machine has a row. Its connections are arcs to the left of the boxes, and their
//! rates are words to the right. So nothing can overlap, however many rings or connections there
//! are. A layered layout cannot promise that, and is 50 layers long for a chain.

mod findings;
mod order;
mod shapes;

use std::collections::BTreeSet;

use acm_computer_factory_tools::{Improvement, Links, Load, Machine, Place, Plan};
pub use findings::Findings;
use order::flow_order;
use shapes::{BOX_HEIGHT, BOX_WIDTH, STYLE, arc, machine_box, swing, text, width_of};

const MARGIN: f64 = 20.0;
const GAP: f64 = 6.0;
const LINE_HEIGHT: f64 = 17.0;
/// The room for a row's words, after which they go on in a new line.
const WORDS_WIDTH: f64 = 450.0;
const PAGE_WIDTH: f64 = 3.0 * (BOX_WIDTH + GAP);

const LEGEND: &str =
    "A box shows a machine's load and capacity; beside it, to whom it sends how many.";

/// Words, with the class of their colour.
type Label = (&'static str, String);

/// A picture that grows downward.
struct Picture<'a> {
    machines: &'a [Machine],
    loads: Vec<Load>,
    links: Links,
    findings: &'a Findings,
    /// Those that are connected, or would be in a better plan.
    pairs: BTreeSet<(usize, usize)>,
    svg: String,
    bottom: f64,
}

pub fn draw(machines: &[Machine], plan: &Plan, findings: &Findings) -> String {
    let links = plan.links();
    let changed = findings.changes().iter().map(|one| (one.from, one.to));
    let mut picture = Picture {
        machines,
        loads: plan.loads(machines.len()),
        pairs: links.keys().copied().chain(changed).collect(),
        links,
        findings,
        svg: text(
            "title",
            MARGIN,
            30.0,
            &format!("A plan for {} computers an hour", plan.rate),
        ),
        bottom: 38.0,
    };

    picture.add_sentence("faint", LEGEND);
    for (class, sentence) in findings.sentences() {
        picture.add_sentence(class, &sentence);
    }
    let connected = flow_order(&picture.pairs);
    let rows_width = picture.add_rows(&connected);
    picture.add_unconnected(&connected);

    let width = (rows_width.max(PAGE_WIDTH) + 2.0 * MARGIN).round();
    let (height, svg) = (picture.bottom + MARGIN, picture.svg);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}'>\n\
         <style>{STYLE}</style><rect width='100%' height='100%' fill='#fff'/>\n{svg}</svg>"
    )
}

impl Picture<'_> {
    fn add_sentence(&mut self, class: &'static str, sentence: &str) {
        let words = sentence.split(' ').map(|word| (class, word.to_owned()));
        for line in wrap(words.collect(), PAGE_WIDTH, " ") {
            self.bottom += LINE_HEIGHT;
            let words: Vec<String> = line.into_iter().map(|(_, word)| word).collect();
            self.svg += &text(class, MARGIN, self.bottom, &words.join(" "));
        }
    }

    /// Gives the width that they take.
    fn add_rows(&mut self, connected: &[usize]) -> f64 {
        const SPACE: &str = "   ";

        self.bottom += 2.0 * GAP;
        let mut tops = vec![0.0; self.machines.len()];
        let mut rows = Vec::new();
        for &machine in connected {
            let lines = wrap(self.labels_of(machine), WORDS_WIDTH, SPACE);
            tops[machine] = self.bottom;
            self.bottom += BOX_HEIGHT.max(LINE_HEIGHT * lines.len() as f64) + GAP;
            rows.push((machine, lines));
        }

        let swings = self
            .pairs
            .iter()
            .map(|&(from, to)| swing(tops[to] - tops[from]));
        let left = MARGIN + swings.fold(0.0, f64::max);
        self.add_arcs(left, &tops);
        let mut right: f64 = 0.0;
        for (machine, lines) in rows {
            self.add_box(machine, (left, tops[machine]));
            for (index, line) in lines.iter().enumerate() {
                let y = tops[machine] + 16.0 + LINE_HEIGHT * index as f64;
                let mut x = left + BOX_WIDTH + 2.0 * GAP;
                for (class, label) in line {
                    self.svg += &text(class, x, y, label);
                    right = right.max(x + width_of(label));
                    x += width_of(label) + width_of(SPACE);
                }
            }
        }
        right - MARGIN
    }

    /// The rules that a machine breaks, then its connections.
    fn labels_of(&self, machine: usize) -> Vec<Label> {
        let mut labels = vec![(
            "broken",
            self.findings.rules_broken_at(Place::Machine(machine)),
        )];
        labels.retain(|(_, rules)| !rules.is_empty());

        for &pair in self.pairs.range((machine, 0)..(machine + 1, 0)) {
            let mut label = format!("to {}: {}", pair.1 + 1, self.links.get(&pair).unwrap_or(&0));
            let class = self.class_of(pair);
            if class == "broken" {
                label += " (rule 2)";
            }
            if let Some(way) = &self.findings.improvement {
                for change in way.changes.iter().filter(|one| (one.from, one.to) == pair) {
                    label += &format!(" {} {}", if change.is_more { '+' } else { '-' }, way.gain);
                }
            }
            labels.push((class, label));
        }
        labels
    }

    fn class_of(&self, (from, to): (usize, usize)) -> &'static str {
        let mut changes = self.findings.changes().iter();
        if !self
            .findings
            .rules_broken_at(Place::Connection(from, to))
            .is_empty()
        {
            "broken"
        } else if changes.any(|change| (change.from, change.to) == (from, to)) {
            "better"
        } else {
            ""
        }
    }

    fn add_arcs(&mut self, left: f64, tops: &[f64]) {
        let highest = self.links.values().copied().max().unwrap_or(1);
        let mut pairs = Vec::from_iter(self.pairs.iter().copied());
        // Those that are marked lie on top.
        pairs.sort_by_cached_key(|&pair| self.class_of(pair));
        for pair in pairs {
            let share = self
                .links
                .get(&pair)
                .map_or(0.3, |&rate| rate as f64 / highest as f64);
            self.svg += &arc(self.class_of(pair), left, tops[pair.0], tops[pair.1], share);
        }
    }

    fn add_box(&mut self, index: usize, corner: (f64, f64)) {
        let is_end_of_way = |way: &Improvement| index == way.first || index == way.last;
        let class = if !self
            .findings
            .rules_broken_at(Place::Machine(index))
            .is_empty()
        {
            "broken"
        } else if self
            .findings
            .improvement
            .as_ref()
            .is_some_and(is_end_of_way)
        {
            "better"
        } else {
            ""
        };
        self.svg += &machine_box(
            class,
            corner,
            index + 1,
            &self.machines[index],
            self.loads[index],
        );
    }

    fn add_unconnected(&mut self, connected: &[usize]) {
        let all = 0..self.machines.len();
        let unconnected: Vec<usize> = all.filter(|one| !connected.contains(one)).collect();
        if unconnected.is_empty() {
            return;
        }
        self.add_sentence("faint", "Without connections:");
        self.bottom += GAP;
        for row in unconnected.chunks(3) {
            for (column, &machine) in row.iter().enumerate() {
                self.add_box(
                    machine,
                    (MARGIN + column as f64 * (BOX_WIDTH + GAP), self.bottom),
                );
            }
            self.bottom += BOX_HEIGHT + GAP;
        }
    }
}

/// Lines that are at most `width` wide, with `space` between their labels.
fn wrap(labels: Vec<Label>, width: f64, space: &str) -> Vec<Vec<Label>> {
    let mut lines: Vec<Vec<Label>> = Vec::new();
    let mut used = 0.0;
    for label in labels {
        used += width_of(space) + width_of(&label.1);
        match lines.last_mut() {
            Some(line) if used <= width => line.push(label),
            _ => {
                used = width_of(&label.1);
                lines.push(vec![label]);
            }
        }
    }
    lines
}
