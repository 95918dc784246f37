//! What is built with a program: a problem's `include` files, and the program's own settings.

use crate::harness::{CURRENT, Space};

const ONE_TEST: [(&str, &str); 1] = [("secret/1", "7")];
const GRADER: &str = r#"#include <cstdio>
#include "task.h"
int main() { int n; scanf("%d", &n); printf("%d\n", solve(n)); }"#;

#[test]
fn a_grader_is_linked_with_each_solution_and_outranks_its_files() {
    let files = [
        ("include/cpp/grader.cpp", GRADER),
        ("include/cpp/task.h", "int solve(int);"),
    ];
    let space = Space::imported(CURRENT, &ONE_TEST, &files);
    space.write("task.h", "#error a stale copy");
    space.write(
        "good.cpp",
        "#include \"task.h\"\nint solve(int n) { return n; }",
    );
    space.write(
        "own_main.cpp",
        "#include <cstdio>\nint main() { puts(\"7\"); }",
    );
    space
        .run("--solution good.cpp --solution own_main.cpp")
        .runs_get("AC CE");

    space.write(
        "problems/p/include/cpp/grader.cpp",
        GRADER.replace("(n)", "(n + 1)"),
    );
    space.run("--solution good.cpp --reuse").runs_get("WA");
}

#[test]
fn a_driver_starts_a_script_and_imports_only_the_one_that_is_judged() {
    let space = Space::with_package(
        CURRENT,
        &ONE_TEST,
        &[
            (
                "include/python3/__main__.py",
                "import task\nprint(task.solve(input()))",
            ),
            ("submissions/accepted/task.py", "def solve(n): return n"),
        ],
    );
    space
        .shell("rm p/submissions/accepted/a.sh; judge import p")
        .exits(0);
    space.run("").runs_get("AC");
    space.write("mine/task.py", "def solve(n): return n");
    space.write("mine/other.py", "def solve(n): return 0");
    space
        .run("--solution mine/task.py --solution mine/other.py")
        .runs_get("AC RE");

    space.write("mine/task.py", "def solve(n) return n");
    let outcome = space.run("--solution mine/task.py").runs_get("CE");
    outcome.says("SyntaxError");
}

#[test]
fn included_data_is_in_the_working_folder() {
    let space = Space::imported(
        CURRENT,
        &ONE_TEST,
        &[("include/default/words/1.txt", "7\n")],
    );
    space.run_script("cat words/1.txt").runs_get("AC");
}

#[test]
#[ignore = "needs Java"]
fn a_java_solution_cannot_replace_the_driver() {
    let driver = "public class Main { public static void main(String[] a) { \
                  System.out.println(Task.solve(7)); } }";
    let space = Space::imported(CURRENT, &ONE_TEST, &[("include/java/Main.java", driver)]);
    space.write(
        "a/good.java",
        "public class Task { static int solve(int n) { return n; } }",
    );
    space.write("b/sly.java", driver.replace("Task.solve(7)", "7"));
    space
        .run("--solution a/good.java --solution b/sly.java")
        .runs_get("AC CE");
}

#[test]
fn a_programs_own_settings_give_its_language_standard_and_entry() {
    let space = Space::unsolved("");
    space.write(
        "old.txt",
        "#include <cstdio>\nint main() { int requires = 3; printf(\"%d\", requires); }",
    );
    space.write("old.txt.build.toml", "language = 'cpp'");
    space.run("--solution old.txt").runs_get("CE");
    space.write("old.txt.build.toml", "language = 'cpp'\nstandard = 'c++14'");
    space.run("--solution old.txt").runs_get("AC");

    space.write_all("two", &[("main.sh", "echo 0"), ("start.sh", "echo 3")]);
    space.write("two.build.toml", "entry = 'start.sh'");
    space.run("--solution two").runs_get("AC");
    space.write("two.build.toml", "entry = 'gone.sh'");
    space
        .judge("run --solution two")
        .says("has no file `gone.sh`");
}
