//! `judge verify`.

use crate::authoring::with_tools;
use crate::harness::{ADD, Space, c};

#[test]
fn faults_in_tests_are_found() {
    let space = with_tools();
    space
        .judge("verify")
        .exits(1)
        .says("random-1: it has not been generated");
    space.judge("gen").exits(0);
    space.test("twin", "1 2", "3");
    space
        .judge("verify")
        .exits(0)
        .says("twin is a duplicate of 1")
        .says("the time limit is");
    space.test("random-2", "5000 1", "5001");
    let outcome = space.judge("verify").exits(1);
    outcome
        .says("invalid: over 1000")
        .says("differs from what its generator makes");
}

#[test]
fn a_solution_with_another_verdict_than_expected_is_a_fault() {
    let space = Space::sum(
        r#"solution = [{ path = "three.sh", expect = "WA" }, { path = "a.zz" }]"#,
        ADD,
    );
    space.write_all("problems/sum", &[("three.sh", "echo 3"), ("a.zz", "")]);
    space
        .judge("verify")
        .exits(1)
        .says("the tests are weak")
        .says("a.zz was skipped");
    space.write("problems/sum/three.sh", "exit 1");
    space
        .judge("verify")
        .exits(1)
        .says("should get WA but gets RE on test 1");
}

#[test]
fn a_thin_margin_is_warned_of() {
    let space = Space::sum("time_limit = 2", &format!("burn(1050); {ADD}"));
    space.judge("verify").exits(0).says("margin is thin");
}

#[test]
fn faults_in_a_checker_are_found() {
    let settings = r#"checker = { kind = "testlib", program = "check.c" }
        output = [{ test = "1", text = "4", expect = "WA" }]"#;
    let read = r#"FILE *output = fopen(argv[2], "r");
        long got = 0;
        int is_missing = fscanf(output, "%ld", &got) != 1;
        int has_more = fscanf(output, " %*c") != EOF;"#;
    for (decision, code, finding) in [
        (
            "return is_missing || has_more || labs(got) != 3;",
            0,
            "accepted: token 1 negated",
        ),
        ("return 0;", 1, "the checker accepts empty output"),
        (
            "return got != 3;",
            1,
            "accepts the answer with a trailing token",
        ),
        (
            "if (got < 0) abort(); return has_more || got != 3;",
            1,
            "died of SIGABRT",
        ),
        ("return 1;", 1, "the checker refuses the answer"),
        (
            "return is_missing || has_more;",
            1,
            "[[output]] 1 for test 1 should get WA",
        ),
    ] {
        let space = Space::sum(settings, ADD);
        space.write("problems/sum/check.c", c(&format!("{read}{decision}")));
        space.judge("verify --mutants").exits(code).says(finding);
    }
}

#[test]
fn it_says_which_time_limits_separate_the_accepted_from_the_slow() {
    let listed = "time_limit = 0.2\n[[solution]]\npath = 'slow.c'\nexpect = 'TLE'";
    let space = Space::sum(listed, ADD);
    space.write(
        "problems/sum/slow.c",
        c("while (clock() < CLOCKS_PER_SEC * 5) {}"),
    );
    let audit = space.judge("verify").exits(0);
    audit
        .says("to over 0.400 s separate")
        .says("the quickest is problems/sum/slow.c");
}

#[test]
fn it_names_each_bound_of_a_format_that_no_test_reaches() {
    let space = Space::sum("validator = 'in.format'", ADD);
    space.write(
        "problems/sum/in.format",
        "apples:1..1000 pears:0..apples+1\n",
    );
    space.test("2", "5 1\n", "6\n");
    let audit = space.judge("verify").exits(0).says("2 warnings");
    audit
        .says("no test has apples at its upper bound, 1000")
        .says("no test has pears at its lower bound, 0");
}

#[test]
fn a_broken_toolchain_is_no_fault_of_the_problem() {
    let space = Space::sum("validator = 'valid.sh'", ADD);
    space
        .write("problems/sum/valid.sh", "exit 0")
        .write("opt/bin/bash", "#!/bin/sh\ntest $1 = -n");
    space
        .shell("chmod +x opt/bin/bash; PATH=$PWD/opt/bin:$PATH judge verify")
        .exits(3)
        .says("shell does not work here");
}
