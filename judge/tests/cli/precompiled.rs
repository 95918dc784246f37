//! `<bits/stdc++.h>` is precompiled once, and that changes nothing but the time.

use std::fs;
use std::path::PathBuf;

use crate::harness::{Outcome, Space, soon};

const USING: &str = "using the precompiled header";
const INCLUDE: &str = "#include <bits/stdc++.h>\n";

/// The compiler says so if it is given a header that it cannot use.
fn with_compiler(compiler: &str) -> Space {
    let space = Space::unsolved("time_limit = 9");
    let build = format!(
        "['{compiler}', '-std=c++20', '-Ilib', '-Winvalid-pch', '-o', '{{binary}}', '{{source}}']"
    );
    space.write("judge.toml", format!("languages.cpp.build = {build}"));
    space
}

fn judged(space: &Space, source: &str) -> Outcome {
    space.write("solutions/sum.cpp", source);
    let mut command = space.command("run --format json");
    Outcome::of(command.env("JUDGE_LOG", "debug"), b"")
}

/// Waits for every header that is being made, and gives their folders.
fn made_headers(space: &Space) -> Vec<PathBuf> {
    let store = ".cache/judge/headers";
    let names = space.names_in(store).into_iter();
    let folders: Vec<PathBuf> = names.map(|name| space.path(store).join(name)).collect();
    for folder in &folders {
        soon("the header", || {
            let lock = fs::File::open(folder.join("lock")).unwrap();
            folder.join("manifest").exists() && lock.try_lock().is_ok()
        });
    }
    folders
}

fn keeps_its_meaning(compiler: &str) {
    let space = with_compiler(compiler);
    let three = format!("{INCLUDE}int main() {{ std::cout << std::string(3, 'x').size(); }}");
    judged(&space, &three).runs_get("AC").never_says(USING);
    let [header] = &made_headers(&space)[..] else {
        panic!("one header is wanted");
    };

    let edited = format!("// edited\n{three}\n{INCLUDE}");
    let outcome = judged(&space, &edited).runs_get("AC").says(USING);
    outcome.never_says("warning").never_says("building again");
    judged(&space, &edited).says("reusing the build");

    let misuse =
        format!("{INCLUDE}int main() {{ std::list<int> l; std::sort(l.begin(), l.end()); }}");
    let outcome = judged(&space, &misuse).runs_get("CE");
    assert!(!outcome.stdout.contains(".cache"), "{}", outcome.stdout);

    let specialised = format!(
        "{INCLUDE}template <> constexpr void std::u32string::clear() noexcept {{}}
        int main() {{ std::u32string s(3, 'x'); s.clear(); std::cout << s.size(); }}"
    );
    judged(&space, &specialised).runs_get("AC");

    let forgetful = "#include <cstdio>\nint main() { std::vector<int> v; puts(\"3\"); }";
    judged(&space, forgetful).runs_get("CE");
    // The header would have `stoi` under its own name.
    let renamed =
        format!("#define stoi mine\n{INCLUDE}int main() {{ std::cout << std::mine(\"3\"); }}");
    judged(&space, &renamed).runs_get("AC");

    space.write("lib/bitset", "#include_next <bitset>\n#define THREE 3");
    let own = format!("{INCLUDE}int main() {{ std::cout << THREE; }}");
    judged(&space, &own).runs_get("AC");
    fs::remove_file(space.path("lib/bitset")).unwrap();

    for name in ["bits/stdc++.h.gch", "bits/stdc++.h"] {
        let file = header.join(name);
        fs::write(&file, "damaged").unwrap();
        let edited = format!("{three}// {name}");
        judged(&space, &edited).runs_get("AC").says("precompiling");
        soon("a new header", || {
            fs::metadata(&file).is_ok_and(|meta| meta.len() > "damaged".len() as u64)
        });
        made_headers(&space);
    }
}

#[test]
#[ignore = "needs g++"]
fn with_gcc() {
    keeps_its_meaning("g++");
}

#[test]
#[ignore = "needs clang"]
fn with_clang() {
    keeps_its_meaning("clang++");
}

#[test]
#[ignore = "needs g++"]
fn a_switch_or_a_pragma_before_the_include_gets_a_header_of_its_own() {
    let space = with_compiler("g++");
    let main = "int main() { assert(false); std::cout << 3; }";
    let starts = [
        ("#define NDEBUG", "AC"),
        ("#pragma GCC optimize(\"O1\")", "RE"),
    ];
    for (start, verdict) in starts {
        judged(&space, &format!("{start}\n{INCLUDE}{main}")).runs_get(verdict);
    }
    assert_eq!(made_headers(&space).len(), 2);
    for (start, verdict) in starts {
        let outcome = judged(&space, &format!("{start}\n{INCLUDE}{main} "));
        outcome.runs_get(verdict).says(USING).never_says("warning");
    }
}

#[test]
#[ignore = "needs g++"]
fn a_cache_that_cannot_be_written_only_costs_time() {
    let space = with_compiler("g++");
    space.write(".cache", "a file where a folder belongs");
    judged(&space, &format!("{INCLUDE}int main() {{ puts(\"3\"); }}")).runs_get("AC");
}

fn changes_no_macro(compiler: &str) {
    let space = with_compiler(compiler);
    let mut source = String::from("#pragma GCC optimize(\"Ofast\")\n");
    if cfg!(target_arch = "x86_64") {
        source += "#pragma GCC target(\"popcnt\")\n";
    }
    source += &format!("{INCLUDE}int main() {{ std::cout << __FINITE_MATH_ONLY__;\n");
    for name in [
        "__FAST_MATH__",
        "__OPTIMIZE__",
        "__NO_INLINE__",
        "__POPCNT__",
    ] {
        source += &format!("#ifdef {name}\nputs(\"{name}\");\n#endif\n");
    }
    source += "}";
    let by_hand = format!("{compiler} -w -std=c++20 a.cpp; ./a.out > testdata/sum/1.ans");
    space.write("a.cpp", &source).shell(&by_hand).exits(0);

    judged(&space, &source).runs_get("AC");
    made_headers(&space);
    let outcome = judged(&space, &(source + "\n")).runs_get("AC");
    outcome.says(USING).never_says("building again");
}

#[test]
#[ignore = "needs g++ and clang"]
fn a_pragma_defines_the_same_macros_with_the_header_as_without() {
    changes_no_macro("g++");
    changes_no_macro("clang++");
}
