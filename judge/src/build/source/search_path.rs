//! The library folders that a runtime would search if the user ran the program by hand.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::surroundings::Surroundings;
use super::survey::survey;
use crate::build::error::BuildError;
use crate::build::off_limits::AccessPolicy;
use crate::paths::{absolute, parent_of, real};
use crate::workspace::Language;

/// From `PYTHONPATH` and its like, and from what the interpreter says of itself.
#[derive(Default)]
pub struct SearchPath {
    /// What the program's own search variable must list.
    pub entries: Vec<SearchEntry>,
    /// Folders and archives that it reads where they are.
    pub granted: Vec<PathBuf>,
    /// Other variables that the runtime needs.
    pub env: Vec<(String, OsString)>,
}

pub enum SearchEntry {
    InPlace(PathBuf),
    /// A folder that also holds tests or solutions, so that the program gets a copy of its
    /// libraries.
    Copied(PathBuf),
}

impl SearchPath {
    pub fn find(
        language: &Language,
        interpreter: Option<&Path>,
        policy: &AccessPolicy,
        surroundings: &Surroundings,
    ) -> Result<Self, BuildError> {
        let mut found = Self::default();
        let listed = listed_by_user(language);
        for path in &listed {
            if found.admit(path, policy) {
                found.entries.push(SearchEntry::InPlace(path.clone()));
            }
        }
        for line in survey(language, interpreter, surroundings)?.lines() {
            let path = PathBuf::from(line);
            match line.split_once('=') {
                Some((name, value)) if path.is_relative() => {
                    found.env.push((name.into(), value.into()))
                }
                _ if path.is_absolute() && !listed.contains(&path) => {
                    found.admit(&path, policy);
                }
                _ => {}
            }
        }
        if surroundings.skips_mixed_folders {
            found
                .entries
                .retain(|entry| matches!(entry, SearchEntry::InPlace(_)));
        }
        Ok(found)
    }

    /// Makes a path's libraries available, and says whether they are read in place.
    fn admit(&mut self, path: &Path, policy: &AccessPolicy) -> bool {
        // To Java, `lib/*` is every archive in `lib`.
        let holder = if path.ends_with("*") {
            parent_of(path)
        } else {
            path
        };
        let target = real(holder);
        if policy.may_read_all(&target) {
            self.granted.push(target);
            return true;
        }
        if target.is_dir() && !policy.hides(&target) {
            self.entries.push(SearchEntry::Copied(holder.to_owned()));
        }
        false
    }

    pub fn copied_folders(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().filter_map(|entry| match entry {
            SearchEntry::Copied(folder) => Some(folder.as_path()),
            SearchEntry::InPlace(_) => None,
        })
    }
}

/// A value in the language's `env` is the user's word on the matter, and is left alone.
fn listed_by_user(language: &Language) -> Vec<PathBuf> {
    let Some(variable) = &language.habits.search_variable else {
        return Vec::new();
    };
    match std::env::var_os(variable) {
        Some(list) if !list.is_empty() && !language.env.contains_key(variable) => {
            std::env::split_paths(&list)
                .map(|path| absolute(&path))
                .collect()
        }
        _ => Vec::new(),
    }
}
