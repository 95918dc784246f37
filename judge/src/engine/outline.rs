//! Lays out the runs of a plan before any test has been judged.

use super::plan::{Entry, Plan};
use super::results::{GroupResult, Run, TestResult};
use crate::workspace::{Group, Origin, Site, Test, Verdict, Workspace};

/// The part of a plan that this judge is to do.
pub struct Outline {
    /// One for each entry, with every test still skipped.
    pub runs: Vec<Run>,
    /// For each run, the index among its entry's tests of each of its results.
    pub test_indices: Vec<Vec<usize>>,
    /// How many (solution, test) jobs the plan has, over all shards.
    pub jobs: usize,
}

pub fn outline(plan: &Plan, workspace: &Workspace) -> Outline {
    let mut outline = Outline {
        runs: Vec::new(),
        test_indices: Vec::new(),
        jobs: 0,
    };
    for entry in &plan.entries {
        let mut indices = Vec::new();
        for (index, test) in entry.tests.iter().enumerate() {
            if !plan.includes(test) {
                continue;
            }
            if plan.shard.is_none_or(|shard| shard.owns(outline.jobs)) {
                indices.push(index);
            }
            outline.jobs += 1;
        }
        outline.runs.push(skipped_run(entry, &indices, workspace));
        outline.test_indices.push(indices);
    }
    outline
}

pub fn skipped_run(entry: &Entry, indices: &[usize], workspace: &Workspace) -> Run {
    let problem = &entry.problem;
    let groups = &problem.spec.groups;
    Run {
        tests: indices
            .iter()
            .map(|&index| skipped_test(&entry.tests[index], groups))
            .collect(),
        main: entry.is_main,
        loose: matches!(problem.origin, Origin::Loose { .. }),
        untrusted: entry.class.is_some() || workspace.distrusts_solutions(),
        limits: Some(problem.limits.into()),
        site: (problem.site != Site::Generic).then_some(problem.site),
        groups: groups
            .iter()
            .map(|group| skipped_group(group, &entry.tests))
            .collect(),
        ..Run::new(&problem.id, &workspace.label(&entry.solution.path))
    }
}

fn skipped_test(test: &Test, groups: &[Group]) -> TestResult {
    let own_groups = groups
        .iter()
        .filter(|group| group.tests.matches(&test.name));
    TestResult {
        groups: own_groups.map(|group| group.name.clone()).collect(),
        ..TestResult::skipped(&test.name)
    }
}

fn skipped_group(group: &Group, tests: &[Test]) -> GroupResult {
    GroupResult {
        name: group.name.clone(),
        verdict: Verdict::Skipped,
        earned: 0.0,
        points: group.points,
        scoring: group.scoring,
        size: tests
            .iter()
            .filter(|test| group.tests.matches(&test.name))
            .count(),
        depends_on: group.depends_on.clone(),
        rules: group.rules.clone(),
        stopped_at: None,
    }
}
