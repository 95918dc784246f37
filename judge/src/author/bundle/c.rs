//! Replaces each `#include` of the user's own headers by the header's text.
//!
//! Conditions are not evaluated, since the site's macros may differ from those here. So the bundle
//! means what the source did, whichever branches the site's compiler takes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::build::{Directive, Directives, HeaderSearch, find_directives};
use crate::error::{Result, bad_input};
use crate::files;
use crate::paths::{absolute, display_path, parent_of, real_path};
use crate::workspace::text;

/// gcc's own limit on nested includes.
const DEEPEST: usize = 200;
const LARGEST_BUNDLE: usize = 16 << 20;

/// One source that needs none of the user's headers.
pub struct Inlined {
    pub text: Vec<u8>,
    pub doubts: Vec<String>,
}

struct Inliner<'a> {
    search: &'a HeaderSearch,
    output: Inlined,
    /// The guarded headers inlined so far: one set for the top level, then one for each open `#if`.
    /// A branch's headers are forgotten at its end, since the compiler may not take that branch.
    included: Vec<HashSet<PathBuf>>,
    /// Guard macros that replace `#pragma once` in headers that may be inlined twice.
    made_guards: HashMap<PathBuf, String>,
    depth: usize,
}

/// What keeps a header from being read twice.
#[derive(PartialEq)]
enum IncludeGuard {
    None,
    /// `#ifndef`, `#define` and `#endif` around the whole file.
    Guard,
    PragmaOnce,
}

pub fn inline_headers(source: &Path, search: &HeaderSearch) -> Result<Inlined> {
    let mut inliner = Inliner {
        search,
        output: Inlined {
            text: Vec::new(),
            doubts: Vec::new(),
        },
        included: vec![HashSet::new()],
        made_guards: HashMap::new(),
        depth: 0,
    };
    inliner.include(source)?;
    Ok(inliner.output)
}

impl Inliner<'_> {
    fn include(&mut self, path: &Path) -> Result<()> {
        let identity = real_path(path);
        if self.included.iter().any(|scope| scope.contains(&identity)) {
            return Ok(());
        }
        if self.depth == DEEPEST || self.output.text.len() > LARGEST_BUNDLE {
            bad_input!(
                "{} is included without end; give it `#pragma once`",
                display_path(path)
            );
        }
        let text = text::decode(&files::read_at_most(path, LARGEST_BUNDLE as u64)?).into_owned();
        let outline = find_directives(&text);
        let protection = protection_of(&outline);
        if protection != IncludeGuard::None {
            self.innermost().insert(identity.clone());
        }
        let is_conditional = self.included.len() > 1 || self.made_guards.contains_key(&identity);
        let needs_guard = protection == IncludeGuard::PragmaOnce && is_conditional;
        if needs_guard {
            let fresh = format!("BUNDLED_HEADER_{}", self.made_guards.len() + 1);
            let guard = self.made_guards.entry(identity).or_insert(fresh);
            let opening = format!("#ifndef {guard}\n#define {guard}\n");
            self.output.text.extend(opening.bytes());
        }
        self.depth += 1;
        self.copy(
            path,
            &text,
            &outline.directives,
            protection == IncludeGuard::Guard,
        )?;
        self.depth -= 1;
        if needs_guard {
            self.output.text.extend(b"#endif\n");
        }
        Ok(())
    }

    fn copy(
        &mut self,
        path: &Path,
        text: &[u8],
        directives: &[Directive],
        has_guard: bool,
    ) -> Result<()> {
        let mut copied = 0;
        for (index, directive) in directives.iter().enumerate() {
            let is_guard = has_guard && (index == 0 || index + 1 == directives.len());
            if !is_guard {
                self.follow_condition(directive);
            }
            let header = self.header_of(directive, path);
            let new_condition = self.with_library_present(directive, path);
            if header.is_none() && new_condition.is_none() && !is_pragma_once(directive) {
                continue;
            }
            self.output
                .text
                .extend(&text[copied..directive.place.start]);
            copied = text.len().min(directive.place.end + 1);
            if let Some(header) = header {
                self.include(&header)?;
            } else if let Some(line) = new_condition {
                self.output.text.extend(line.bytes());
            }
        }
        self.output.text.extend(&text[copied..]);
        if self.output.text.last().is_some_and(|&last| last != b'\n') {
            self.output.text.push(b'\n');
        }
        Ok(())
    }

    fn header_of(&mut self, directive: &Directive, includer: &Path) -> Option<PathBuf> {
        if directive.name == "include" && directive.header().is_none() {
            self.output.doubts.push(format!(
                "{}: `#include {}` is left as it is; name the header itself to have it inlined",
                display_path(includer),
                directive.rest
            ));
        }
        let (name, is_quoted) = directive.header()?;
        users_header(name, is_quoted, includer, self.search)
    }

    /// Rewrites a condition that tests for the AtCoder Library so that the test is true. Tests for
    /// other headers stay: those are usually meant to be missing on the site, like `debug.h`.
    fn with_library_present(&mut self, directive: &Directive, includer: &Path) -> Option<String> {
        let mut condition = directive.rest.clone();
        for (test, (name, is_quoted)) in directive.header_tests() {
            if users_header(name, is_quoted, includer, self.search).is_none() {
                continue;
            }
            if name.starts_with(ATCODER) {
                condition = condition.replace(test, "1");
            } else {
                self.output.doubts.push(format!(
                    "{}: `{test}` holds here, but will not on the site",
                    display_path(includer)
                ));
            }
        }
        (condition != directive.rest).then(|| format!("#{} {condition}\n", directive.name))
    }

    fn follow_condition(&mut self, directive: &Directive) {
        let is_open = self.included.len() > 1;
        match directive.name.as_str() {
            "if" | "ifdef" | "ifndef" => self.included.push(HashSet::new()),
            "else" | "elif" | "elifdef" | "elifndef" if is_open => self.innermost().clear(),
            "endif" if is_open => drop(self.included.pop()),
            _ => {}
        }
    }

    fn innermost(&mut self) -> &mut HashSet<PathBuf> {
        self.included
            .last_mut()
            .expect("the outermost is never popped")
    }
}

fn is_pragma_once(directive: &Directive) -> bool {
    directive.name == "pragma" && directive.rest == "once"
}

fn protection_of(outline: &Directives) -> IncludeGuard {
    if outline.directives.iter().any(is_pragma_once) {
        IncludeGuard::PragmaOnce
    } else if has_guard(outline) {
        IncludeGuard::Guard
    } else {
        IncludeGuard::None
    }
}

fn has_guard(outline: &Directives) -> bool {
    let [test, definition, inside @ .., last] = &outline.directives[..] else {
        return false;
    };
    let tested = match test.name.as_str() {
        "ifndef" => Some(test.rest.as_str()),
        "if" => test.rest.strip_prefix("!defined"),
        _ => None,
    };
    let tested = tested.map(|name| name.trim_matches(['(', ')', ' ']));
    let is_defined =
        definition.name == "define" && definition.rest.split_whitespace().next() == tested;
    let is_around_all = !test.follows_code && !outline.ends_in_code && last.name == "endif";
    is_defined && is_around_all && stays_inside_condition(inside)
}

/// Whether the directives neither end the enclosing `#if` nor start another branch of it.
fn stays_inside_condition(directives: &[Directive]) -> bool {
    let mut depth = 0;
    for directive in directives {
        match directive.name.as_str() {
            "if" | "ifdef" | "ifndef" => depth += 1,
            "else" | "elif" | "elifdef" | "elifndef" | "endif" if depth == 0 => return false,
            "endif" => depth -= 1,
            _ => {}
        }
    }
    true
}

const SYSTEM_FOLDERS: [&str; 3] = ["/usr/include", "/usr/local/include", "/usr/lib"];
/// Only AtCoder provides this library, so it is inlined even from a system folder.
pub const ATCODER: &str = "atcoder/";

/// The file that an `#include` in `includer` means, if it is the user's.
pub fn users_header(
    name: &str,
    is_quoted: bool,
    includer: &Path,
    search: &HeaderSearch,
) -> Option<PathBuf> {
    if !is_quoted && name.starts_with("bits/") {
        // A copy in the user's folders is only a local substitute for the site's header.
        return None;
    }
    let mut folders: Vec<&Path> = search.for_any.iter().map(PathBuf::as_path).collect();
    if name.starts_with(ATCODER) {
        folders.extend(SYSTEM_FOLDERS.map(Path::new));
    } else {
        folders.retain(|folder| {
            !SYSTEM_FOLDERS
                .iter()
                .any(|system| folder.starts_with(system))
        });
    }
    if is_quoted {
        folders.splice(..0, search.for_quoted.iter().map(PathBuf::as_path));
        folders.insert(0, parent_of(includer));
    }
    let mut candidates = folders
        .into_iter()
        .map(|folder| absolute(&folder.join(name)));
    candidates.find(|path| path.is_file())
}
