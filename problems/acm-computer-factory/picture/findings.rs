//! What is wrong with a plan, and how that is said.

use acm_computer_factory_tools::{Breach, Change, Improvement, Place};

use super::words::{Label, Tone};

const MOST_LISTED: usize = 12;

#[derive(Default)]
pub struct Findings {
    pub breaches: Vec<Breach>,
    /// These two are only for a plan without breaches.
    pub improvement: Option<Improvement>,
    pub best_rate: i64,
}

impl Findings {
    /// Such as "rule 3, rule 4". Empty if it breaks none.
    pub fn rules_broken_at(&self, place: Place) -> String {
        let there = self.breaches.iter().filter(|breach| breach.place == place);
        let mut rules: Vec<&str> = there
            .filter_map(|one| one.message.split(':').next())
            .collect();
        rules.dedup();
        rules.join(", ")
    }

    pub fn changes(&self) -> &[Change] {
        self.improvement.as_ref().map_or(&[], |way| &way.changes)
    }

    pub fn changes_to(&self, pair: (usize, usize)) -> impl Iterator<Item = &Change> {
        self.changes()
            .iter()
            .filter(move |change| (change.from, change.to) == pair)
    }

    pub fn tone_of_machine(&self, machine: usize) -> Tone {
        if self.has_breach_at(Place::Machine(machine)) {
            return Tone::Broken;
        }
        match &self.improvement {
            Some(way) if machine == way.first || machine == way.last => Tone::Better,
            _ => Tone::Plain,
        }
    }

    pub fn tone_of_connection(&self, (from, to): (usize, usize)) -> Tone {
        if self.has_breach_at(Place::Connection(from, to)) {
            Tone::Broken
        } else if self.changes_to((from, to)).next().is_some() {
            Tone::Better
        } else {
            Tone::Plain
        }
    }

    fn has_breach_at(&self, place: Place) -> bool {
        self.breaches.iter().any(|breach| breach.place == place)
    }

    pub fn sentences(&self) -> Vec<Label> {
        let mut sentences = Vec::new();
        for breach in self.breaches.iter().take(MOST_LISTED) {
            sentences.push(Tone::Broken.label(&breach.message));
        }
        if self.breaches.len() > MOST_LISTED {
            let rest = self.breaches.len() - MOST_LISTED;
            sentences.push(Tone::Broken.label(format!("and {rest} more; all are marked below")));
        }
        if let Some(way) = &self.improvement {
            let fault = format!("rule 6: the plan works, but {} is possible", self.best_rate);
            sentences.push(Tone::Broken.label(fault));
            sentences.push(Tone::Better.label(describe(way)));
        } else if self.breaches.is_empty() {
            sentences.push(Tone::Better.label("The plan breaks no rule, and none makes more."));
        }
        sentences
    }
}

fn describe(way: &Improvement) -> String {
    let mut text = format!(
        "To make {} more: start them on machine {}",
        way.gain,
        way.first + 1
    );
    for change in &way.changes {
        let amount = if change.is_more { "more" } else { "fewer" };
        text += &format!(
            ", send {amount} from {} to {}",
            change.from + 1,
            change.to + 1
        );
    }
    text + &format!(", and ship them from {}.", way.last + 1)
}
