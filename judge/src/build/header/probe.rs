//! Finds which macros a program sees after the `#include`, with a precompiled header or without.
//!
//! `g++ -E` cannot tell: it uses no precompiled header, and treats pragmas differently. So a probe
//! is really compiled, and the macros are read from a string in its object file.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

use memchr::memmem;

use super::spec::{HEADER, HeaderSpec};
use super::stored::HeaderFiles;
use crate::build::error::BuildError;
use crate::error::FileContext;
use crate::files;

const START: &str = "<macros>";
const END: &str = "</macros>";

/// Some pragmas make this code fail to build, and a precompiled header must not hide that.
const ORDINARY_CODE: &str = "
int probe_main(int n) {
    std::vector<std::string> words(n);
    std::sort(words.begin(), words.end());
    std::cout << words[0];
    return 0;
}";

/// The defined macros by name. Only the compiler's built-in macros have their values here.
pub type Macros = BTreeMap<String, String>;

/// A test source that starts like the programs of a [`HeaderSpec`], and records its macros.
pub struct MacroProbe<'a> {
    spec: &'a HeaderSpec,
    folder: &'a Path,
}

impl<'a> MacroProbe<'a> {
    /// Writes the test source in the temporary `folder`.
    pub fn new(spec: &'a HeaderSpec, folder: &'a Path) -> Result<Self, BuildError> {
        let probe = Self { spec, folder };
        let start = format!("{}#include <{HEADER}>\n", spec.pragmas);
        let mut compilers = names_in(&probe.output_for(&spec.pragmas, &["-dM", "-E"])?);
        if !spec.is_clang() {
            // Only the debugging information shows what gcc defines for a pragma.
            let assembly = probe.output_for(&spec.pragmas, &["-g3", "-S"])?;
            compilers.extend(names_in(&assembly));
        }
        let mut all = names_in(&probe.output_for(&start, &["-dM", "-E"])?);
        // The C library sets `__need_*` to get part of a compiler header, and may leave one
        // defined.
        all.retain(|name| !name.starts_with("__need_"));

        let mut text = start + "#define PROBE_QUOTE(...) #__VA_ARGS__\n";
        text += "#define PROBE_VALUE(...) PROBE_QUOTE(__VA_ARGS__)\n";
        let _ = writeln!(text, "char probe_macros[] = \"{START}\"");
        for name in all.union(&compilers) {
            let value = if compilers.contains(name) {
                format!("PROBE_VALUE({name})")
            } else {
                String::new()
            };
            let _ = writeln!(text, "#ifdef {name}\n\"{name} \" {value} \"\\n\"\n#endif");
        }
        let _ = writeln!(text, "\"{END}\";{ORDINARY_CODE}");
        files::write(&folder.join("probe.cpp"), text)?;
        Ok(probe)
    }

    pub fn macros(&self, header: Option<&HeaderFiles>) -> Result<Macros, BuildError> {
        let object = self.run_compiler("probe.cpp", &["-c"], header)?;
        let unreadable = || BuildError::compile("the probe's macros are not in its object".into());
        let start = memmem::find(&object, START.as_bytes()).ok_or_else(unreadable)? + START.len();
        let length = memmem::find(&object[start..], END.as_bytes()).ok_or_else(unreadable)?;
        let list = String::from_utf8_lossy(&object[start..][..length]);
        let pairs = list.lines().filter_map(|line| line.split_once(' '));
        Ok(pairs
            .map(|(name, value)| (name.into(), value.into()))
            .collect())
    }

    fn output_for(&self, text: &str, flags: &[&str]) -> Result<Vec<u8>, BuildError> {
        files::write(&self.folder.join("start.cpp"), text)?;
        self.run_compiler("start.cpp", flags, None)
    }

    /// Returns the contents of the compiler's output file.
    fn run_compiler(
        &self,
        source: &str,
        flags: &[&str],
        header: Option<&HeaderFiles>,
    ) -> Result<Vec<u8>, BuildError> {
        let words = flags
            .iter()
            .copied()
            .chain(["-fno-lto", source, "-o", "output"]);
        let (mut args, mut env) = (Vec::from_iter(words.map(Into::into)), Vec::new());
        if let Some(header) = header {
            header.add_to(&mut args, &mut env);
        }
        self.spec.compile(args, env, self.folder)?;
        let output = self.folder.join("output");
        Ok(std::fs::read(&output).cannot("read", &output)?)
    }
}

/// The names in lines such as `#define NAME 1`, or `.string "NAME 1"` in assembly.
fn names_in(listing: &[u8]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for line in String::from_utf8_lossy(listing).lines() {
        let definition = match line.trim_start().split_once(char::is_whitespace) {
            Some(("#define", rest)) => rest,
            Some((".string", rest)) => rest.trim_start().trim_start_matches('"'),
            _ => continue,
        };
        let name = definition.split([' ', '(', '"']).next().unwrap_or_default();
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_in_name) {
            names.insert(name.to_owned());
        }
    }
    names
}

/// A header that turns the macros `seen` into those `wanted`.
pub fn corrections(seen: &Macros, wanted: &Macros) -> String {
    let mut text = String::from("#pragma GCC system_header\n");
    for name in BTreeSet::from_iter(seen.keys().chain(wanted.keys())) {
        if seen.get(name) != wanted.get(name) {
            let _ = writeln!(text, "#undef {name}");
            if let Some(value) = wanted.get(name) {
                let _ = writeln!(text, "#define {name} {value}");
            }
        }
    }
    text
}
