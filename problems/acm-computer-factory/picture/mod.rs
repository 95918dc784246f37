//! A plan as SVG text.
//!
//! Each connected machine has a row. Its connections are arcs to the left of the boxes, and their
//! rates are words to the right. So nothing can overlap, however many rings or connections there
//! are. A layered layout cannot promise that, and is 50 layers long for a chain.

mod findings;
mod order;
mod shapes;
mod words;

use std::collections::BTreeSet;

use acm_computer_factory_tools::{Links, Load, Machine, Place, Plan};
pub use findings::Findings;
use order::flow_order;
use shapes::{BOX_HEIGHT, BOX_WIDTH, STYLE, arc, machine_box, swing, text};
use words::{Label, Tone, width_of, wrap};

const MARGIN: f64 = 20.0;
const GAP: f64 = 6.0;
const LINE_HEIGHT: f64 = 17.0;
/// The room for a row's words, after which they go on in a new line.
const WORDS_WIDTH: f64 = 450.0;
const BETWEEN_LABELS: &str = "   ";
const PAGE_WIDTH: f64 = 3.0 * (BOX_WIDTH + GAP);

/// More would be one blot, so wide that the boxes would be out of sight.
const MOST_ARCS: usize = 200;

const LEGEND: &str =
    "A box shows a machine's load and capacity; beside it, to whom it sends how many.";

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
    let title = match plan.rate {
        1 => "A plan for 1 computer an hour".to_owned(),
        rate => format!("A plan for {rate} computers an hour"),
    };
    let links = plan.links();
    let changed = findings.changes().iter().map(|one| (one.from, one.to));
    let mut picture = Picture {
        machines,
        loads: plan.loads(machines.len()),
        pairs: links.keys().copied().chain(changed).collect(),
        links,
        findings,
        svg: text("title", MARGIN, 30.0, &title),
        bottom: 38.0,
    };

    picture.add_sentence(Tone::Faint.label(LEGEND));
    for sentence in findings.sentences() {
        picture.add_sentence(sentence);
    }
    if !picture.has_arcs() {
        picture.add_sentence(
            Tone::Faint.label("There are too many connections to draw them as arcs."),
        );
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
    fn has_arcs(&self) -> bool {
        self.pairs.len() <= MOST_ARCS
    }

    fn add_sentence(&mut self, Label { tone, words }: Label) {
        let words = words.split(' ').map(|word| tone.label(word));
        for line in wrap(words.collect(), PAGE_WIDTH, " ") {
            self.bottom += LINE_HEIGHT;
            let words: Vec<String> = line.into_iter().map(|label| label.words).collect();
            self.svg += &text(tone.class(), MARGIN, self.bottom, &words.join(" "));
        }
    }

    /// Gives the width that they take.
    fn add_rows(&mut self, connected: &[usize]) -> f64 {
        self.bottom += 2.0 * GAP;
        let mut tops = vec![0.0; self.machines.len()];
        let mut rows = Vec::new();
        for &machine in connected {
            let lines = wrap(self.labels_of(machine), WORDS_WIDTH, BETWEEN_LABELS);
            tops[machine] = self.bottom;
            self.bottom += BOX_HEIGHT.max(LINE_HEIGHT * lines.len() as f64) + GAP;
            rows.push((machine, lines));
        }

        let left = if self.has_arcs() {
            self.add_arcs(&tops)
        } else {
            MARGIN
        };
        let mut right: f64 = 0.0;
        for (machine, lines) in rows {
            self.add_box(machine, (left, tops[machine]));
            for (index, line) in lines.iter().enumerate() {
                let y = tops[machine] + 16.0 + LINE_HEIGHT * index as f64;
                right = right.max(self.add_labels(line, left + BOX_WIDTH + 2.0 * GAP, y));
            }
        }
        right - MARGIN
    }

    /// Gives where the last one ends.
    fn add_labels(&mut self, labels: &[Label], mut x: f64, y: f64) -> f64 {
        for Label { tone, words } in labels {
            self.svg += &text(tone.class(), x, y, words);
            x += width_of(words) + width_of(BETWEEN_LABELS);
        }
        x - width_of(BETWEEN_LABELS)
    }

    /// The rules that a machine breaks, then its connections.
    fn labels_of(&self, machine: usize) -> Vec<Label> {
        let mut labels = Vec::new();
        let rules = self.findings.rules_broken_at(Place::Machine(machine));
        if !rules.is_empty() {
            labels.push(Tone::Broken.label(rules));
        }
        for &pair in self.pairs.range((machine, 0)..(machine + 1, 0)) {
            labels.push(self.label_of_connection(pair));
        }
        labels
    }

    fn label_of_connection(&self, pair: (usize, usize)) -> Label {
        let rate = self.links.get(&pair).unwrap_or(&0);
        let mut words = format!("to {}: {rate}", pair.1 + 1);
        let tone = self.findings.tone_of_connection(pair);
        if tone == Tone::Broken {
            words += " (rule 2)";
        }
        if let Some(way) = &self.findings.improvement {
            for change in self.findings.changes_to(pair) {
                let sign = if change.is_more { '+' } else { '-' };
                words += &format!(" {sign} {}", way.gain);
            }
        }
        tone.label(words)
    }

    /// `tops` go by machine. Gives where the arcs end, which is the boxes' left side.
    fn add_arcs(&mut self, tops: &[f64]) -> f64 {
        /// For a connection that only a better plan has.
        const SHARE_OF_NEW: f64 = 0.3;

        let mut widest: f64 = 0.0;
        let mut arcs = Vec::new();
        for &(from, to) in &self.pairs {
            widest = widest.max(swing(tops[to] - tops[from]));
            arcs.push((self.findings.tone_of_connection((from, to)), from, to));
        }
        arcs.sort();

        let left = MARGIN + widest;
        let highest = self.links.values().copied().max().unwrap_or(1);
        for (tone, from, to) in arcs {
            let share = match self.links.get(&(from, to)) {
                Some(&rate) => rate as f64 / highest as f64,
                None => SHARE_OF_NEW,
            };
            self.svg += &arc(tone, left, tops[from], tops[to], share);
        }
        left
    }

    fn add_box(&mut self, index: usize, corner: (f64, f64)) {
        let tone = self.findings.tone_of_machine(index);
        let (machine, load) = (&self.machines[index], self.loads[index]);
        self.svg += &machine_box(tone, corner, index + 1, machine, load);
    }

    fn add_unconnected(&mut self, connected: &[usize]) {
        let all = 0..self.machines.len();
        let unconnected: Vec<usize> = all.filter(|one| !connected.contains(one)).collect();
        if unconnected.is_empty() {
            return;
        }
        self.add_sentence(Tone::Faint.label("Without connections:"));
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
