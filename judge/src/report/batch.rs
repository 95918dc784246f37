//! The one-line summary of a batch's results.

use super::units::counted;
use crate::batch::{BatchSummary, Tally};

/// Such as "10 submissions to 2 problems: 2 AC, 8 WA; pass@1 0.2000".
pub fn overview(tally: &Tally, summary: &BatchSummary) -> String {
    let mut parts = vec![format!(
        "{} to {}",
        counted(summary.submissions, "submission"),
        counted(summary.problems, "problem")
    )];
    let counts = tally
        .verdicts
        .iter()
        .map(|(verdict, count)| format!("{count} {verdict}"));
    if !tally.verdicts.is_empty() {
        parts[0] += &format!(": {}", Vec::from_iter(counts).join(", "));
    }
    for (k, chance) in &summary.pass_at {
        parts.push(format!("pass@{k} {chance:.4}"));
    }
    if tally.refused > 0 {
        parts.push(format!(
            "{} could not be judged",
            counted(tally.refused, "line")
        ));
    }
    parts.join("; ") + "\n"
}
