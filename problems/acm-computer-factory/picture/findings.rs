//! What is wrong with a plan, and how that is said.

use acm_computer_factory_tools::{Breach, Change, Improvement, Place};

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

    /// Each with the class of its colour.
    pub fn sentences(&self) -> Vec<(&'static str, String)> {
        let listed = self.breaches.iter().take(MOST_LISTED);
        let mut sentences: Vec<_> = listed.map(|one| ("broken", one.message.clone())).collect();
        if self.breaches.len() > MOST_LISTED {
            let rest = self.breaches.len() - MOST_LISTED;
            sentences.push(("broken", format!("and {rest} more; all are marked below")));
        }
        if let Some(way) = &self.improvement {
            let best = self.best_rate;
            sentences.push((
                "broken",
                format!("rule 6: the plan works, but {best} is possible"),
            ));
            sentences.push(("better", describe(way)));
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
