//! What all the builds of one list share.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::library::Libraries;
use crate::build::enclosure::Enclosure;
use crate::build::error::BuildError;
use crate::build::installation::Installation;
use crate::build::list::BuildList;
use crate::build::memo::Memo;
use crate::build::off_limits::AccessRules;
use crate::build::request::Request;
use crate::build::toolchain::Toolchain;
use crate::error::Result;
use crate::sandbox::Cancel;
use crate::workspace::Workspace;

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
    pub access: AccessRules<'a>,
}

impl<'a> Surroundings<'a> {
    pub fn new(
        workspace: &'a Workspace,
        toolchain: &'a Toolchain,
        cache: &'a Path,
        cancel: &'a Cancel,
        list: &BuildList,
    ) -> Result<Self> {
        Ok(Self {
            workspace,
            toolchain,
            cache,
            cancel,
            libraries: Libraries::default(),
            toolchain_files: OnceLock::new(),
            go_cache_fills: Memo::default(),
            skips_mixed_folders: list.skips_mixed_folders,
            access: AccessRules::new(workspace, list)?,
        })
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
        let mut access = self.access.policy_for(request).access_for_build(listed);
        access.readable.extend_from_slice(&tools.readable);
        Enclosure::new(self.workspace, folder, access, tools.variables())
    }
}
