//! Finds the files that a program could import: those under a folder of libraries, and those that
//! its sources name by a relative path.
//!
//! A compiler finds these by itself, but not when it is given copies of the sources.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::source_file::SourceFile;
use crate::build::request::BuildProfile;
use crate::build::sandbox::access::AccessPolicy;
use crate::files;
use crate::paths::{absolute, extension_of, name_of, parent_of, real_path, stem_of};
use crate::workspace::Language;

/// Limits on the search, since a program may be in a huge folder such as the home folder.
const MOST_ENTRIES_SEEN: usize = 20_000;
const MOST_FILES: usize = 2000;
const MOST_BYTES: usize = 64 << 20;

/// The importable files under one folder, the nearest first.
#[derive(Default)]
pub struct ImportableFiles {
    pub files: Vec<Arc<SourceFile>>,
    /// Whether the search stopped at one of its limits.
    pub is_partial: bool,
}

/// Remembers each search, since many programs share a folder.
#[derive(Default)]
pub struct ImportCache(Mutex<HashMap<ImportSearch, Arc<ImportableFiles>>>);

#[derive(PartialEq, Eq, Hash)]
struct ImportSearch {
    folder: PathBuf,
    language: String,
    /// `is_for_tool` and `own_places` decide which files are hidden.
    is_for_tool: bool,
    own_places: Vec<PathBuf>,
}

impl ImportCache {
    pub fn under(
        &self,
        folder: &Path,
        language: &Language,
        profile: BuildProfile,
        policy: &AccessPolicy,
    ) -> Arc<ImportableFiles> {
        let search = ImportSearch {
            folder: folder.to_owned(),
            language: language.name.clone(),
            is_for_tool: profile == BuildProfile::Tool,
            own_places: policy.own_places.clone(),
        };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known
            .entry(search)
            .or_insert_with(|| Arc::new(gather(folder, language, policy)))
            .clone()
    }
}

pub fn is_importable(file: &Path, language: &Language) -> bool {
    language.is_source(file)
        || language
            .quirks
            .library_extensions
            .contains(&extension_of(file))
}

/// Searches under `top`. Unreadable files are skipped, as the program may not need them.
fn gather(top: &Path, language: &Language, policy: &AccessPolicy) -> ImportableFiles {
    let mut library = ImportableFiles::default();
    let mut folders = VecDeque::from([top.to_owned()]);
    let mut visited = HashSet::from([real_path(top)]);
    let (mut entries_seen, mut bytes) = (0, 0);
    while let Some(folder) = folders.pop_front() {
        for path in files::entries(&folder).unwrap_or_default() {
            entries_seen += 1;
            if entries_seen > MOST_ENTRIES_SEEN
                || library.files.len() >= MOST_FILES
                || bytes > MOST_BYTES
            {
                library.is_partial = true;
                return library;
            }
            if path.is_dir() {
                let target = real_path(&path);
                if !is_installation(&path) && !policy.hides(&target) && visited.insert(target) {
                    folders.push_back(path);
                }
            } else if is_importable(&path, language)
                && !policy.hides(&real_path(&path))
                && let Ok(file) = SourceFile::read(path, language)
            {
                bytes += file.text.len();
                library.files.push(Arc::new(file));
            }
        }
    }
    library
}

/// Whether a package manager or Cargo made this folder. Runtimes read such folders in place.
fn is_installation(folder: &Path) -> bool {
    name_of(folder) == "node_modules"
        || folder.join("pyvenv.cfg").exists()
        || folder.join("conda-meta").exists()
        || files::is_cache_folder(folder)
}

/// Every path that a file's import lines could mean. Wrong guesses are harmless, as few exist.
pub fn mentioned_by(file: &SourceFile, main: &Path, language: &Language) -> BTreeSet<PathBuf> {
    let mut candidates = BTreeSet::new();
    if !language.is_source(&file.path) {
        return candidates;
    }
    let here = parent_of(&file.path);
    // Rust looks for the modules of `a.rs` in the folder `a`.
    let mut folders = BTreeSet::from([
        here.to_owned(),
        parent_of(main).to_owned(),
        here.join(stem_of(&file.path)),
    ]);
    folders.retain(|folder| folder.is_dir());
    let extension = language.usual_extension();
    for name in names_in(&String::from_utf8_lossy(&file.text), language) {
        for folder in &folders {
            let path = absolute(&folder.join(&name));
            if path.is_dir() {
                let inner = ["mod", "index", "__init__"];
                candidates.extend(inner.map(|stem| path.join(stem).with_extension(extension)));
            }
            candidates.insert(absolute(&folder.join(format!("{name}.{extension}"))));
            candidates.insert(path);
        }
    }
    candidates
}

/// The quoted names on import lines. In a language without headers, also bare names (`mod graph;`).
fn names_in(text: &str, language: &Language) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for line in text.lines() {
        if !language.imports.iter().any(|word| line.contains(word)) {
            continue;
        }
        let quoted = line.split(['"', '\'']).skip(1).step_by(2);
        names.extend(quoted.map(str::to_owned));
        if language.headers.is_empty() {
            let words = line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
            names.extend(words.map(|word| word.trim_matches('.').replace('.', "/")));
        }
    }
    names.retain(|name| (1..256).contains(&name.len()) && !name.starts_with('/'));
    names
}
