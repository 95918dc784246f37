//! A crate is judged as `cargo build --release` in its own folder would build it.

use crate::harness::{Space, manifest};

fn cargo_workspace() -> Space {
    let space = Space::empty();
    space.write(
        "Cargo.toml",
        "[workspace]\nresolver = \"2\"\nmembers = [\"solutions/*\"]",
    );
    space
}

/// Adds a problem whose solution is a crate that prints an expression.
fn add_crate(space: &Space, id: &str, more: &str, expression: &str, answer: &str) {
    space.problem(id, answer);
    space.write(&format!("solutions/{id}/Cargo.toml"), manifest(id, more));
    space.write(&format!("solutions/{id}/src/main.rs"), printing(expression));
}

fn printing(expression: &str) -> String {
    format!("fn main() {{ println!(\"{{}}\", {expression}) }}")
}

#[test]
fn two_crates_may_name_their_binaries_alike() {
    let space = cargo_workspace();
    let binary = "[[bin]]\nname = \"a\"\npath = \"src/main.rs\"";
    add_crate(&space, "right", binary, "1", "1");
    add_crate(&space, "wrong", binary, "2", "1");
    space.run("").runs_get("AC WA");
    space.run("").runs_get("AC WA");
}

#[test]
fn packages_of_one_name_stay_apart_in_a_shared_target_folder() {
    let space = Space::unsolved("");
    for (folder, printed) in [("one", "3"), ("two", "4")] {
        space.write(
            &format!("{folder}/Cargo.toml"),
            manifest("a", "[workspace]"),
        );
        space.write(&format!("{folder}/src/main.rs"), printing(printed));
    }
    let run = "judge run --format json --solution one --solution two";
    space
        .shell(&format!("CARGO_TARGET_DIR=$PWD/shared {run}"))
        .runs_get("AC WA");
    space.write(".cargo/config.toml", "build.target-dir = \"shared\"");
    space.shell(run).runs_get("AC WA");
}

#[test]
fn one_crates_features_do_not_reach_another() {
    let space = cargo_workspace();
    space.write(
        "mine/Cargo.toml",
        manifest("mine", "[features]\nother = []"),
    );
    space.write(
        "mine/src/lib.rs",
        r#"pub const IS_OTHER: bool = cfg!(feature = "other");"#,
    );
    for (id, features, answer) in [("a", "[]", "false"), ("b", "[\"other\"]", "true")] {
        let needs =
            format!("[dependencies]\nmine = {{ path = \"../../mine\", features = {features} }}");
        add_crate(&space, id, &needs, "mine::IS_OTHER", answer);
    }
    space.run("").runs_get("AC AC");
}

#[test]
fn a_crates_own_cargo_config_applies_to_it_alone() {
    let space = cargo_workspace();
    let expression = r#"option_env!("MINE").unwrap_or("unset")"#;
    add_crate(&space, "a", "", expression, "set");
    add_crate(&space, "b", "", expression, "unset");
    space.write("solutions/a/.cargo/config.toml", "env.MINE = \"set\"");
    space.run("").runs_get("AC AC");
}

#[test]
fn an_older_file_that_is_moved_into_place_is_built() {
    let space = cargo_workspace();
    space.write("older.rs", printing("2"));
    add_crate(&space, "a", "", "1", "1");
    space.run("").runs_get("AC");
    space.shell("mv older.rs solutions/a/src/main.rs").exits(0);
    space.run("").runs_get("WA");
}

#[test]
fn a_crate_that_does_not_compile_fails_alone() {
    let space = cargo_workspace();
    add_crate(&space, "a", "", "1", "1");
    add_crate(&space, "b", "", "no_such_name", "1");
    space.run("").runs_get("AC CE").says("no_such_name");
}

#[test]
fn crates_that_cannot_disturb_each_other_share_one_call() {
    let space = cargo_workspace();
    add_crate(&space, "a", "", "1", "1");
    add_crate(&space, "b", "", "{ let unused = 0; 2 }", "1");
    let outcome = space
        .shell("JUDGE_LOG=debug judge run")
        .exits(1)
        .says("unused variable");
    let (before_trial, _) = outcome.stderr.split_once("on a sample").unwrap();
    assert_eq!(before_trial.matches("\"--keep-going\"").count(), 1);
}
