//! The six problems of this repository.

use std::process::Command;

use crate::harness::{JUDGE, Outcome, Space, manifest, repository};

/// Runs the judge in this repository.
fn judge(line: &str, stdin: &str) -> Outcome {
    let mut command = Command::new(JUDGE);
    command
        .args(shlex::split(line).unwrap())
        .current_dir(repository());
    Outcome::of(&mut command, stdin.as_bytes())
}

#[test]
fn all_six_are_accepted() {
    judge("run", "").exits(0).says("6 of 6 problems accepted");
}

#[test]
fn each_solver_bundles_and_refuses_a_cut_off_input() {
    let space = Space::empty();
    for id in judge("run --test sample-1 --format json", "").each_run("problem") {
        let id = id.as_str().unwrap();
        let bundle = judge(&format!("bundle {id}"), "").exits(0).stdout;
        assert!(bundle.len() < 64 << 10);
        assert_eq!(bundle.contains("mod bottleneck"), id == "optimal-milking");
        space.write("one.rs", bundle);
        space
            .shell(
                "rustc --edition 2018 --emit metadata one.rs\n\
 rustc --edition 2021 -O -D warnings one.rs",
            )
            .exits(0);
        judge(&format!("run {id} --solution {:?}", space.path("one")), "").exits(0);
        let sample = repository().join(format!("testdata/{id}/sample-1.in"));
        let cut_off = space.shell(&format!("head -c 9 {sample:?} | ./one"));
        cut_off.exits(1).says("error: the input ends where");
    }
}

#[test]
fn a_kit_generators_failure_shrinks_to_a_few_tokens() {
    let wrong = "problems/food-festival/attempts/zero_means_cannot.rs";
    let line = format!("stress food-festival --solution {wrong} --seed 1 --format json");
    let outcome = judge(&line, "").exits(1);
    assert_eq!(outcome.json()["failure"]["input"], "1 1\n1\n0\n");
}

#[test]
fn the_factorys_picture_marks_every_broken_rule() {
    let space = Space::bare();
    let line = format!(
        "check acm-computer-factory - --test sample-1 --draw {:?}",
        space.path("plan.svg")
    );
    for (plan, code, marks) in [
        ("25 2 1 3 15 2 3 10", 0, 0),
        // A sentence, an arc and a label.
        ("25 2 1 3 15 2 4 10", 1, 3),
        // A sentence, a box and a label for each of three machines.
        ("32 2 1 3 20 2 3 12", 1, 9),
        ("25 <b>", 1, 1),
    ] {
        judge(&line, plan).exits(code);
        let picture = space.read("plan.svg");
        let document = roxmltree::Document::parse(&picture).unwrap();
        let classes = document
            .descendants()
            .filter_map(|node| node.attribute("class"));
        assert_eq!(classes.filter(|class| *class == "broken").count(), marks);
    }
}

/// Judges a shipped solver on one test of its own, with the factory's checker where that is needed.
fn solve(id: &str, input: &str, answer: &str) -> Outcome {
    let checker = repository().join("problems/acm-computer-factory/checker.rs");
    let settings = match id {
        "acm-computer-factory" => format!("[checker]\nkind = \"testlib\"\nprogram = {checker:?}"),
        _ => String::new(),
    };
    let solver = repository().join("solutions").join(id);
    Space::sum(&settings, "")
        .test("1", input, answer)
        .run(&format!("--solution {solver:?}"))
}

/// The answers in the file were computed with OR-Tools and SciPy.
#[test]
fn each_solver_answers_inputs_past_the_statements_bounds() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../data/loose-cases.json")).unwrap();
    for case in &cases {
        let [id, input, answer] =
            ["problem", "input", "answer"].map(|key| case[key].as_str().unwrap());
        solve(id, input, answer).tests_get("AC");
    }
}

#[test]
fn totals_past_32_bits_are_right() {
    let one_worker = format!(
        "1\n500 1 5000000000\n1000\n{}",
        "10000000 10000000 1 1\n".repeat(500)
    );
    solve("vip-treatment", &one_worker, "Case 1: 10000000000000").tests_get("AC");
    solve("food-festival", "1 1\n8000\n10000\n", "320040000000").tests_get("AC");
}

#[test]
fn each_solver_refuses_more_than_ten_times_a_bound() {
    for (id, input, complaint) in [
        ("optimal-milking", "301 1 1", "machines is 301"),
        ("minimum-cost", "1 1 1 1 1 991", "cost is 991"),
        ("food-festival", "2 1 8000 1", "more than 8000 orders"),
        ("power-network", "1001 0 0 0", "nodes is 1001"),
        ("acm-computer-factory", "101 1", "parts is 101"),
        ("vip-treatment", "1 1 1 0 1001", "pace is 1001"),
    ] {
        solve(id, input, "").tests_get("RE").says(complaint);
    }
}

#[test]
#[ignore = "needs problemtools and BAPCtools, from PyPI"]
fn the_factory_passes_the_formats_own_tools() {
    let space = Space::bare();
    for (version, folder) in [("legacy", "old"), ("2025-09", "new")] {
        let output = space.path(folder);
        judge(
            &format!("export acm-computer-factory --spec {version} --output {output:?}"),
            "",
        )
        .exits(0)
        .never_says("warning");
    }
    let checked = space.shell("verifyproblem old -p config validators data submissions");
    checked.exits(0).says("OK: WA");
    space
        .shell("cd new && bt run --no-bar")
        .exits(0)
        .says("wrong_answer/no_reverse_arcs.rs");
}

#[test]
fn verify_names_a_bound_of_a_kit_validator_that_no_test_reaches() {
    let space = Space::unsolved("validator = 'check'");
    let kit = repository().join("judge/kit");
    let dependency = format!("[dependencies]\njudge-kit = {{ path = {kit:?} }}\n[workspace]");
    let main = r#"fn main() -> std::process::ExitCode {
        judge_kit::validate(|input| input.ints(2, "a term", 1..=50))
    }"#;
    space.write_all(
        "problems/sum/check",
        &[
            ("Cargo.toml", &manifest("check", &dependency)),
            ("src/main.rs", main),
        ],
    );
    space.write("solutions/sum.sh", "echo 3");
    let audit = space.judge("verify").exits(0).says("1 warning");
    audit.says("no test has a term at its upper bound, 50");
}
