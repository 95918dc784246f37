//! What a program can and cannot reach.

use std::process::Command;

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::{ADD, Running, Sleeper, Space, c};

#[test]
fn nothing_outside_can_be_read_changed_or_reached() {
    let space = Space::unsolved("");
    let bystander = Running(Command::new("sleep").arg("25").spawn().unwrap());
    let pid = bystander.0.id();
    let [answer, source, planted] =
        ["testdata/sum/1.ans", "solutions/sum.c", "planted"].map(|name| space.path(name));
    // The exit code tells which of them worked.
    let body = format!(
        r#"if (open({answer:?}, O_RDONLY) >= 0) return 10;
        if (open({source:?}, O_RDONLY) >= 0) return 11;
        if (creat({planted:?}, 0600) >= 0) return 12;
        if (chmod({answer:?}, 0) >= 0) return 13;
        if (link({answer:?}, "copy") >= 0) return 14;
        if (open("/proc/self/fd/0", O_WRONLY) >= 0) return 15;
        if (open("/proc/{pid}/cmdline", O_RDONLY) >= 0) return 16;
        if (kill({pid}, 0) >= 0) return 17;
        if (socket(AF_INET, SOCK_DGRAM, 0) >= 0) return 18;
        if (socket(AF_UNIX, SOCK_DGRAM, 0) >= 0) return 19;
        if (socketpair(AF_UNIX, SOCK_DGRAM, 0, (int[2]){{0}}) >= 0) return 20;
        if (getenv("SECRET")) return 21;
        {ADD}"#
    );
    space.write("solutions/sum.c", c(&body));
    space
        .shell("export SECRET=1; judge run; JUDGE_LANDLOCK_ABI=3 judge run")
        .exits(0);
    space.write("judge.toml", "sandbox = \"off\"");
    space.judge("run").exits(1).says("exited with code 10");
}

#[test]
fn judge_toml_grants_further_paths() {
    for (file, granted) in [
        ("extra/three", "extra"),
        ("problems/sum/table", "problems/sum/table"),
    ] {
        let space = Space::unsolved("");
        space
            .write(file, "3")
            .write("solutions/sum.sh", format!("cat {:?}", space.path(file)));
        space
            .run("")
            .tests_get("RE")
            .says("`readable` in judge.toml");
        space.write("judge.toml", format!("readable = [\"{granted}\"]"));
        space.run("").tests_get("AC");
    }
}

#[test]
fn each_test_starts_in_an_empty_folder() {
    let space = Space::sum("", &format!(r#"if (mkdir("locked", 0)) return 1; {ADD}"#));
    space
        .test("2", "1 1", "2")
        .run("--jobs 1")
        .tests_get("AC AC");
}

#[test]
fn no_process_outlives_the_judge() {
    for (signal, code) in [
        (Signal::INT, Some(130)),
        (Signal::TERM, Some(130)),
        (Signal::KILL, None),
    ] {
        let space = Space::unsolved("");
        let mut sleeper = Sleeper::start(&space);
        kill_process(Pid::from_child(&sleeper.judge.0), signal).unwrap();
        assert_eq!(sleeper.judge.0.wait().unwrap().code(), code);
        sleeper.assert_is_killed();
    }
}

#[test]
fn a_kernel_that_offers_less_is_warned_of_or_refused() {
    let space = Space::sum("", ADD);
    let without_landlock = |line: &str| space.shell(&format!("JUDGE_LANDLOCK_ABI=0 judge {line}"));
    let warned = without_landlock("run").exits(0);
    assert_eq!(warned.stderr.matches("the sandbox is partial").count(), 1);
    space.write(
        "judge.toml",
        "sandbox = \"required\"\ndefaults.time_limit = 20",
    );
    without_landlock("run").exits(2).says("no Landlock");
    without_landlock("doctor")
        .exits(1)
        .says("NO  your files cannot be read");
    space
        .judge("doctor")
        .exits(0)
        .says("ok  rust")
        .never_says("NO");
}

#[test]
fn a_test_cannot_tell_how_full_the_last_left_its_folder() {
    let space = Space::unsolved("");
    let script = "mkdir new; test $(stat -c %s .) -le $(($(stat -c %s new) + 99)) && echo 3
        touch a-long-name-that-takes-room-{1..900} 2> /dev/null; true";
    space.test("2", "", "3").write("solutions/sum.sh", script);
    space.run("--jobs 1").tests_get("AC AC");
}
