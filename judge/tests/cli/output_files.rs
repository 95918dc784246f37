//! A flag that names a file to write never destroys one of the user's.

use crate::harness::{Space, scripts};

fn with_results() -> Space {
    let space = Space::unsolved("visualizer = 'draw.sh'");
    space
        .write("solutions/sum.sh", "echo 3")
        .write("problems/sum/draw.sh", "echo '<svg/>'")
        .write("s.jsonl", scripts("sum", &["echo 3"]));
    space.judge("batch s.jsonl --output r.jsonl").exits(0);
    space.write("r.json", space.run("").stdout);
    space
}

const COMMANDS: [&str; 6] = [
    "run --html",
    "report r.json --html",
    "check sum testdata/sum/1.ans --test 1 --draw",
    "batch s.jsonl --summary",
    "report r.jsonl --summary",
    "batch s.jsonl --output",
];

#[test]
fn no_flag_replaces_a_source_a_test_a_setting_or_an_input() {
    let space = with_results();
    space.test("empty", "", "3").write("new.py", "").write(
        "notes.html",
        "<!doctype html><title>Mine</title><html><svg/>",
    );
    space.write("figure.svg", "<svg xmlns:inkscape='inkscape'/>");
    for command in COMMANDS {
        for victim in [
            "figure.svg",
            "solutions/sum.sh",
            "new.py",
            "judge.toml",
            "testdata/sum/1.ans",
            "testdata/sum/empty.in",
            "notes.html",
            "s.jsonl",
            "r.json",
            "r.jsonl",
        ] {
            let before = space.read(victim);
            space
                .judge(&format!("{command} {victim}"))
                .exits(2)
                .says("name another")
                .never_says("remove");
            assert_eq!(space.read(victim), before, "{command} {victim}");
        }
    }
    space.judge("batch s.jsonl --output x --summary x").exits(2);
}

#[test]
fn an_empty_file_and_an_earlier_output_are_replaced() {
    let space = with_results();
    for command in COMMANDS {
        space.write("made.out", "");
        for _ in 0..2 {
            space.judge(&format!("{command} made.out")).exits(0);
            assert_ne!(space.read("made.out"), "", "{command}");
        }
    }
}

#[test]
fn a_link_stays_a_link() {
    let space = with_results();
    let script = "touch page; ln -s page link; judge run --html link; test -L link";
    space.shell(script).exits(0);
    assert!(space.read("page").starts_with("<!doctype html>"));
}

#[test]
fn a_note_at_the_end_of_results_is_not_taken_for_a_line_that_was_cut_short() {
    let space = with_results();
    let noted = space.read("r.jsonl") + "regrade this";
    space.write("r.jsonl", &noted);
    space.judge("batch s.jsonl --output r.jsonl").exits(2);
    assert_eq!(space.read("r.jsonl"), noted);
}

#[test]
fn a_report_does_not_become_a_test() {
    let space = with_results();
    space.judge("run --html testdata/sum/9.in").exits(2);
    assert!(!space.path("testdata/sum/9.in").exists());
}

#[test]
fn a_batch_says_which_results_it_kept() {
    let again = "batch s.jsonl --output r.jsonl";
    let outcome = with_results().judge(again).exits(0);
    outcome.says("up to line 1 of r.jsonl are kept");
}
