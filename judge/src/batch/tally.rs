//! Adds up a batch's results, and estimates pass@k: the chance that at least one of k submissions
//! to a problem is accepted.

use std::collections::BTreeMap;

use serde::Serialize;

use super::result_line::ResultLine;
use super::submission::id_of;
use crate::engine::SCHEMA;
use crate::workspace::Verdict;

/// Running counts of a batch's results.
#[derive(Default)]
pub struct Tally {
    pub verdicts: BTreeMap<Verdict, usize>,
    /// The number of lines that could not be judged. No other count includes them.
    pub refused: usize,
    problems: BTreeMap<String, ProblemCounts>,
}

/// The submissions to one problem.
#[derive(Default, Clone, Copy)]
struct ProblemCounts {
    all: usize,
    accepted: usize,
}

/// The format of `--summary`.
#[derive(Serialize)]
pub struct BatchSummary {
    schema: u32,
    pub problems: usize,
    pub submissions: usize,
    pub pass_at: BTreeMap<usize, f64>,
    verdicts: BTreeMap<Verdict, usize>,
    errors: usize,
}

impl Tally {
    pub(super) fn add(&mut self, record: &ResultLine) {
        let ResultLine::Judged {
            problem, verdict, ..
        } = record
        else {
            self.refused += 1;
            return;
        };
        *self.verdicts.entry(*verdict).or_default() += 1;
        let samples = self
            .problems
            .entry(id_of(problem).unwrap_or_default())
            .or_default();
        samples.all += 1;
        samples.accepted += usize::from(*verdict == Verdict::Accepted);
    }

    /// The summary, with pass@k for each of `ks` that can be estimated.
    pub fn summary(&self, ks: &[usize]) -> BatchSummary {
        let mut pass_at = BTreeMap::new();
        for &k in ks.iter().filter(|&&k| self.why_no_estimate(k).is_none()) {
            let sum: f64 = self.problems.values().map(|one| one.pass_at(k)).sum();
            pass_at.insert(k, sum / self.problems.len() as f64);
        }
        BatchSummary {
            schema: SCHEMA,
            problems: self.problems.len(),
            submissions: self.verdicts.values().sum(),
            pass_at,
            verdicts: self.verdicts.clone(),
            errors: self.refused,
        }
    }

    pub fn why_no_estimate(&self, k: usize) -> Option<String> {
        match self.problems.iter().min_by_key(|(_, samples)| samples.all) {
            None => Some("nothing was judged".into()),
            Some((id, samples)) if samples.all < k => Some(format!(
                "it needs {k} submissions to each problem, and `{id}` has {}",
                samples.all
            )),
            Some(_) => None,
        }
    }
}

impl ProblemCounts {
    /// The chance that k submissions, drawn without replacement, are not all failures. It is
    /// computed as a product, which cannot overflow. `k` must be at most `all`.
    fn pass_at(self, k: usize) -> f64 {
        let failed = self.all - self.accepted;
        let fails_too = |drawn| failed.saturating_sub(drawn) as f64 / (self.all - drawn) as f64;
        if k == 1 {
            // Subtracting from 1 would turn 0.2 into 0.19999999999999996.
            return self.accepted as f64 / self.all as f64;
        }
        1.0 - (0..k).map(fails_too).product::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pass_at_k_is_the_share_of_all_choices_that_have_an_accepted_one() {
        let all = 7;
        for accepted in 0..=all {
            for k in 1..=all {
                let choices = (0..1u32 << all).filter(|set| set.count_ones() as usize == k);
                let good = choices.clone().filter(|set| set % (1 << accepted) != 0);
                let share = good.count() as f64 / choices.count() as f64;
                assert!((ProblemCounts { all, accepted }.pass_at(k) - share).abs() < 1e-12);
            }
        }
    }
}
