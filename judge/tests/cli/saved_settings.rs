//! Settings as people type and save them are read as meant, or the message says what to change.

use crate::harness::{ADD, Outcome, Space};

fn imported(file: &str, content: impl AsRef<[u8]>) -> (Space, Outcome) {
    let space = Space::empty();
    space.write_all("sum/data/secret", &[("1.in", "1 2\n"), ("1.ans", "3\n")]);
    let outcome = space
        .write(&format!("sum/{file}"), content)
        .judge("import sum");
    (space, outcome)
}

#[test]
fn yaml_in_shift_jis_or_with_no_break_spaces_is_read_as_meant() {
    let (japanese, ..) =
        encoding_rs::SHIFT_JIS.encode("name: \"たし算の表\"\nlimits:\n  memory: 77\n");
    let pasted = "name:\u{a0}たし算の表\nlimits:\n\u{a0}\u{a0}memory:\u{a0}77\u{a0}\n";
    for content in [&japanese, pasted.as_bytes()] {
        let (space, outcome) = imported("problem.yaml", content);
        outcome.exits(0);
        let settings = space.read("problems/sum/problem.toml");
        assert!(
            settings.contains("たし算の表") && settings.contains("77 MiB"),
            "{settings}"
        );
    }
}

#[test]
fn an_export_keeps_the_credits_of_such_yaml() {
    let (space, _) = imported("problem.yaml", "name: Sum\nlicense:\u{a0}cc0\n");
    space
        .write("solutions/sum.sh", "echo 3")
        .judge("export sum --output out")
        .exits(0);
    assert!(space.read("out/problem.yaml").contains("license: \"cc0\""));
}

#[test]
fn a_slip_in_yaml_is_named() {
    for (content, remedy) in [
        ("limits:\n\tmemory: 77\n", "line 2 is indented with a tab"),
        ("name：Sum\n", "line 1 has a wide colon"),
        (
            "name:Sum\nsource: Here\n",
            "line 1 needs a space after its colon",
        ),
    ] {
        imported("problem.yaml", content).1.exits(2).says(remedy);
    }
}

#[test]
fn metadata_that_nests_without_end_is_refused() {
    let xml = format!("<problem>{}", "<a b='/>'><!--</a>-->".repeat(150_000));
    imported("problem.xml", xml)
        .1
        .exits(2)
        .says("more than 128 deep");
    let yaml = format!("name: {}", "[".repeat(300_000));
    imported("problem.yaml", yaml)
        .1
        .exits(2)
        .says("not valid YAML");
}

#[test]
fn a_toml_value_of_the_wrong_type_gets_plain_words() {
    for (settings, remedy) in [
        (
            "checker.abs_tolerance = '0.001'",
            "a number, such as 0.001; write it without quotes",
        ),
        ("raw_tests = 'yes'", "must be true or false"),
        ("title = 1984", "put it in quotes"),
        ("checker.args = '-x'", "put it in [brackets]"),
    ] {
        Space::sum(settings, ADD).judge("run").exits(2).says(remedy);
    }
}

#[test]
fn a_mistyped_value_in_a_package_is_not_taken_for_the_default() {
    for (manifest, words) in [
        ("validation: Custom", "did you mean `custom`?"),
        ("limits:\n  memory:256", "indented `key: value` lines"),
        ("limits: {time_multiplier: 2x}", "a number above zero"),
    ] {
        let space = Space::with_package(manifest, &[("secret/1", "1")], &[]);
        space.judge("import p").exits(2).says(words);
    }
}
