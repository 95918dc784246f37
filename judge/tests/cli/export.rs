//! `judge export`. A package that is imported again must judge as the problem did.

use crate::harness::{ADD, CURRENT, Space, c};

const VERSIONS: [&str; 2] = ["legacy", "2025-09"];

/// Exports the only problem as a zip, and imports that into a new workspace.
#[track_caller]
fn round_trip(space: &Space, id: &str, version: &str) -> Space {
    let other = Space::empty();
    let archive = other.path("p.zip");
    space
        .judge(&format!(
            "export {id} --spec {version} --output {archive:?}"
        ))
        .exits(0);
    other.judge("import p.zip").exits(0);
    other
}

#[test]
fn each_built_in_checker_accepts_the_same_outputs() {
    for (checker, right, wrong) in [
        ("", "Sum  0.5", "sum 0.5"),
        (
            "abs_tolerance = 0.1\nignore_case = true",
            "sum 0.55",
            "sum 0.7",
        ),
        ("kind = 'lines'", "Sum 0.5  ", "Sum  0.5"),
        ("kind = 'exact'", "Sum 0.5", "Sum 0.5 "),
    ] {
        let space = Space::unsolved(&format!("[checker]\n{checker}"));
        space.write("solutions/sum.sh", "echo Sum 0.5");
        space.test("1", "\u{feff}1 2\r\n", "Sum 0.5\r\n");
        for version in VERSIONS {
            let other = round_trip(&space, "sum", version);
            assert_eq!(other.read("testdata/p/secret/1-1.in"), "1 2\n");
            other.run_script(&format!("echo '{right}'")).runs_get("AC");
            other.run_script(&format!("echo '{wrong}'")).runs_get("WA");
        }
    }
}

#[test]
fn a_testlib_checker_gets_an_adapter() {
    let space = Space::sum("[checker]\nkind = 'testlib'\nprogram = 'check.sh'", ADD);
    let checker = r#"read -r said < "$2"
        case $said in
            3) echo "points 10" >&2; exit 7 ;;
            half) echo "points 5 quoting points 10" >&2; exit 7 ;;
            none) echo "partially correct (0)" >&2; exit 0 ;;
            broken) exit 3 ;;
            *) echo "not a sum" >&2; exit 2 ;;
        esac"#;
    space.write("problems/sum/check.sh", checker);
    let other = round_trip(&space, "sum", "legacy");
    for (said, verdict) in [
        ("3", "AC"),
        ("half", "WA"),
        ("none", "WA"),
        ("broken", "JE"),
    ] {
        other.run_script(&format!("echo {said}")).runs_get(verdict);
    }
    other.run_script("echo x").runs_get("WA").says("not a sum");
}

#[test]
fn an_interactor_and_its_checker_go_out_together() {
    let settings = "[checker]\nkind = 'testlib'\nprogram = 'talk.sh'\ninteractive = true\n\
                    after_interaction = 'check.sh'";
    let space = Space::sum(settings, ADD);
    space.write(
        "problems/sum/talk.sh",
        r#"cat "$1"; read -r said; echo "$said" > "$2""#,
    );
    space.write("problems/sum/check.sh", r#"cmp -s "$2" "$3""#);
    for version in VERSIONS {
        let other = round_trip(&space, "sum", version);
        other.run("").runs_get("AC");
        other.run_script("read -r _; echo 4").runs_get("WA");
    }
}

#[test]
fn groups_keep_their_scores_and_solutions_their_verdicts() {
    let settings = "[[group]]\nname = 'small'\npoints = 30\ntests = ['1']\n\
        [[group]]\nname = 'more'\npoints = 50\ntests = ['2']\ndepends_on = ['small']\n\
        [[group]]\nname = 'each'\npoints = 20\ntests = ['2', '3']\nscoring = 'each'\n\
        [[solution]]\npath = 'three.sh'\nexpect = 'WA'";
    let space = Space::sum(settings, ADD);
    space.write("problems/sum/three.sh", "echo 3");
    space
        .test("2", "2 2\n", "4\n")
        .test("3", "2 3\n", "5\n")
        .test("sample", "0 0\n", "0\n");
    for version in VERSIONS {
        let other = round_trip(&space, "sum", version);
        other
            .judge("verify")
            .exits(0)
            .says("100 points")
            .says("30 points");
        other.run_script("echo 4").runs_score(&[10.0]);
    }
}

#[test]
fn a_format_becomes_a_validator_that_needs_no_judge() {
    let format = "n:2..5 s[n]:\"a-c'\"\na[n]:-3..n*2 distinct sorted\np:perm(n)\n\
                  repeat n/2 {\ngraph(n, n-1) connected w:1..2^2\n}";
    let space = Space::unsolved("validator = 'in.format'");
    space
        .write("problems/sum/in.format", format)
        .write("solutions/sum.sh", "echo 3");
    space.judge("export sum --output out").exits(0);

    let valid = "3 a'c\n-3 0 6\n2 3 1\n1 2 4\n3 2 1\n";
    let validate = |input: &str| {
        space
            .write("input", input)
            .shell("out/input_validators/in/run < input")
    };
    validate(valid).exits(42);
    validate(valid.trim_end()).exits(43);
    for (right, wrong) in [
        ("a'c", "a'd"),
        ("-3 0", "0 -3"),
        (" 0 6", " 0 7"),
        (" 0 ", " 00 "),
        ("2 3 1", "2 3 3"),
        ("3 2 1\n", "2 1 1\n"),
        ("3 2 1\n", "3 2 1\n\n"),
        ("1 2 4", "1 2 4 "),
    ] {
        let invalid = valid.replace(right, wrong);
        validate(&invalid).exits(43);
        space.judge("try problems/sum/in.format input").exits(1);
    }
}

#[test]
fn what_only_the_current_format_has_is_refused_for_the_legacy_one() {
    let files = [
        ("data/secret/1.files/note", "1\n"),
        ("include/default/word", "1\n"),
        ("submissions/accepted/a.sh", "cmp note word && cat"),
    ];
    let manifest = format!("{CURRENT}credits: {{authors: Someone}}\nlicense: cc0");
    let space = Space::imported(&manifest, &[("secret/1", "1")], &files);
    space
        .judge("export p --output out")
        .exits(2)
        .says("use --spec 2025-09");
    assert_eq!(
        space
            .shell("ls -d out .judge-* 2> /dev/null || true")
            .stdout,
        ""
    );

    let other = round_trip(&space, "p", "2025-09");
    other.run("").runs_get("AC");
    assert!(other.read("problems/p/problem.yaml").contains("Someone"));
}

#[test]
fn it_overwrites_nothing_and_lists_what_it_leaves() {
    let space = Space::sum("[[solution]]\npath = 'weak.c'\nexpect = 'WA'", ADD);
    space
        .write("problems/sum/weak.c", c(ADD) + "\n\n")
        .write("taken.zip", "mine");
    space
        .judge("export sum --output taken.zip")
        .exits(2)
        .says("exists already");
    assert_eq!(space.read("taken.zip"), "mine");
    let done = space.judge("export sum --output out").exits(0);
    done.says("weak.c: it passes here")
        .says("one was added that accepts every input");
}
