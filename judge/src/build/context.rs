//! What all the builds of one list share.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::error::BuildError;
use super::find::imports::Libraries;
use super::memo::Memo;
use super::request::{BuildList, Request};
use super::sandbox::access::AccessRules;
use super::sandbox::build_sandbox::Enclosure;
use super::toolchain::installation::Installation;
use super::toolchain::tools::Toolchain;
use crate::error::Result;
use crate::sandbox::Cancel;
use crate::workspace::Workspace;

/// The workspace, the tools, and which of the user's files each program may see.
pub struct Surroundings<'a> {
    pub workspace: &'a Workspace,
    pub toolchain: &'a Toolchain,
    pub cache: &'a Path,
    pub cancel: &'a Cancel,
    pub libraries: Libraries,
    pub toolchain_files: OnceLock<Vec<PathBuf>>,
    /// By the cache's folder. One that cannot be filled is not tried again for each program.
    pub go_cache_fills: Memo<PathBuf, Result<(), BuildError>>,
    pub skips_mixed_folders: bool,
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
