//! Picks tests by name.

use std::collections::HashSet;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::error::{Error, Result};

/// Globs over test names. `*` crosses folders, and a pattern always matches the name that it
/// spells.
#[derive(Clone)]
pub struct Patterns {
    written: Vec<String>,
    /// `None` if no pattern has a wildcard, which spares compiling any.
    globs: Option<GlobSet>,
}

impl Patterns {
    pub fn new(patterns: &[String]) -> Result<Self> {
        let wild: Vec<&String> = patterns.iter().filter(|text| has_wildcard(text)).collect();
        let mut globs = None;
        if !wild.is_empty() {
            globs = Some(compile(&wild).map_err(|error| {
                Error::Input(format!(
                    "{error}; write a pattern like `sample*` or `big/*`"
                ))
            })?);
        }
        let written = patterns.to_vec();
        Ok(Self { written, globs })
    }

    /// The pattern that matches this name alone.
    pub fn for_name(name: &str) -> String {
        if has_wildcard(name) {
            globset::escape(name)
        } else {
            name.to_owned()
        }
    }

    /// Few patterns that match the `chosen` names among `all`, and no others.
    pub fn covering(chosen: &[&str], all: &[&str]) -> Result<Self> {
        let is_chosen: HashSet<&str> = chosen.iter().copied().collect();
        let others = all.iter().filter(|name| !is_chosen.contains(*name));
        let mixed_folders: HashSet<&str> = others.flat_map(|name| folders_above(name)).collect();

        let mut patterns = Vec::new();
        for name in chosen {
            patterns.push(
                match folders_above(name).find(|folder| !mixed_folders.contains(folder)) {
                    Some(folder) => format!("{}/*", globset::escape(folder)),
                    None => Self::for_name(name),
                },
            );
        }
        patterns.sort();
        patterns.dedup();
        Self::new(&patterns)
    }

    pub fn written(&self) -> &[String] {
        &self.written
    }

    pub fn matches(&self, name: &str) -> bool {
        self.written.iter().any(|pattern| pattern == name)
            || self.globs.as_ref().is_some_and(|set| set.is_match(name))
    }
}

/// Only what was written, so that the text is the same for the same patterns.
impl std::fmt::Debug for Patterns {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.written.fmt(f)
    }
}

/// For `a/b/c`, these are `a` and `a/b`.
pub fn folders_above(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(end, _)| &name[..end])
}

fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?', '[', '{'])
}

fn compile(patterns: &[&String]) -> Result<GlobSet, globset::Error> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let glob = GlobBuilder::new(pattern)
            .allow_unclosed_class(true)
            .build()?;
        set.add(glob);
    }
    set.build()
}
