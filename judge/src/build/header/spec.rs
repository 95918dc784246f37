//! Decides whether a build could use a precompiled header, and how that must be made.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::build::error::BuildError;
use crate::build::find::directives::{Directive, find_directives};
use crate::build::invoke::Invocation;
use crate::paths::{name_of, real_path};
use crate::sandbox::{Cancel, Exit};

pub const HEADER: &str = "bits/stdc++.h";
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Flag prefixes and their effect on the header. The first match decides; no match means unknown.
const FLAGS: [(&str, FlagEffect); 28] = [
    ("-Wl,", FlagEffect::None),
    ("-Wp,", FlagEffect::Unknown),
    ("-fmodule", FlagEffect::Unknown),
    ("-fplugin", FlagEffect::Unknown),
    ("-fprofile", FlagEffect::Unknown),
    ("-fuse-ld", FlagEffect::None),
    ("-static", FlagEffect::None),
    ("-l", FlagEffect::None),
    ("-L", FlagEffect::None),
    ("-I", FlagEffect::None),
    ("-iquote", FlagEffect::None),
    ("-isystem", FlagEffect::None),
    ("-idirafter", FlagEffect::None),
    ("-o", FlagEffect::None),
    ("-x", FlagEffect::None),
    ("-pipe", FlagEffect::None),
    ("-std", FlagEffect::OnHeader),
    ("--std=", FlagEffect::OnHeader),
    ("-O", FlagEffect::OnHeader),
    ("-D", FlagEffect::OnHeader),
    ("-U", FlagEffect::OnHeader),
    ("-W", FlagEffect::None),
    ("-w", FlagEffect::None),
    ("-pedantic", FlagEffect::None),
    ("-f", FlagEffect::OnHeader),
    ("-m", FlagEffect::OnHeader),
    ("-g", FlagEffect::OnHeader),
    ("-pthread", FlagEffect::OnHeader),
];
/// Flags whose value may be the next argument.
const WITH_VALUE: [&str; 10] = [
    "-l",
    "-L",
    "-I",
    "-iquote",
    "-isystem",
    "-idirafter",
    "-o",
    "-x",
    "-D",
    "-U",
];

#[derive(Clone, Copy, PartialEq)]
enum FlagEffect {
    OnHeader,
    None,
    Unknown,
}

/// All that a precompiled header is made from, besides the system's headers.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct HeaderSpec {
    pub compiler: String,
    pub flags: Vec<String>,
    /// The pragmas before the `#include`.
    pub pragmas: String,
    /// Whether the pragmas, or some of the flags, come from the program's text.
    #[serde(skip)]
    pub depends_on_source: bool,
}

impl HeaderSpec {
    /// The header that `command` could use to compile `unit`, whose text is `source`.
    pub fn for_build(command: &[OsString], unit: &Path, source: &[u8]) -> Option<Self> {
        let words: Option<Vec<&str>> = command.iter().map(|word| word.to_str()).collect();
        let words = words?;
        let (compiler, args) = words.split_first()?;
        if !name_of(Path::new(compiler)).contains("++") {
            return None;
        }
        let mut spec = Self {
            compiler: compiler.to_string(),
            flags: flags_for_header(args, unit.to_str()?)?,
            pragmas: String::new(),
            depends_on_source: false,
        };
        let directives = find_directives(source).directives;
        let is_the_header = |one: &Directive| one.header().is_some_and(|(name, _)| name == HEADER);
        let place = directives.iter().position(is_the_header)?;
        let (before, include) = (&directives[..place], &directives[place]);
        if include.follows_code {
            return None;
        }
        if before.iter().all(is_tuning_pragma) {
            for pragma in before {
                spec.pragmas += &format!("#pragma {}\n", pragma.rest);
                spec.depends_on_source = true;
            }
        } else if spec.is_clang() {
            return None;
        } else {
            let switches = stdlib_check_flags(before)?;
            spec.depends_on_source = !switches.is_empty();
            spec.flags.extend(switches);
        }
        Some(spec)
    }

    /// Runs the compiler in `folder`, with `self.flags` and then `more`.
    pub fn compile(
        &self,
        more: Vec<OsString>,
        env: Vec<(OsString, OsString)>,
        folder: &Path,
    ) -> Result<(), BuildError> {
        let words = [&self.compiler].into_iter().chain(&self.flags);
        let invocation = Invocation {
            args: words
                .map(OsString::from)
                .chain(["-w".into()])
                .chain(more)
                .collect(),
            folder,
            env,
            time_limit: TIME_LIMIT,
            sandbox: None,
        };
        let finished = invocation.run(&mut io::sink(), &Cancel::default())?;
        if finished.exit != Exit::SUCCESS {
            return Err(BuildError::compile(finished.stderr));
        }
        Ok(())
    }

    pub fn is_clang(&self) -> bool {
        let compiler = PathBuf::from(&self.compiler);
        name_of(&compiler).contains("clang") || name_of(&real_path(&compiler)).contains("clang")
    }

    /// Whether a flag must name the header: clang never looks for it, nor gcc after a pragma.
    pub fn must_be_forced(&self) -> bool {
        self.is_clang() || !self.pragmas.is_empty()
    }
}

/// The flags that affect the header. `None` if any argument is unknown, such as a second source.
fn flags_for_header(args: &[&str], unit: &str) -> Option<Vec<String>> {
    let mut flags = Vec::new();
    let mut words = args.iter().filter(|&&word| word != unit && word != "-s");
    while let Some(word) = words.next() {
        let mut flag = word.to_string();
        if WITH_VALUE.contains(word) {
            flag += words.next()?;
        }
        let &(_, effect) = FLAGS.iter().find(|(start, _)| flag.starts_with(start))?;
        match effect {
            FlagEffect::OnHeader => flags.push(flag),
            FlagEffect::None => {}
            FlagEffect::Unknown => return None,
        }
    }
    Some(flags)
}

/// Whether a pragma is safe to repeat, so that both the header and the source can have it.
fn is_tuning_pragma(directive: &Directive) -> bool {
    let words: Vec<&str> = directive.rest.split([' ', '\t', '(']).collect();
    directive.name == "pragma"
        && matches!(
            words[..],
            ["GCC", "optimize" | "target", ..] | ["comment", ..]
        )
}

/// `-D` flags for the macros that turn the standard library's checks on or off; gcc needs the
/// header to have them too. `None` if gcc cannot use a precompiled header after these directives.
fn stdlib_check_flags(before: &[Directive]) -> Option<Vec<String>> {
    let mut flags = Vec::new();
    let mut depth = 0;
    for directive in before {
        let (name, value) = directive
            .rest
            .split_once(' ')
            .unwrap_or((&directive.rest, ""));
        match directive.name.as_str() {
            "if" | "ifdef" | "ifndef" => depth += 1,
            "endif" => depth -= 1,
            _ if depth > 0 => {}
            "define" if name == "NDEBUG" || name.starts_with("_GLIBCXX_") => {
                flags.push(format!("-D{name}={}", value.trim()));
            }
            "define" | "undef" => {}
            _ => return None,
        }
    }
    Some(flags)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The spec's flags and pragmas, for a source with `start` before the include.
    fn spec(command: &str, start: &str) -> Option<String> {
        let words: Vec<OsString> = command.split(' ').map(OsString::from).collect();
        let source = format!("{start}\n#include<bits/stdc++.h>\nint main() {{}}");
        let spec = HeaderSpec::for_build(&words, Path::new("a.cpp"), source.as_bytes())?;
        Some(format!("{}{}", spec.flags.join(" "), spec.pragmas))
    }

    #[test]
    fn only_flags_that_shape_the_header_are_kept_and_unknown_ones_rule_it_out() {
        for (command, expected) in [
            (
                "g++ -O2 -o out a.cpp -lm -static -I lib -Wall -D X",
                Some("-O2 -DX"),
            ),
            ("clang++-14 -std=c++20 -x c++ a.cpp -s", Some("-std=c++20")),
            ("g++ a.cpp b.cpp", None),
            ("g++ -include mine.h a.cpp", None),
            ("g++ -Wp,-DX a.cpp", None),
            ("g++ @flags a.cpp", None),
            ("ccache g++ a.cpp", None),
        ] {
            assert_eq!(spec(command, "").as_deref(), expected, "{command}");
        }
    }

    #[test]
    fn what_comes_before_the_include_decides() {
        let pragma = "#pragma GCC optimize(\"O3\")\n";
        for (start, for_gcc, for_clang) in [
            ("/* author */ // date", Some(""), Some("")),
            (pragma, Some(pragma), Some(pragma)),
            (
                "#define NDEBUG\n#define ll long long",
                Some("-DNDEBUG="),
                None,
            ),
            ("#ifdef LOCAL\n#include \"debug.h\"\n#else", Some(""), None),
            ("#define X\n#pragma GCC target(\"avx2\")", None, None),
            ("#pragma pack(1)", None, None),
            ("#include <cstdio>", None, None),
            ("int early;", None, None),
            ("/*", None, None),
        ] {
            assert_eq!(spec("g++ a.cpp", start).as_deref(), for_gcc, "{start}");
            assert_eq!(
                spec("clang++ a.cpp", start).as_deref(),
                for_clang,
                "{start}"
            );
        }
    }
}
