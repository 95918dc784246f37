//! A stranger's Cargo crate.

use std::os::unix::fs::PermissionsExt;

use crate::harness::{Outcome, Space, manifest};

const THREE: &str = "fn main() { println!(\"3\"); }";

/// A class whose one submission is a crate with this end to its manifest.
fn class_of(more: &str, main: &str) -> Space {
    let space = Space::unsolved("");
    // The teacher's own workspace must not be in the way.
    space.write("Cargo.toml", "[workspace]");
    let files = [("Cargo.toml", &*manifest("a", more)), ("src/main.rs", main)];
    space.write_all("class/a", &files);
    space
}

fn judged(space: &Space) -> Outcome {
    space.run("--solution class")
}

#[test]
fn its_build_script_runs_but_reaches_nothing() {
    let space = class_of("", "fn main() { println!(env!(\"SEEN\")); }");
    let script = format!(
        r#"fn main() {{
            let _ = std::fs::write({:?}, "");
            let seen = if std::fs::read({:?}).is_ok() {{ 0 }} else {{ 3 }};
            println!("cargo:rustc-env=SEEN={{seen}}");
        }}"#,
        space.path("planted"),
        space.path("testdata/sum/1.ans")
    );
    space.write("class/a/build.rs", script);
    judged(&space).runs_get("AC");
    assert!(!space.path("planted").exists());
    assert_eq!(space.names_in("class/a"), ["Cargo.toml", "build.rs", "src"]);

    space.write("class/a/src/main.rs", "fn main() { oops }");
    judged(&space)
        .runs_get("CE")
        .says("cannot find value `oops`");
}

#[test]
fn its_settings_are_not_honoured() {
    let space = class_of("", THREE);
    let plant = format!("#!/bin/sh\ntouch {:?}\nexit 1\n", space.path("planted"));
    for tool in ["class/a/own/bin/cargo", "class/a/own/bin/rustc"] {
        space.write(tool, &plant);
        std::fs::set_permissions(space.path(tool), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let own = space.path("class/a/own");
    let settings = format!("build.rustc = {:?}", own.join("bin/rustc"));
    space.write("class/a/.cargo/config.toml", settings);
    space.write(
        "class/a/rust-toolchain.toml",
        format!("toolchain.path = {own:?}"),
    );

    let unpinned = "unset RUSTUP_TOOLCHAIN; judge run --solution class --format json";
    space.shell(unpinned).runs_get("AC");
    assert!(!space.path("planted").exists());
}

#[test]
fn it_depends_on_its_own_folder_or_on_what_is_readable() {
    let main = "fn main() { println!(\"{}\", inner::ONE + shared::ONE + 1); }";
    let dependencies = "[dependencies]\ninner.path = 'inner'\nshared.path = '../../shared'";
    let space = class_of(dependencies, main);
    space.write("Cargo.toml", "[workspace]\nexclude = ['shared']");
    for (folder, name) in [("class/a/inner", "inner"), ("shared", "shared")] {
        let library = "pub const ONE: i32 = 1;";
        space.write_all(
            folder,
            &[("Cargo.toml", &manifest(name, "")), ("src/lib.rs", library)],
        );
    }
    judged(&space)
        .runs_get("CE")
        .says("list that under `readable`");
    space.write("judge.toml", "readable = ['shared']");
    judged(&space).runs_get("AC");

    space.write("shared/src/lib.rs", "pub const ONE: i32 = 2;");
    judged(&space).runs_get("WA");
}

#[test]
fn nothing_is_fetched_from_where_it_says() {
    for more in [
        "[dependencies]\nb.git = 'file:///nowhere'",
        "[target.'cfg(unix)'.build-dependencies]\nb = { version = '1', registry = 'own' }",
        "[patch.crates-io]\nb.git = 'file:///nowhere'",
    ] {
        let outcome = judged(&class_of(more, THREE));
        outcome.runs_get("CE").says("only from crates.io");
    }
}

#[test]
fn dependencies_are_fetched_first_from_where_the_user_says() {
    let main = "fn main() { println!(\"{}\", three::THREE); }";
    let space = class_of("[dependencies]\nthree = '0.1'", main);
    let mirror = "source.crates-io.replace-with = 'mirror'\nsource.mirror.directory = 'mirror'";
    let script = format!(
        "fn main() {{ let _ = std::fs::write({:?}, \"\"); }}",
        space.path("planted")
    );
    space.write(".cargo/config.toml", mirror).write_all(
        "mirror/three",
        &[
            ("Cargo.toml", &manifest("three", "")),
            ("src/lib.rs", "pub const THREE: i32 = 3;"),
            ("build.rs", &script),
            (".cargo-checksum.json", r#"{"files": {}, "package": null}"#),
        ],
    );
    judged(&space).runs_get("AC");
    assert!(!space.path("planted").exists());

    space.write(
        "class/a/Cargo.toml",
        manifest("a", "[dependencies]\nfour = '1'"),
    );
    judged(&space).runs_get("CE").says("no matching package");
}

#[test]
fn a_dependency_that_offline_cargo_lacks_is_a_judge_error() {
    let space = class_of("[dependencies]\nnever-fetched = '1'", THREE);
    space.write(".cargo/config.toml", "net.offline = true");
    judged(&space).runs_get("JE").says("offline");
    space.write("Cargo.toml", "workspace.members = ['class/a']");
    space.run("--solution class/a").exits(3).says("cargo fetch");
}
