//! What is wrong with the judge's surroundings is never blamed on a program.

use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::{ADD, Running, Space, c, descendants, is_asleep_as, soon};

const DEEP: &str = "volatile char frame[50 << 20]; frame[0] = 1;";

#[test]
fn an_inherited_limit_is_named_and_a_soft_one_is_lifted() {
    let large = "if (!malloc(2L << 30)) abort();";
    for (body, limit) in [(DEEP, "s 8192"), (large, "v 2000000")] {
        let space = Space::sum("time_limit = 20", &format!("{body}{ADD}"));
        space.write(
            "judge.toml",
            "languages.c.build = ['gcc', '-o', '{binary}', '{source}']",
        );
        let under = |flags: &str| space.shell(&format!("ulimit -{flags}{limit}; judge run"));
        under("S").exits(0);
        under("").exits(1).says(&format!("`ulimit -{limit}`"));
    }
    let space = Space::sum("time_limit = 20", &format!("burn(4000); {ADD}"));
    space
        .shell("ulimit -t 2; judge run")
        .exits(3)
        .says("`ulimit -t 2`");
}

#[test]
fn a_limit_that_cannot_be_the_cause_is_not_named() {
    let space = Space::sum("", "return 1;");
    space
        .shell("ulimit -s 8192; judge run")
        .exits(1)
        .never_says("ulimit");
}

/// Starts a judge whose solution waits for the file `go`, and then does `body`.
fn caught_waiting(space: &Space, body: &str) -> Running {
    let go = space.path("go");
    let waits = format!("prctl(PR_SET_NAME, \"waiter\"); await_file({go:?}); {body}");
    space.write("solutions/sum.c", c(&waits));
    let judge = space.start("run --jobs 1");
    soon("the solution", || {
        let family = descendants(judge.0.id());
        family.iter().any(|&pid| is_asleep_as(pid, "waiter"))
    });
    judge
}

/// Gives the exit code of a judge that is suspended for longer than its solution's wall limit.
fn after_suspension(body: &str, answer: String) -> Option<i32> {
    let space = Space::unsolved("time_limit = 1");
    let mut judge = caught_waiting(space.test("1", "", answer), body);
    kill_process(Pid::from_child(&judge.0), Signal::STOP).unwrap();
    space.write("go", "");
    std::thread::sleep(Duration::from_secs(5));
    kill_process(Pid::from_child(&judge.0), Signal::CONT).unwrap();
    judge.0.wait().unwrap().code()
}

#[test]
fn suspending_the_judge_neither_costs_a_solution_time_nor_gives_it_any() {
    let fills_its_pipe = "for (int i = 0; i < 999999; i++) puts(\"ok\");";
    assert_eq!(
        after_suspension(fills_its_pipe, "ok\n".repeat(999_999)),
        Some(0)
    );
    assert_eq!(after_suspension("sleep(4);", String::new()), Some(1));
}

#[test]
fn a_deleted_build_is_a_judge_error() {
    let space = Space::unsolved("time_limit = 20");
    let mut judge = caught_waiting(&space, "return !fopen(argv[0], \"r\");");
    std::fs::remove_dir_all(space.path(".judge")).unwrap();
    space.write("go", "");
    assert_eq!(judge.0.wait().unwrap().code(), Some(3));
    space.wait_for_log("was deleted while it was in use");

    let build = "['sh', '-c', 'rm -r .judge; gcc -o $0 $1', '{binary}', '{source}']";
    let settings = format!("languages.c.build = {build}");
    space.write("judge.toml", settings).run("").runs_get("JE");
}

#[test]
fn waiting_for_a_core_is_not_the_solutions_time() {
    // It gets a ninth of one core, so its 0.25 s take longer than the wall limit of 1.6 s.
    let space = Space::sum("time_limit = 0.3", &format!("burn(250); {ADD}"));
    let script = r#"judge run > /dev/null 2>&1 || true
        core=$(taskset -pc $$ | grep -o '[0-9]*$'); taskset -pc $core $$ > /dev/null
        for n in {1..8}; do setsid timeout 25 sh -c 'while :; do :; done' & load+=($!); done
        trap 'kill ${load[@]}' EXIT
        judge run; judge try sum testdata/sum/1.in"#;
    space
        .shell(script)
        .exits(0)
        .says("the machine is overloaded");
}

#[test]
fn the_supervisors_size_is_not_the_solutions_memory() {
    let space = Space::unsolved("");
    let build = "languages.c.build = ['gcc', '-static', '-o', '{binary}', '{source}']";
    space.write("judge.toml", build);
    for limit in ["1", "2"] {
        let flags = format!("--memory-limit {limit}");
        space
            .write("solutions/sum.c", c(ADD))
            .run(&flags)
            .tests_get("AC");
        space.write("solutions/sum.c", c(&format!("touch(4); {ADD}")));
        space.run(&flags).tests_get("MLE");
    }
}

#[test]
fn a_limit_too_low_for_the_runtime_is_named() {
    let space = Space::unsolved("memory_limit = 2");
    space.write("solutions/sum.sh", "echo 3");
    space
        .run("")
        .tests_get("MLE")
        .says("too low for the language");
}
