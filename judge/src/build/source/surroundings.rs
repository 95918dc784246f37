//! What all the builds of one list share.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::library::Libraries;
use crate::build::enclosure::Enclosure;
use crate::build::error::BuildError;
use crate::build::installation::Installation;
use crate::build::list::BuildList;
use crate::build::memo::Memo;
use crate::build::off_limits::{Access, OffLimits, Viewpoint};
use crate::build::program::Program;
use crate::build::request::{Profile, Request};
use crate::build::toolchain::{Toolchain, matching};
use crate::error::Result;
use crate::files;
use crate::paths::{home_of, parent_of, real, shown, stem_of};
use crate::sandbox::Cancel;
use crate::workspace::{Language, Workspace};

/// The workspace, the tools, and which of the user's files each program may see.
pub struct Surroundings<'a> {
    pub workspace: &'a Workspace,
    pub toolchain: &'a Toolchain,
    pub cache: &'a Path,
    pub cancel: &'a Cancel,
    pub(super) libraries: Libraries,
    pub(super) toolchain_files: OnceLock<Vec<PathBuf>>,
    /// By the cache's folder. One that cannot be filled is not tried again for each program.
    pub(super) go_cache_fills: Memo<PathBuf, Result<(), BuildError>>,
    pub(super) skips_mixed_folders: bool,
    for_tools: OffLimits,
    for_solutions: OffLimits,
}

impl<'a> Surroundings<'a> {
    pub fn new(
        workspace: &'a Workspace,
        toolchain: &'a Toolchain,
        cache: &'a Path,
        cancel: &'a Cancel,
        list: &BuildList,
    ) -> Result<Self> {
        let places = workspace.private_places()?;
        let mut submissions = Vec::new();
        for class in &list.classes {
            submissions.extend(submissions_in(class, &workspace.problem_ids()?)?);
        }
        Ok(Self {
            workspace,
            toolchain,
            cache,
            cancel,
            libraries: Libraries::default(),
            toolchain_files: OnceLock::new(),
            go_cache_fills: Memo::default(),
            skips_mixed_folders: list.skips_mixed_folders,
            for_tools: OffLimits::new(&places),
            for_solutions: OffLimits::new(places.iter().chain(&list.private).chain(&submissions)),
        })
    }

    pub fn viewpoint(&self, request: &Request) -> Viewpoint<'_> {
        let off_limits = match request.profile {
            Profile::Tool => &self.for_tools,
            Profile::Solution(_) | Profile::Checked(..) => &self.for_solutions,
        };
        off_limits.seen_from(home_of(&request.path), request.trust.own_files())
    }

    /// The folder of libraries for all problems. Those are the user's, so a stranger gets none.
    pub(super) fn shared_library(&self, request: &Request) -> Option<&Path> {
        if request.trust.is_untrusted() {
            return None;
        }
        self.workspace.library_folder()
    }

    /// Refuses a stranger's program that is only a link to somebody else's.
    pub fn check_is_own(&self, request: &Request) -> Result<(), BuildError> {
        let Some(bounds) = request.trust.own_files() else {
            return Ok(());
        };
        let target = real(&request.path);
        // A teacher may gather a class by links, but not to each other or to what is private.
        let class = real(parent_of(bounds));
        let is_borrowed = bounds.is_symlink()
            && (target.starts_with(&class)
                || self.for_tools.seen_from(&class, None).hides(&target));
        if !is_borrowed && target.starts_with(real(bounds)) {
            return Ok(());
        }
        Err(BuildError::compile(format!(
            "{} is a link to {}, which is not its own; replace it with a copy",
            shown(&request.path),
            shown(&target)
        )))
    }

    /// The sandbox for a stranger's build in `folder`. `listed` are paths of the user's that it
    /// needs, beyond the `readable` ones.
    pub fn enclosure(
        &self,
        request: &Request,
        tools: Installation,
        listed: &[PathBuf],
        folder: &Path,
    ) -> Result<Enclosure> {
        let mut access = self.listed_for(request, listed);
        access.readable.extend_from_slice(&tools.readable);
        Enclosure::new(self.workspace, folder, access, tools.variables())
    }

    /// What a program may see of `listed` and of the `readable` paths.
    pub fn listed_for(&self, request: &Request, listed: &[PathBuf]) -> Access {
        let (viewpoint, mut access) = (self.viewpoint(request), Access::default());
        for path in listed.iter().chain(&self.workspace.config.readable) {
            viewpoint.grant_around_private(&real(path), &mut access);
        }
        access
    }

    /// What a stranger's build was allowed. One that was allowed more must not be reused.
    pub fn rules_for_strangers(&self, request: &Request) -> Option<String> {
        request.trust.own_files()?;
        let config = &self.workspace.config;
        Some(format!("{:?} {:?}", config.sandbox, config.readable))
    }

    /// Lets a program read paths that `judge.toml` lists.
    pub fn grant_listed(&self, request: &Request, paths: &[PathBuf], program: &mut Program) {
        let already_granted = program.access.readable.len();
        for path in paths {
            match request.profile {
                Profile::Tool => program.access.readable.push(path.clone()),
                Profile::Solution(_) | Profile::Checked(..) => self
                    .viewpoint(request)
                    .grant_around_private(&real(path), &mut program.access),
            }
        }
        program
            .libraries
            .extend_from_slice(&program.access.readable[already_granted..]);
    }
}

/// Each entry of a class's folder, and each `STUDENT/PROBLEM.ext`.
fn submissions_in(class: &Path, problem_ids: &[String]) -> Result<Vec<PathBuf>> {
    let mut submissions = files::entries(class)?;
    for student in submissions.clone() {
        let own = files::entries(&student)?.into_iter();
        submissions.extend(own.filter(|file| problem_ids.contains(&stem_of(file))));
    }
    Ok(submissions)
}

/// The language's `readable` paths, and the files that its `run` command names.
pub fn listed_paths(language: &Language, root: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = language.run.iter().map(PathBuf::from).collect();
    paths.retain(|word| word.is_absolute() && word.is_file());
    for pattern in &language.readable {
        paths.extend(matching(&root.join(pattern)));
    }
    paths
}
