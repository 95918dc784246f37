//! Turns a `[[group]]` into a subtask.

use super::tables::GroupTable;
use super::values::{is_amount, patterns};
use crate::error::{Result, suggest};
use crate::workspace::group::{Group, GroupRules, Scoring};
use crate::workspace::toml_file::TomlLocation;

pub fn group(table: GroupTable, earlier: &[Group], place: &TomlLocation) -> Result<Group> {
    if earlier.iter().any(|other| other.name == table.name) {
        let fault = "an earlier group has this name; pick another";
        return Err(place.key("name").error(fault));
    }
    check_numbers(&table, place)?;
    check_are_earlier(&table.depends_on, earlier, &place.key("depends_on"))?;
    check_are_earlier(&table.includes, earlier, &place.key("includes"))?;

    let rules = GroupRules {
        includes: table.includes,
        test_points: table.test_points,
        failed_test_points: table.failed_test_points,
        accepted_if: table.accepted_if,
        stops_at_failure: table.stops_at_failure,
        only_last: table.only_last,
        least_score: table.least_score,
        most_score: table.most_score,
    };
    if matches!(table.scoring, Scoring::All | Scoring::Each) && !rules.are_usual() {
        let fault = "this group has keys that need another `scoring`, such as \"sum\"";
        return Err(place.key("scoring").error(fault));
    }
    Ok(Group {
        name: table.name,
        points: table.points,
        tests: patterns(&table.tests, place)?,
        depends_on: table.depends_on,
        scoring: table.scoring,
        rules,
    })
}

fn check_numbers(table: &GroupTable, place: &TomlLocation) -> Result<()> {
    if !is_amount(table.points) {
        return Err(place.key("points").error("points are a number from 0 up"));
    }
    for (key, number) in [
        ("test_points", table.test_points),
        ("failed_test_points", Some(table.failed_test_points)),
        ("least_score", table.least_score),
        ("most_score", table.most_score),
    ] {
        if number.is_some_and(|number| !number.is_finite()) {
            return Err(place.key(key).error("give a finite number, or remove this"));
        }
    }
    Ok(())
}

pub fn check_are_earlier(names: &[String], earlier: &[Group], place: &TomlLocation) -> Result<()> {
    let known: Vec<&str> = earlier.iter().map(|group| group.name.as_str()).collect();
    match names.iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) => {
            let hint = suggest(name, known);
            Err(place.error(format!("no earlier group is named `{name}`; {hint}")))
        }
        None => Ok(()),
    }
}
