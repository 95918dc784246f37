//! Which of a problem's programs are strangers' code, whose builds are sandboxed too.

use std::path::{Path, PathBuf};

use crate::paths::{parent_of, stem_of};

/// Its methods give a program's *bounds*: the file or folder that holds all that is its own. A
/// program of the user's has none.
#[derive(Debug, Default, Clone)]
pub struct Strangers {
    /// Every solution is a stranger's: they are a class's or a batch's, or `--untrusted` says so.
    pub wrote_solutions: bool,
    /// Where the programs of an `untrusted` problem are. Empty for any other.
    places: Vec<PathBuf>,
    /// That problem's main solution, without an extension.
    main_solution: Option<PathBuf>,
}

impl Strangers {
    pub(super) fn of_untrusted(folder: &Path, programs: &[&PathBuf], main: PathBuf) -> Self {
        let mut places = vec![folder.to_owned()];
        places.extend(programs.iter().copied().cloned());
        Self {
            wrote_solutions: false,
            places,
            main_solution: Some(main),
        }
    }

    /// Copies of the problem's programs are trusted no more than the programs.
    pub fn add_copies(&mut self, place: &Path) {
        if !self.places.is_empty() {
            self.places.push(place.to_owned());
        }
    }

    pub fn bounds_of_tool(&self, path: &Path) -> Option<PathBuf> {
        let mut places = self.places.iter();
        places.find(|place| path.starts_with(place)).cloned()
    }

    pub fn bounds_of_solution(&self, path: &Path, problem_id: &str) -> Option<PathBuf> {
        if let Some(main) = &self.main_solution
            && (path == main || path.with_extension("") == *main)
        {
            return Some(path.to_owned());
        }
        if !self.wrote_solutions {
            return self.bounds_of_tool(path);
        }
        // The folder of `STUDENT/PROBLEM.ext` is all the student's.
        if stem_of(path) == problem_id {
            return Some(parent_of(path).to_owned());
        }
        Some(path.to_owned())
    }
}
