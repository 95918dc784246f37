//! Finds each problem's main solution under `solutions/`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::languages::Languages;
use crate::error::{Result, bad_input};
use crate::files;
use crate::paths::{display_path, name_of, stem_of};

/// Everything that could be a main solution, by the problem's id.
pub struct MainSolutions(HashMap<String, Vec<PathBuf>>);

impl MainSolutions {
    pub(super) fn find(root: &Path, languages: &Languages) -> Result<Self> {
        let mut by_id: HashMap<String, Vec<PathBuf>> = HashMap::new();
        for path in files::entries(&root.join("solutions"))? {
            if path.is_dir() {
                by_id.entry(name_of(&path)).or_default().push(path);
            } else if languages.of(&path).is_some() {
                by_id.entry(stem_of(&path)).or_default().push(path);
            }
        }
        Ok(Self(by_id))
    }

    /// None, one, or by mistake several.
    pub fn candidates(&self, id: &str) -> &[PathBuf] {
        self.0.get(id).map_or(&[], Vec::as_slice)
    }

    pub fn of(&self, id: &str) -> Result<PathBuf> {
        match self.candidates(id) {
            [only] => Ok(only.clone()),
            [first, second, ..] => bad_input!(
                "{id} has two main solutions, {} and {}; move one away",
                display_path(first),
                display_path(second)
            ),
            [] => bad_input!(
                "{id} has no main solution; write solutions/{id}.cpp, \
                 or the same in another language (`judge doctor` lists them)"
            ),
        }
    }
}
