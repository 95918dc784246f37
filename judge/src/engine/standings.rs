//! Ranks solutions, and adds up each author's points over all problems.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::results::{Report, Run, SCHEMA, Standing, Unjudged};
use super::score::rounded;
use crate::paths::stem_of;
use crate::workspace::Verdict;

const POINTS_WITHOUT_GROUPS: f64 = 100.0;

/// Builds a report from runs that are already scored.
pub fn report_of(mut runs: Vec<Run>, unjudged: Vec<Unjudged>) -> Report {
    let problems = runs
        .iter()
        .map(|run| &run.problem)
        .collect::<HashSet<_>>()
        .len();
    let has_rivals = runs.len() > problems;
    rank(&mut runs, has_rivals);
    let totals = if has_rivals && problems > 1 {
        totals(&runs)
    } else {
        Vec::new()
    };
    Report {
        schema: SCHEMA,
        runs,
        totals,
        unjudged,
        shard: None,
    }
}

/// Ranks the solutions of each problem. Equal solutions get the same rank.
fn rank(runs: &mut [Run], has_rivals: bool) {
    let mut ranking_scores: HashMap<String, Vec<f64>> = HashMap::new();
    for run in runs.iter() {
        ranking_scores
            .entry(run.problem.clone())
            .or_default()
            .push(ranking_score(run));
    }
    for run in runs {
        let better = ranking_scores[&run.problem]
            .iter()
            .filter(|&&other| other > ranking_score(run));
        run.rank = has_rivals.then_some(better.count() + 1);
    }
}

/// What runs are ranked by: the score, or without groups the number of tests passed.
fn ranking_score(run: &Run) -> f64 {
    run.score.unwrap_or(run.count(Verdict::Accepted) as f64)
}

fn totals(runs: &[Run]) -> Vec<Standing> {
    let mut totals: Vec<Standing> = Vec::new();
    for run in runs {
        let author = author_of(run);
        let points = match run.score {
            Some(score) => score,
            None if run.verdict == Verdict::Accepted => POINTS_WITHOUT_GROUPS,
            None => 0.0,
        };
        match totals.iter_mut().find(|standing| standing.author == author) {
            Some(standing) => standing.total = rounded(standing.total + points),
            None => totals.push(Standing {
                author: author.into(),
                total: points,
            }),
        }
    }
    totals.sort_by(|a, b| b.total.total_cmp(&a.total));
    totals
}

/// The student's folder for `STUDENT/PROBLEM.ext`, and otherwise the solution itself.
pub fn author_of(run: &Run) -> &str {
    match run.solution.rsplit_once('/') {
        Some((folder, file)) if stem_of(Path::new(file)) == run.problem => folder,
        _ => &run.solution,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_students_problems_are_added_up_and_equals_share_a_rank() {
        let run = |problem: &str, author: &str, verdict, score| Run {
            verdict,
            score,
            ..Run::new(problem, &format!("class/{author}/{problem}.c"))
        };
        let runs = vec![
            run("a", "ann", Verdict::WrongAnswer, Some(30.0)),
            run("a", "bob", Verdict::WrongAnswer, Some(70.0)),
            run("a", "eve", Verdict::WrongAnswer, Some(70.0)),
            run("b", "ann", Verdict::Accepted, None),
            run("b", "bob", Verdict::TimeLimit, None),
        ];
        let report = report_of(runs, Vec::new());
        let totals: Vec<_> = report
            .totals
            .iter()
            .map(|one| (one.author.as_str(), one.total))
            .collect();
        assert_eq!(
            totals,
            [
                ("class/ann", 130.0),
                ("class/bob", 70.0),
                ("class/eve", 70.0)
            ]
        );
        let ranks: Vec<_> = report.runs[..3].iter().flat_map(|run| run.rank).collect();
        assert_eq!(ranks, [3, 1, 1]);
    }
}
