//! The machine fails, or the judge is killed, and nothing is lost or wrongly judged.

use std::process::Stdio;
use std::time::Duration;

use rustix::process::{Pid, Signal, geteuid, kill_process};

use crate::harness::{ADD, ECHO, Running, Sleeper, Space, c, soon};

#[test]
fn a_write_that_fails_leaves_no_half_test_and_no_wrong_verdict() {
    let space = Space::sum("time_limit = 20", ECHO);
    space.test("1", "1\n".repeat(99_999), "1 ".repeat(99_999));
    space.judge("run").exits(0);
    space
        .shell("ulimit -f 50; judge add sum --input testdata/sum/1.in")
        .exits(3)
        .says("ulimit -f");
    space
        .shell("ulimit -f 50; judge run")
        .exits(3)
        .says("ulimit -f");
    space
        .shell("judge run > /dev/full")
        .exits(3)
        .says("free some disk space");
    assert_eq!(space.names_in("testdata/sum"), ["1.ans", "1.in"]);
}

#[test]
#[ignore = "needs user namespaces, for a small disk of its own"]
fn a_full_disk_loses_nothing() {
    let space = Space::sum("time_limit = 20", ECHO);
    space.test("1", "1\n".repeat(400_000), "1 ".repeat(400_000));
    let script = "mount -t tmpfs -o size=2m small disk
        cp -r judge.toml problems solutions testdata disk
        cd disk
        judge run
        judge add sum --input testdata/sum/1.in || ls testdata/sum
        TMPDIR=$PWD judge run";
    space.write("script", script);
    let outcome = space.shell("mkdir disk; unshare --map-root-user --mount bash -e script");
    outcome
        .exits(3)
        .says("free some disk space")
        .says("\n1.ans\n1.in\n  JE");
}

#[test]
fn a_read_only_workspace_can_be_judged() {
    // Root can write anywhere.
    let user = if geteuid().is_root() {
        "setpriv --reuid 65534 --regid 65534 --clear-groups"
    } else {
        ""
    };
    let script = format!(
        r#"mkdir own; mv judge.toml problems solutions testdata own
        cp "$(command -v judge)" .; mkdir -m 777 tmp; chmod 755 .
        chmod -R a=rX own; trap 'chmod -R u+w .' EXIT
        export TMPDIR=$PWD/tmp PATH=/usr/bin:/bin; cd own
        {user} ../judge run
        echo 2 2 | {user} ../judge add sum"#
    );
    let space = Space::sum("", ADD);
    space
        .shell(&script)
        .exits(2)
        .says("1 of 1 problem accepted")
        .says("check the permissions");
}

#[test]
fn few_open_files_or_a_closed_stdout_change_no_verdict() {
    let space = Space::sum("", ADD);
    for number in 2..40 {
        space.test(&number.to_string(), "1 1", "2");
    }
    space.shell("ulimit -n 48; judge run --jobs 30").exits(0);
    space
        .shell("set -o pipefail; judge run -v | true")
        .exits(0)
        .never_says("error");
}

#[test]
fn running_out_of_descriptors_is_the_machines_fault() {
    let space = Space::sum("", ADD);
    for most in 4..40 {
        // Every other run has to build.
        space.write("solutions/sum.c", c(ADD) + &"\n".repeat(most / 2));
        let outcome = space.shell(&format!("ulimit -n {most}; judge run"));
        if outcome.code != Some(0) {
            outcome.exits(3).says("ulimit -n");
        }
    }
}

#[test]
fn a_test_deleted_during_a_run_is_not_the_solutions_fault() {
    let space = Space::unsolved("");
    let mut sleeper = Sleeper::start(space.test("2", "1 1", "2"));
    std::fs::remove_file(space.path("testdata/sum/2.in")).unwrap();
    space.write("go", "");
    assert_eq!(sleeper.judge.0.wait().unwrap().code(), Some(3));
    space.wait_for_log("cannot read testdata/sum/2.in");
}

#[test]
fn a_supervisor_that_dies_is_replaced_and_leaves_nothing_running() {
    let space = Space::unsolved("");
    let mut sleeper = Sleeper::start(&space);
    let supervisor = Pid::from_raw(sleeper.supervisor as i32).unwrap();
    kill_process(supervisor, Signal::KILL).unwrap();
    sleeper.assert_is_killed();
    space.write("go", "");
    assert!(
        sleeper.judge.0.wait().unwrap().success(),
        "{}",
        space.read(".log")
    );
}

#[test]
fn judges_share_a_workspace() {
    let space = Space::sum("", ADD);
    let script =
        "for n in 1 2 3 4; do { echo $n 1 | judge add sum && judge run; } & pids+=($!); done
        for pid in ${pids[@]}; do wait $pid; done";
    space.shell(script).exits(0);
    space.run("").tests_get("AC AC AC AC AC");
}

/// Where each kill lands depends on the machine, but every landing must be harmless.
#[test]
fn a_kill_at_any_moment_leaves_whole_tests_and_no_litter() {
    let space = Space::sum(
        "[[generate]]\nname = \"made\"\nprogram = \"make.sh\"\ncount = 4",
        ADD,
    );
    space
        .write_all("pack", &[("1.in", "1 1"), ("1.out", "2")])
        .write("tmp/.keep", "");
    for round in 0..36 {
        space.write("problems/sum/make.sh", format!("echo $1 {round}"));
        space.write("new", format!("{round} 5"));
        let mut command = match round % 3 {
            0 => space.command("add sum --input new --name 1 --force"),
            1 => space.command("gen"),
            _ => space.command(&format!("import pack --id p{round}")),
        };
        command
            .env("TMPDIR", space.path("tmp"))
            .stdout(Stdio::null());
        let judge = Running(command.spawn().unwrap());
        std::thread::sleep(Duration::from_millis(4 * round));
        drop(judge);
        space.judge("run --solution solutions/sum.c").exits(0);
    }
    assert!(!space.path(".judge/staging").exists());
    soon("the temporary files to go", || {
        space.names_in("tmp") == [".keep"]
    });
}
