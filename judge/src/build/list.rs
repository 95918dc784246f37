//! The programs that one command needs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::request::Request;
use crate::workspace::Problem;

/// What to build, and what the solutions in it must not be able to read.
#[derive(Debug, Default)]
pub struct BuildList {
    pub(super) requests: BTreeSet<Request>,
    /// Tests and programs, beyond those that the workspace's layout shows.
    pub(super) private: BTreeSet<PathBuf>,
    pub(super) classes: BTreeSet<PathBuf>,
}

impl BuildList {
    pub fn of_tools(problem: &Problem, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let mut list = Self::default();
        list.add_tools(problem, paths);
        list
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

    pub fn add_solution(&mut self, problem: &Problem, path: &Path) {
        self.add_for(problem, Request::solution(problem, path));
    }

    /// A solution under any profile.
    pub fn add_for(&mut self, problem: &Problem, request: Request) {
        self.private.insert(request.path.clone());
        self.requests.insert(request);
        self.private.insert(problem.testdata.clone());
        self.private.extend(problem.programs().into_iter().cloned());
    }

    /// Keeps a file or folder from every solution.
    pub fn add_private(&mut self, path: &Path) {
        self.private.insert(path.to_owned());
    }

    /// Marks a folder as one of submissions, each of which sees only its own files.
    pub fn add_class(&mut self, folder: &Path) {
        self.classes.insert(folder.to_owned());
    }
}
