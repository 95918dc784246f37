//! A class's table: a row for each author, and a column for each problem.

use serde_json::{Value, json};

use super::grid::Anchor;
use crate::engine::{Run, Standing, author_of};
use crate::report::style::safe_line;
use crate::workspace::Verdict;

/// The table's data. Null unless the report has totals.
pub fn class_table(totals: &[Standing], by_problem: &[Vec<&Run>]) -> Value {
    if totals.is_empty() {
        return Value::Null;
    }
    let mut rows = Vec::new();
    for standing in totals {
        let problems = by_problem.iter().enumerate();
        let cells = problems.map(|(number, runs)| cell(&standing.author, number, runs));
        rows.push(json!({
            "author": safe_line(&standing.author),
            "total": standing.total.to_string(),
            "cells": Vec::from_iter(cells),
        }));
    }
    let problems = by_problem.iter().map(|runs| safe_line(&runs[0].problem));
    json!({ "problems": Vec::from_iter(problems), "rows": rows })
}

fn cell(author: &str, problem: usize, runs: &[&Run]) -> Value {
    let Some(place) = runs.iter().position(|run| author_of(run) == author) else {
        return Value::Null;
    };
    let run = runs[place];
    let figure = match run.score {
        Some(score) => score.to_string(),
        None => format!("{}/{}", run.count(Verdict::Accepted), run.tests.len()),
    };
    let anchor = Anchor {
        problem,
        run: place,
    };
    json!({ "verdict": run.verdict, "figure": figure, "anchor": anchor.to_string() })
}
