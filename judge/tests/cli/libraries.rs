//! A program finds its own libraries however it imports them, and never tests or other solutions.

use crate::harness::{Space, java};

const HERE: &str = r#"here=$(dirname "$0")"#;

#[test]
fn a_script_sees_libraries_anywhere_in_the_workspace() {
    let space = Space::unsolved("");
    space.write(
        "solutions/sum.sh",
        format!("{HERE}; name=three; . \"$here/../lib/$name.sh\""),
    );
    space
        .write("lib/three.sh", "echo 3")
        .run("--reuse")
        .runs_get("AC");
    space
        .write("lib/three.sh", "echo 4")
        .run("--reuse")
        .runs_get("WA");
}

#[test]
fn no_path_leads_to_tests_or_to_another_solution() {
    let space = Space::unsolved("[[solution]]\npath = \"good.sh\"");
    space
        .write("problems/sum/good.sh", "echo 3")
        .write("solutions/sum.sh", "echo 3");
    space
        .write("testdata/sum/hint.sh", "echo 3")
        .write("judge.toml", "readable = [\".\"]");
    space.write("mine/own.sh", "echo 3");
    space
        .shell("ln -s ../testdata/sum/1.ans mine/link.sh; ln -s ../testdata mine/data")
        .exits(0);
    let root = space.path("").display().to_string();
    for (path, verdict) in [
        ("mine/own.sh", "AC"),
        ("mine/link.sh", "RE"),
        ("mine/data/sum/hint.sh", "RE"),
        ("testdata/sum/1.ans", "RE"),
        ("solutions/sum.sh", "RE"),
        ("problems/sum/good.sh", "RE"),
    ] {
        let script = format!("{HERE}; grep -o 3 \"$here/../{path}\" || grep -o 3 {root}/{path}");
        space
            .write("mine/spy.sh", script)
            .run("--solution mine/spy.sh")
            .runs_get(verdict);
    }
}

#[test]
fn a_submission_sees_only_its_own_folder() {
    let space = Space::unsolved("");
    let uses = |path: &str| format!("{HERE}; . \"$here/{path}\"");
    space.write("reference.sh", "echo 3");
    space.write_all(
        "class",
        &[
            ("ann/sum.sh", &uses("lib.sh")),
            ("ann/lib.sh", "echo 3"),
            ("bob/sum.sh", &uses("../ann/lib.sh")),
            ("cy.sh", &uses("ann/lib.sh")),
            ("di.sh", &uses("../reference.sh")),
        ],
    );
    space.run("--solution class").runs_get("AC RE RE RE");
}

#[test]
fn a_decoded_copy_still_finds_its_modules_and_data() {
    let space = Space::unsolved("");
    let source =
        "mod two;\r\nfn main() { println!(\"{}\", two::TWO + include_str!(\"../a.txt\").len()) }";
    space.write("solutions/sum.rs", source).write("a.txt", "a");
    space
        .write("solutions/two/mod.rs", "pub const TWO: usize = 2;")
        .run("")
        .runs_get("AC");
}

#[test]
#[ignore = "needs Python"]
fn python_imports_in_any_way_but_never_another_problems_solution() {
    let space = Space::unsolved("");
    space
        .problem("queue", "1")
        .write("solutions/queue.py", "print(1)");
    space.write_all("solutions/lib", &[("one.py", "V = 1"), ("two.py", "V = 2")]);
    let source = "import importlib, queue\nfrom lib import (\n  one,\n)\nqueue.Queue()\n\
        print(one.V + importlib.import_module('lib.' + 'two').V)";
    space
        .write("solutions/sum.py", source)
        .run("")
        .runs_get("AC AC");
}

#[test]
#[ignore = "needs Python with venv"]
fn python_finds_what_it_finds_by_hand() {
    let space = Space::unsolved("");
    space.write("solutions/sum.py", "import three\nprint(three.V)");
    space.judge("run").exits(1).says("PYTHONPATH");
    let elsewhere = Space::bare();
    let away = elsewhere.path("").display().to_string();
    let install = |ask: &str| format!("site=$({ask}); mkdir -p $site; echo V = 3 > $site/three.py");
    let own_packages = "python3 -c 'import site; print(site.getsitepackages()[0])'";
    for set_up in [
        format!(
            "export PYTHONPATH={away}/lib; {}",
            install("echo $PYTHONPATH")
        ),
        format!(
            "export HOME={away}; judge run || true; {}",
            install("python3 -m site --user-site")
        ),
        format!(
            "python3 -m venv --without-pip env; . env/bin/activate; {}",
            install(own_packages)
        ),
        format!("export PYTHONPATH=.; {}", install("echo .")),
    ] {
        space.shell(&format!("{set_up}; judge run")).exits(0);
    }
    let answer = space.path("testdata/sum/1.ans");
    space.write(
        "solutions/sum.py",
        format!("print(open({answer:?}).read())"),
    );
    space
        .shell("PYTHONPATH=.:testdata:testdata/sum judge run")
        .exits(1)
        .says("PermissionError");
}

#[test]
#[ignore = "needs Java"]
fn java_finds_packages_and_the_class_path() {
    let space = Space::unsolved("time_limit = 20");
    let library = "package algo; public class Three {
        public static int get() { return 3; }
        public static void main(String[] args) { System.out.println(0); } }";
    let user = format!(
        "import algo.*; {}",
        java("System.out.println(Three.get());")
    );
    space
        .write("own/algo/Three.java", library)
        .write("own/app/Main.java", format!("package app; {user}"));
    space.run("--solution own/app/Main.java").runs_get("AC");
    space
        .write("solutions/sum.java", user)
        .run("")
        .runs_get("CE");
    let pack = "javac -d classes own/algo/Three.java; mkdir jars; jar cf jars/a.jar -C classes .";
    space
        .shell(&format!("{pack}; CLASSPATH='.:jars/*' judge run"))
        .exits(0);
}

#[test]
#[ignore = "needs Node.js"]
fn node_finds_packages_above_it_and_computed_names() {
    let space = Space::unsolved("time_limit = 20");
    space
        .write("node_modules/one/index.js", "module.exports = 1")
        .write("lib/two.json", "2");
    space.write(
        "solutions/sum.js",
        "console.log(require('one') + require('../lib/' + 'two'))",
    );
    space.run("").runs_get("AC");
    space.write("package.json", r#"{"type": "module"}"#);
    space.write(
        "solutions/sum.js",
        "import one from 'one'; console.log(one + 2)",
    );
    space.run("").runs_get("AC");
}

#[test]
#[ignore = "needs Go"]
fn go_finds_its_module_and_sees_it_change() {
    let space = Space::unsolved("");
    space.write("go/go.mod", "module mine\ngo 1.18");
    space.write(
        "go/a.go",
        "package main\nimport (\"fmt\"; \"mine/lib\")\nfunc main() { fmt.Println(lib.V) }",
    );
    for (value, verdict) in [(3, "AC"), (4, "WA")] {
        space.write("go/lib/lib.go", format!("package lib\nconst V = {value}"));
        space.run("--solution go/a.go").runs_get(verdict);
    }
}

#[test]
fn a_result_is_not_reused_once_an_installed_package_is_edited() {
    let space = Space::unsolved("");
    let library = "site-packages/three/three.sh";
    space
        .write("judge.toml", "readable = ['site-packages']")
        .write("solutions/sum.sh", format!(". {:?}", space.path(library)));
    space.write(library, "echo 3").run("--reuse").runs_get("AC");
    space.write(library, "echo 4").run("--reuse").runs_get("WA");
}
