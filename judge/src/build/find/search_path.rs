//! The library folders that a runtime would search if the user ran the program by hand.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::build::context::BuildContext;
use crate::build::error::BuildError;
use crate::build::sandbox::access::AccessPolicy;
use crate::files::{self, Stamp};
use crate::paths::{absolute, current_folder, extension_of, name_of, parent_of, real_path};
use crate::workspace::Language;

/// A runtime's library folders, from variables like `PYTHONPATH` and from the interpreter itself.
#[derive(Default)]
pub struct SearchPath {
    /// What the program's own search variable must list.
    pub entries: Vec<SearchEntry>,
    /// Folders and archives that the program reads in place.
    pub granted: Vec<PathBuf>,
    /// Other variables that the runtime needs.
    pub env: Vec<(String, OsString)>,
}

/// One folder or archive on a program's search path.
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
        context: &BuildContext,
    ) -> Result<Self, BuildError> {
        let mut found = Self::default();
        let listed = listed_by_user(language);
        for path in &listed {
            if found.admit(path, policy) {
                found.entries.push(SearchEntry::InPlace(path.clone()));
            }
        }
        for line in ask_interpreter_for_paths(language, interpreter, context)?.lines() {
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
        if context.skips_mixed_folders {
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
        let target = real_path(holder);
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

/// The paths in the language's search variable. Empty if the language's `env` sets that variable.
fn listed_by_user(language: &Language) -> Vec<PathBuf> {
    let Some(variable) = &language.quirks.search_variable else {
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

/// What the language's `survey` script prints. Empty if there is none for this interpreter.
pub fn ask_interpreter_for_paths(
    language: &Language,
    interpreter: Option<&Path>,
    context: &BuildContext,
) -> Result<String, BuildError> {
    let (Some(script), Some(interpreter)) = (&language.quirks.survey, interpreter) else {
        return Ok(String::new());
    };
    // A `run` command that the user wrote may start with something other than Python.
    let name = name_of(interpreter);
    if !name.starts_with("python") && !name.starts_with("pypy") {
        return Ok(String::new());
    }
    let folder = current_folder();
    let key = files::digest(&(
        script,
        interpreter.as_os_str(),
        Stamp::of(interpreter),
        folder.as_os_str(),
        variables(),
    ));
    let file = context.cache.join("surveys").join(key);
    let stored = files::read_at_most(&file, 1 << 20).unwrap_or_default();
    if let Ok((answer, state)) = serde_json::from_slice::<(String, String)>(&stored)
        && state == state_of_paths_in(&answer)
    {
        return Ok(answer);
    }
    let args = vec![interpreter.into(), "-c".into(), script.into()];
    let answer = context.toolchain.ask(args, &folder)?;
    let stored = serde_json::to_vec(&(&answer, state_of_paths_in(&answer))).unwrap_or_default();
    files::write_atomically(&file, &stored[..])?;
    Ok(answer)
}

/// The environment variables that can change what the `survey` script prints.
fn variables() -> Vec<(OsString, OsString)> {
    let matters =
        |name: &OsString| name == "HOME" || name.as_encoded_bytes().starts_with(b"PYTHON");
    let sorted: BTreeMap<_, _> = std::env::vars_os()
        .filter(|(name, _)| matters(name))
        .collect();
    sorted.into_iter().collect()
}

/// A digest that changes when a package is installed, or a `.pth` file names another folder.
fn state_of_paths_in(answer: &str) -> String {
    let mut stamps = Vec::new();
    for path in answer.lines().map(PathBuf::from) {
        stamps.push(Stamp::of(&path));
        if name_of(&path).ends_with("-packages") {
            let entries = files::entries(&path).unwrap_or_default();
            let lists = entries.iter().filter(|file| extension_of(file) == "pth");
            stamps.extend(lists.map(|file| Stamp::of(file)));
        }
    }
    files::digest(&stamps)
}
