//! The flags and settings of a build that checks itself as it runs, for a diagnosis.

use std::ffi::OsString;

use serde::Serialize;

use super::compilers::{is_c_compiler, is_rustc};
use crate::workspace::Language;

/// The thorough checks can be a hundred times slower, and not every library builds with them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Instrumentation {
    Thorough,
    Quick,
}

/// The sanitizers print each frame of a stack as this, a line, a file and a function, between tabs.
pub const FRAME_MARK: &str = "#frame";

const FOR_C: &str = "-g -w -fsanitize=address,undefined,float-cast-overflow \
    -fno-omit-frame-pointer -fno-optimize-sibling-calls -U_FORTIFY_SOURCE";
const FOR_RUSTC: &str =
    "-Cdebuginfo=1 -Cstrip=none -Cdebug-assertions=on -Coverflow-checks=on --cap-lints=allow";
const FOR_CARGO: [&str; 5] = [
    "debug=1",
    "strip=false",
    "lto=false",
    "debug-assertions=true",
    "overflow-checks=true",
];
/// How a compiler or a linker says that the sanitizers are not installed.
const SIGNS_OF_NO_SANITIZERS: [&str; 6] = [
    "libasan",
    "-lasan",
    "libubsan",
    "-lubsan",
    "libclang_rt",
    "-fsanitize",
];

impl Instrumentation {
    /// Whether a language's `build` runs a compiler whose checks are known.
    pub fn exist_for(language: &Language) -> bool {
        language.is_native() && (is_c_compiler(&language.build) || is_rustc(&language.build))
    }

    /// Of two flags that disagree, these compilers follow the later.
    pub fn add_to(self, command: &mut Vec<OsString>, language: &Language) {
        let (usual, own) = match (is_rustc(&language.build), self) {
            (true, Self::Thorough) => (FOR_RUSTC, "-Copt-level=0"),
            (true, Self::Quick) => (FOR_RUSTC, "-Copt-level=2"),
            (false, Self::Thorough) => (FOR_C, "-O0 -D_GLIBCXX_DEBUG"),
            (false, Self::Quick) => (FOR_C, "-O1 -D_GLIBCXX_ASSERTIONS"),
        };
        command.retain(|word| !is_in_the_way(&word.to_string_lossy()));
        for flags in [usual, own] {
            command.extend(flags.split_whitespace().map(OsString::from));
        }
    }

    /// Arguments for `cargo build --release`.
    pub fn for_cargo(self) -> Vec<String> {
        let mut settings = Vec::from(FOR_CARGO);
        if self == Self::Thorough {
            settings.push("opt-level=0");
        }
        let as_argument = |setting: &&str| format!("--config=profile.release.{setting}");
        settings.iter().map(as_argument).collect()
    }

    pub fn environment() -> Vec<(String, OsString)> {
        let common = format!("allow_addr2line=1:stack_trace_format='{FRAME_MARK}\t%l\t%s\t%f'");
        // A library's own checks abort, and only a stack shows which line of the user's was at
        // fault.
        let address = "detect_leaks=0:handle_abort=1:handle_sigill=1:print_legend=0:\
            detect_stack_use_after_return=0:allocator_may_return_null=1:alloc_dealloc_mismatch=0";
        vec![
            ("ASAN_OPTIONS".into(), format!("{common}:{address}").into()),
            (
                "UBSAN_OPTIONS".into(),
                format!("{common}:print_stacktrace=1").into(),
            ),
            ("RUST_BACKTRACE".into(), "1".into()),
        ]
    }

    /// Whether a build with checks failed with these words for want of the sanitizers.
    pub fn are_missing(words: &str) -> bool {
        SIGNS_OF_NO_SANITIZERS
            .iter()
            .any(|sign| words.contains(sign))
    }
}

fn is_in_the_way(flag: &str) -> bool {
    let starts = ["-flto", "-fsanitize", "-fno-sanitize"];
    ["-O", "-s", "-static"].contains(&flag) || starts.iter().any(|start| flag.starts_with(start))
}
