//! A Kattis package's submissions are held to what the package demands of them.

use crate::harness::{CURRENT, LEGACY, Space, c};

const TESTS: [(&str, &str); 3] = [("sample/1", "1"), ("secret/a/1", "2"), ("secret/b/1", "3")];
/// Wrong on the second test, and crashes on the third.
const MIXED: &str = "read -r n; ((n == 3)) && exit 1; echo 1";

#[test]
fn each_version_has_its_own_table_over_every_test() {
    for (manifest, folder, code) in [
        (LEGACY, "run_time_error", 0),
        (CURRENT, "run_time_error", 1),
        (LEGACY, "wrong_answer", 1),
        (CURRENT, "rejected", 0),
        (CURRENT, "brute_force", 1),
    ] {
        let file = format!("submissions/{folder}/mixed.sh");
        let space = Space::imported(manifest, &TESTS, &[(&file, MIXED)]);
        space.judge("verify").exits(code).says("mixed.sh");
    }
}

#[test]
fn every_entry_that_matches_must_hold() {
    for (entries, code, words) in [
        (
            "wrong_answer: {permitted: [AC, WA, RTE]}",
            0,
            "WA on secret/a/1",
        ),
        (
            "wrong_answer/*: {permitted: [AC, WA, RTE]}",
            1,
            "only AC or WA but",
        ),
        ("'*/{mixed,b}.sh': {required: [TLE]}", 1, "should get TLE"),
        (
            "'*.sh': {required: [TLE]}\nwrong_answer: {permitted: []}",
            0,
            "0 faults",
        ),
        (
            "accepted: {secret/b: {required: [WA]}}",
            1,
            "WA on secret/b/* but passes",
        ),
        (
            "'*': {'s*/a': {permitted: [AC]}}",
            1,
            "only AC on secret/a/* but",
        ),
        (
            "accepted: {'secret/{ x, }a': {required: [WA]}}",
            1,
            "WA on secret/a/* but",
        ),
        (
            "accepted: {secret/z: {required: [AC]}}",
            1,
            "has a rule that matches no test",
        ),
        (
            "accepted: {message: hello}",
            1,
            "should get the checker message \"hello\"",
        ),
    ] {
        let files = [
            ("submissions/wrong_answer/mixed.sh", MIXED),
            ("submissions/submissions.yaml", entries),
        ];
        let space = Space::imported(CURRENT, &TESTS, &files);
        space.judge("verify").exits(code).says(words);
    }
}

#[test]
fn scores_are_checked_for_the_whole_and_for_a_group() {
    let entries = "accepted: {score: 100, secret/a: {score: [40, 50]}}";
    let space = Space::imported(
        &format!("{CURRENT}type: scoring"),
        &TESTS,
        &[
            ("data/secret/a/test_group.yaml", "max_score: 30"),
            ("data/secret/b/test_group.yaml", "max_score: 70"),
            ("submissions/submissions.yaml", entries),
        ],
    );
    let audit = space.judge("verify").exits(1).says("1 fault,");
    audit.says("should score 40 to 50 in secret/a but scores 30");
}

#[test]
fn partial_acceptance_is_acceptance_short_of_the_best_score() {
    let settings = "on_reject: continue\ngrader_flags: accept_if_any_accepted\nrange: 0 3";
    let space = Space::imported(
        &format!("{LEGACY}type: scoring"),
        &TESTS,
        &[
            ("data/testdata.yaml", settings),
            ("submissions/partially_accepted/some.sh", MIXED),
            ("submissions/partially_accepted/none.sh", "echo 0"),
            ("submissions/partially_accepted/all.sh", "cat"),
        ],
    );
    let audit = space.judge("verify").exits(1).says("2 faults");
    audit
        .says("none.sh should be accepted")
        .says("all.sh should not score 3");
}

#[test]
fn a_submission_has_the_language_entry_point_and_results_that_it_is_given() {
    let entries = "accepted/odd.py: {language: bash}\naccepted/two: {entrypoint: start.sh}";
    let files = [
        ("submissions/submissions.yaml", entries),
        ("submissions/accepted/odd.py", "cat -"),
        ("submissions/accepted/two/main.sh", "echo 0"),
        ("submissions/accepted/two/start.sh", "cat"),
        (
            "submissions/mixed/tagged.sh",
            "exit 1 # @EXPECTED_RESULTS@: TIMELIMIT, RUN-ERROR",
        ),
    ];
    let space = Space::imported(CURRENT, &TESTS, &files);
    space.judge("verify").exits(0).says("TLE or RE or MLE");
}

#[test]
fn the_time_limit_leaves_room_for_each_submission_that_counts() {
    let slow_and_wrong = c("while (clock() < CLOCKS_PER_SEC * 0.55) {}");
    for (entries, limit) in [
        ("", "the time limit is 20 s"),
        (
            "wrong_answer: {use_for_time_limit: false}",
            "the time limit is 10 s",
        ),
    ] {
        let manifest = "problem_format_version: 2025-09\n\
            limits: {time_resolution: 10, time_multipliers: {ac_to_time_limit: 20}}";
        let files = [
            ("submissions/wrong_answer/slow.c", slow_and_wrong.as_str()),
            ("submissions/submissions.yaml", entries),
        ];
        let space = Space::with_package(manifest, &TESTS[..1], &files);
        space.judge("import p").exits(0).says(limit);
    }
}
