//! JSON, JUnit and HTML, and putting shards together.

use serde_json::{Value, json};

use crate::harness::{ADD, ECHO, Space, c};

const MARKUP: &[u8] = b"<script>document.title='owned'</script>]]>\x1b]0;title\x07\x00\xff\"";

/// The second test's name, its output and its picture would all like to be more than text.
fn hostile() -> Space {
    let space = Space::sum("visualizer = \"draw.sh\"", ECHO);
    let picture = "<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>";
    space.write("problems/sum/draw.sh", format!("echo \"{picture}\""));
    space
        .test("1", "ok", "ok")
        .test("a<b>&\x1b[2J", MARKUP, "ok");
    space
}

#[test]
fn outputs_and_names_stay_text_in_every_format() {
    let space = hostile();
    let shown = space.judge("run -v --html page.html").exits(1).stdout;
    assert!(!shown.contains(['\x1b', '\x07', '\0']), "{shown:?}");
    let page = space.read("page.html");
    assert!(page.contains("&lt;script&gt;") && page.contains("data:image/svg+xml"));
    assert!(!page.contains("<script") && !page.contains("a<b>"));
    let xml = space.judge("run --format junit").exits(1).stdout;
    assert!(roxmltree::Document::parse(&xml).is_ok());
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_shows_the_page_and_runs_nothing_from_it() {
    let space = hostile();
    space.judge("run --html page.html").exits(1);
    let mut chromium = "chromium --headless --disable-gpu --disable-background-networking \
        --disable-component-update --user-data-dir=profile --dump-dom page.html"
        .to_owned();
    if rustix::process::geteuid().is_root() {
        chromium += " --no-sandbox";
    }
    let page = space.shell(&chromium).exits(0).never_says("<script");
    page.says("<title>judge: 0 of 1 problem accepted</title>")
        .says("<img alt=");
}

#[test]
fn a_junit_failure_has_a_body_and_a_suite_has_a_time() {
    let space = Space::sum("", ADD);
    let xml = space
        .test("2", "", "")
        .judge("run --format junit")
        .exits(1)
        .stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let all = |tag| Vec::from_iter(document.descendants().filter(|node| node.has_tag_name(tag)));
    assert_eq!((all("testcase").len(), all("failure").len()), (2, 1));
    assert!(
        all("failure")[0]
            .text()
            .unwrap()
            .contains("exited with code 9")
    );
    assert!(
        all("testsuite")[0]
            .attribute("time")
            .unwrap()
            .parse::<f64>()
            .is_ok()
    );
}

#[test]
fn the_page_folds_tests_that_separate_no_solutions_and_has_a_classs_table() {
    let space = Space::unsolved("");
    for number in 2..=60 {
        space.test(&number.to_string(), "2 2\n", "4\n");
    }
    space
        .problem("other", "3\n")
        .write("class/ann/sum.c", c(ADD));
    space.write_all("class/bob", &[("sum.sh", "echo 3"), ("other.sh", "echo 3")]);
    space
        .judge("run --solution class --html page.html")
        .exits(1);

    let page = space.read("page.html");
    assert!(page.contains("<b>59</b> like 2"));
    assert!(page.contains("49 more tests failed"));
    assert!(page.contains(r#"<b class="WA">WA</b> <small>1&#x2f;60</small>"#));
    for link in page.split("href=\"#").skip(1) {
        let id = link.split('"').next().unwrap();
        assert!(page.contains(&format!("id=\"{id}\"")), "{id}");
    }
}

#[test]
fn a_shard_is_not_held_to_the_range_of_a_whole_group() {
    let group = "[[group]]\nname = 'all'\ntests = ['*']\nscoring = 'sum'\ntest_points = 1
        accepted_if = 'any'\nleast_score = 2";
    let space = Space::sum(group, ADD);
    space.test("2", "1 1", "2");
    let shards = "for i in 1 2; do judge run --shard $i/2 --format json > $i; done";
    space.shell(shards).exits(0);
    space
        .judge("report 1 2 --format json")
        .runs_get("AC")
        .runs_score(&[2.0]);
}

fn three_tests() -> Space {
    let space = Space::sum(
        "[[group]]\nname = \"low\"\npoints = 7\ntests = [\"[12]\"]",
        ADD,
    );
    space.test("2", "1 1", "2").test("10", "1 1", "3");
    space
}

fn save_shard(space: &Space, index: u8, flags: &str) {
    let outcome = space.run(&format!("--shard {index}/2 {flags}"));
    space.write(&format!("{index}.json"), outcome.stdout);
}

fn without_measurements(mut report: Value) -> Value {
    for test in report["runs"][0]["tests"].as_array_mut().unwrap() {
        for figure in ["cpu_ms", "wall_ms", "memory_kib"] {
            test[figure] = 0.into();
        }
    }
    report
}

#[test]
fn shards_from_two_folders_merge_into_the_whole() {
    let (here, there) = (three_tests(), three_tests());
    save_shard(&here, 1, "");
    save_shard(&there, 2, "");
    here.write("2.json", there.read("2.json"));
    let merged = here
        .judge("report 2.json 1.json --format json")
        .exits(1)
        .runs_score(&[7.0]);
    assert_eq!(
        without_measurements(merged.json()),
        without_measurements(here.run("").json())
    );
    here.judge("report 1.json")
        .exits(2)
        .says("shard 2/2 is missing");
}

#[test]
fn shards_of_other_files_or_rules_do_not_merge() {
    for (file, content, flags) in [
        ("testdata/sum/2.in", "2 0", ""),
        ("judge.toml", "languages.c.time_factor = 5.0", ""),
        ("judge.toml", "languages.c.env.MODE = 'other'", ""),
        ("judge.toml", "", "--site kattis"),
    ] {
        let space = three_tests();
        save_shard(&space, 1, "");
        save_shard(space.write(file, content), 2, flags);
        space
            .judge("report 1.json 2.json")
            .exits(2)
            .says("not shards of one run");
    }
}

#[test]
fn a_report_with_only_the_contracts_fields_opens() {
    let test = json!({
        "name": "1", "verdict": "AC", "cpu_ms": 0.9, "wall_ms": 1.3, "memory_kib": 2100,
        "exit_code": 0, "signal": null, "message": null,
    });
    let run = json!({
        "problem": "p", "solution": "s", "verdict": "AC", "score": null, "message": null,
        "tests": [test],
    });
    let space = Space::bare();
    space.write(
        "old.json",
        json!({ "schema": 1, "runs": [run] }).to_string(),
    );
    space
        .judge("report old.json --html page.html")
        .exits(0)
        .says("0.9 ms");
}

#[test]
fn completions_know_the_problems() {
    let press_tab = r#"source <(judge completions bash)
        COMP_WORDS=(judge run s); COMP_CWORD=2
        _clap_complete_judge judge s || true
        echo "${COMPREPLY[@]}""#;
    assert_eq!(Space::unsolved("").shell(press_tab).stdout, "sum\n");
}
