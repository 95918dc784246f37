//! Works out a run's verdict and score from the results of its tests.

use super::group_score::score_group;
use super::results::{GroupResult, Run, TestResult};
use crate::workspace::Verdict;

/// Skips all tests after the first whose verdict `stops` the run, however far other jobs had got.
/// Then works out the run's verdict and its score.
pub fn score_run(run: &mut Run, stops: impl Fn(Verdict) -> bool) {
    if let Some(last) = run.tests.iter().position(|test| stops(test.verdict)) {
        for test in &mut run.tests[last + 1..] {
            test.replace(TestResult::skipped(&test.name));
        }
    }
    // With a message, no test could run, and the verdict says why.
    if run.message.is_none() {
        run.verdict = match run.first_failure() {
            Some(test) => test.verdict,
            None if run.count(Verdict::Accepted) > 0 => Verdict::Accepted,
            None => Verdict::Skipped,
        };
    }
    for index in 0..run.groups.len() {
        let outcome = score_group(&run.groups[index], run);
        let group = &mut run.groups[index];
        group.verdict = outcome.verdict;
        group.earned = rounded(outcome.score);
        group.stopped_at = outcome.stopped_at;
    }
    if !run.groups.is_empty() {
        run.score = Some(rounded(run.top_groups().map(|group| group.earned).sum()));
    }
    // A shard has only a part of each group's score.
    let has_all_tests = |group: &GroupResult| {
        run.tests
            .iter()
            .filter(|test| test.groups.contains(&group.name))
            .count()
            == group.size
    };
    if let Some(fault) = run.groups.iter().find_map(score_out_of_range)
        && run.groups.iter().all(has_all_tests)
    {
        run.verdict = Verdict::JudgeError;
        run.message = Some(fault);
    }
}

fn score_out_of_range(group: &GroupResult) -> Option<String> {
    let least = group.rules.least_score.unwrap_or(f64::NEG_INFINITY);
    let most = group.rules.most_score.unwrap_or(f64::INFINITY);
    if group.verdict != Verdict::Accepted || (least..=most).contains(&group.earned) {
        return None;
    }
    Some(format!(
        "group {} scores {}, but its range is from {least} to {most}; \
         correct the checker or the [[group]]",
        group.name, group.earned
    ))
}

/// The score of a solution that passes everything.
pub fn full_score(run: &Run) -> f64 {
    rounded(run.top_groups().map(|group| group.points).sum())
}

/// So that 0.1 and 0.2 make 0.3. Adding zero turns the -0 of an empty sum into 0.
pub fn rounded(points: f64) -> f64 {
    (points * 1e6).round() / 1e6 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::Scoring;

    /// Two groups of 50 points, each with two tests. The second depends on the first.
    fn score(scoring: Scoring, credits: [f64; 4]) -> Option<f64> {
        let mut run = Run::new("sum", "a.c");
        for (name, depends_on) in [("0", vec![]), ("1", vec!["0".into()])] {
            run.groups.push(GroupResult {
                name: name.into(),
                verdict: Verdict::Skipped,
                earned: 0.0,
                points: 50.0,
                scoring,
                size: 2,
                depends_on,
                rules: Default::default(),
                stopped_at: None,
            });
        }
        for (index, credit) in credits.into_iter().enumerate() {
            run.tests.push(TestResult {
                verdict: if credit == 1.0 {
                    Verdict::Accepted
                } else {
                    Verdict::WrongAnswer
                },
                credit: Some(credit),
                groups: vec![(index / 2).to_string()],
                ..TestResult::skipped("test")
            });
        }
        score_run(&mut run, |_| false);
        run.score
    }

    #[test]
    fn a_group_earns_by_its_worst_test_or_by_each_once_those_before_it_pass() {
        assert_eq!(score(Scoring::All, [1.0, 1.0, 1.0, 0.5]), Some(75.0));
        assert_eq!(score(Scoring::Each, [1.0, 1.0, 1.0, 0.5]), Some(87.5));
        assert_eq!(score(Scoring::Each, [1.0, 0.0, 1.0, 1.0]), Some(25.0));
    }
}
