//! The programs that one command needs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::request::Request;
use crate::workspace::{Problem, Solution};

/// What to build, and what the solutions in it must not be able to read.
#[derive(Debug, Default)]
pub struct BuildList {
    pub(super) requests: BTreeSet<Request>,
    /// Tests and programs, beyond those that the workspace's layout shows.
    pub(super) private: BTreeSet<PathBuf>,
    pub(super) classes: BTreeSet<PathBuf>,
    /// Whether a folder on the search path is skipped if it holds something private. Otherwise the
    /// libraries in it are copied for each program.
    pub(super) skips_mixed_folders: bool,
}

impl BuildList {
    pub fn of_tools(problem: &Problem, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let mut list = Self::default();
        list.add_tools(problem, paths);
        list
    }

    /// For programs that come one at a time, none of which may read the `private` paths.
    pub fn for_batch(private: Vec<PathBuf>) -> Self {
        Self {
            private: private.into_iter().collect(),
            // With `PYTHONPATH=.`, the user's whole project would be copied for each submission.
            skips_mixed_folders: true,
            ..Self::default()
        }
    }

    pub fn add_tools(
        &mut self,
        problem: &Problem,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) {
        for path in paths {
            self.requests.insert(Request::tool(problem, path.as_ref()));
        }
    }

    pub fn add_solution(&mut self, problem: &Problem, solution: &Solution) {
        self.add_for(problem, Request::solution(problem, solution));
    }

    /// A solution under any profile.
    pub fn add_for(&mut self, problem: &Problem, request: Request) {
        self.private.insert(request.path.clone());
        self.requests.insert(request);
        self.private.insert(problem.testdata.clone());
        self.private.extend(problem.programs().into_iter().cloned());
    }

    /// Marks a folder as one of submissions, each of which sees only its own files.
    pub fn add_class(&mut self, folder: &Path) {
        self.classes.insert(folder.to_owned());
    }
}
