//! What identifies a build: a program, and how it is to be built.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::checks::Checks;
use crate::error::Result;
use crate::files;
use crate::paths::real;
use crate::workspace::{Language, Problem, Site, Solution, Trust};

/// One program under one profile. Each has a cache entry of its own.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Request {
    pub path: PathBuf,
    pub profile: Profile,
    /// The name of its language, if its extension is not to decide.
    pub language: Option<String>,
    /// The problem's `include` folder.
    pub include: Option<PathBuf>,
    pub trust: Trust,
}

/// How a program is built and run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Profile {
    /// A checker, validator or the like. It gets no site's flags.
    Tool,
    /// With a site's flags, and out of reach of the tests and the other solutions.
    Solution(Site),
    /// As a solution, but built to find its own faults. It never decides a verdict.
    Checked(Site, Checks),
}

impl Request {
    pub fn tool(problem: &Problem, path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            profile: Profile::Tool,
            language: None,
            include: None,
            trust: problem.untrusted_programs.trust_of(path),
        }
    }

    pub fn solution(problem: &Problem, solution: &Solution) -> Self {
        Self {
            path: solution.path.clone(),
            profile: Profile::Solution(problem.site),
            language: solution.language.clone(),
            include: problem.spec.include.clone(),
            trust: solution.trust.clone(),
        }
    }

    pub fn checked(problem: &Problem, solution: &Solution, checks: Checks) -> Self {
        Self {
            profile: Profile::Checked(problem.site, checks),
            ..Self::solution(problem, solution)
        }
    }

    /// The folder whose files are built with it, if it is in this language.
    pub fn included_folder(&self, language: &Language) -> Option<PathBuf> {
        let top = self.include.as_ref()?;
        let names = language.package_names().into_iter().chain(["default"]);
        names
            .map(|name| top.join(name))
            .find(|folder| folder.is_dir())
    }

    /// The files under a folder of its own. A stranger's link may lead anywhere, such as to `/`, so
    /// one that leaves the bounds is only listed.
    pub(super) fn files_in(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        match self.trust.own_files() {
            Some(bounds) => files::walk_within(folder, &real(bounds)),
            None => files::walk(folder),
        }
    }

    pub(super) fn site(&self) -> Option<Site> {
        match self.profile {
            Profile::Tool => None,
            Profile::Solution(site) | Profile::Checked(site, _) => Some(site),
        }
    }

    pub(super) fn checks(&self) -> Option<Checks> {
        match self.profile {
            Profile::Checked(_, checks) => Some(checks),
            Profile::Tool | Profile::Solution(_) => None,
        }
    }

    pub(super) fn digest(&self) -> String {
        let include = self.include.as_deref().map(Path::as_os_str);
        let bounds = self.trust.own_files().map(Path::as_os_str);
        files::digest(&(
            self.path.as_os_str(),
            self.profile,
            &self.language,
            include,
            bounds,
        ))
    }
}
