//! The two promises: what a release offered still works, and what it stored still opens.
//!
//! `tests/data/released` has a folder for each release, named by its commit: a workspace and
//! reports that it wrote, and a record of its flags, its keys and its results.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::harness::{Outcome, Space, repository};

/// Each release's folder, and its record.
fn releases() -> Vec<(PathBuf, Value)> {
    let mut releases = Vec::new();
    for entry in repository()
        .join("judge/tests/data/released")
        .read_dir()
        .unwrap()
    {
        let folder = entry.unwrap().path();
        let record = std::fs::read(folder.join("record.json")).unwrap();
        releases.push((folder, serde_json::from_slice(&record).unwrap()));
    }
    assert!(!releases.is_empty());
    releases
}

fn words(list: &Value) -> Vec<&str> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|word| word.as_str().unwrap())
        .collect()
}

/// The exit code, and each run's problem, verdict, score and tests.
fn outline(outcome: &Outcome) -> Value {
    let mut runs = Vec::new();
    for run in outcome.json()["runs"].as_array().unwrap() {
        let tests = run["tests"].as_array().unwrap().iter();
        let tests: Vec<Value> = tests
            .map(|test| json!([test["name"], test["verdict"]]))
            .collect();
        runs.push(json!([run["problem"], run["verdict"], run["score"], tests]));
    }
    json!([outcome.code, runs])
}

/// Every property's name, at any depth of a JSON Schema.
fn keys_in(schema: &Value) -> BTreeSet<&str> {
    let mut keys = BTreeSet::new();
    if let Some(properties) = schema["properties"].as_object() {
        keys.extend(properties.keys().map(String::as_str));
    }
    match schema {
        Value::Array(items) => keys.extend(items.iter().flat_map(keys_in)),
        Value::Object(fields) => keys.extend(fields.values().flat_map(keys_in)),
        _ => {}
    }
    keys
}

#[test]
fn every_flag_is_still_there() {
    for (_, record) in releases() {
        for (command, flags) in record["flags"].as_object().unwrap() {
            let help = Space::bare()
                .judge(&format!("{command} --help"))
                .exits(0)
                .stdout;
            let offered: Vec<&str> = help.split([' ', ',', '\n']).collect();
            for flag in words(flags) {
                assert!(offered.contains(&flag), "{command} {flag}");
            }
        }
    }
}

#[test]
fn every_key_is_still_there() {
    for (_, record) in releases() {
        for (format, keys) in record["keys"].as_object().unwrap() {
            let schema = Space::bare().judge(&format!("schema {format}")).json();
            for key in words(keys) {
                assert!(keys_in(&schema).contains(key), "{format} {key}");
            }
        }
    }
}

#[test]
#[ignore = "needs Python"]
fn a_stored_workspace_is_judged_as_before_and_left_as_it_is() {
    for (folder, record) in releases() {
        let stored = folder.join("workspace");
        let space = Space::bare();
        space.shell(&format!("cp -r {stored:?}/. .")).exits(0);
        for run in record["runs"].as_array().unwrap() {
            let line = shlex::try_join(words(&run["command"])).unwrap();
            assert_eq!(
                outline(&space.judge(&format!("{line} --format json"))),
                run["outline"]
            );
        }
        space
            .shell(&format!(
                "judge verify; judge gen; diff -r -x .judge -x .cache {stored:?} ."
            ))
            .exits(0);
    }
}

#[test]
fn stored_shards_still_merge() {
    for (folder, record) in releases() {
        let merged = Space::bare().shell(&format!(
            "judge report {folder:?}/shard-*.json --format json"
        ));
        assert_eq!(outline(&merged), record["runs"][1]["outline"]);
    }
}

#[test]
fn a_stored_batch_is_found_to_be_finished() {
    let stored = repository().join("judge/tests/data/released/a67cf78");
    let script = format!(
        "cp -r {stored:?}/workspace/. {stored:?}/results.jsonl .; chmod -R u+w .
        judge batch samples.jsonl --problems rows.jsonl --output results.jsonl
        cmp results.jsonl {stored:?}/results.jsonl"
    );
    Space::bare().shell(&script).exits(0);
}

#[test]
#[ignore = "needs git, and the project's history"]
fn old_solvers_and_tools_build_against_todays_libraries() {
    for (folder, _) in releases() {
        let (commit, today) = (folder.file_name().unwrap(), repository());
        let script = format!(
            "git -C {today:?} archive {commit:?} | tar x
            for library in judge/kit/src solutions/flow/src; do
                rm -r $library; cp -r {today:?}/$library $library
            done
            cargo check --quiet --workspace --exclude judge"
        );
        Space::bare().shell(&script).exits(0);
    }
}
