//! What the visualizer says of a plan.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// `name` keeps the files of one test from those of another.
fn picture(name: &str, input: &str, output: &str) -> String {
    let place = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let files = ["in", "out"].map(|ending| place.with_extension(ending));
    fs::write(&files[0], input).unwrap();
    fs::write(&files[1], output).unwrap();
    let visualizer = env!("CARGO_BIN_EXE_acm-computer-factory-visualizer");
    let drawn = Command::new(visualizer).args(files).output().unwrap();
    assert!(drawn.status.success());
    String::from_utf8(drawn.stdout).unwrap()
}

#[test]
fn only_a_right_plan_is_called_right_and_any_other_has_red_words() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("outputs.json")).unwrap();
    for case in cases {
        let input = case["input"].as_str().unwrap();
        for output in case["outputs"].as_array().unwrap() {
            let svg = picture("known", input, output["output"].as_str().unwrap());
            let is_right = output["breaks"].is_null();
            assert_eq!(svg.contains("breaks no rule"), is_right, "{output}");
            assert_eq!(svg.contains("<text class='broken'"), !is_right, "{output}");
        }
    }
}

#[test]
fn a_plan_that_connects_all_machines_has_their_rates_but_no_arcs() {
    let input = format!("1 50\n{}", "100 2 1\n".repeat(50));
    let mut output = "0 2500\n".to_owned();
    for from in 1..=50 {
        for to in 1..=50 {
            output += &format!("{from} {to} 1\n");
        }
    }
    let svg = picture("dense", &input, &output);
    assert_eq!(svg.matches(">to ").count(), 2500);
    assert!(!svg.contains("<path"));
}
