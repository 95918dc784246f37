//! What all the builds of one list share.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::error::BuildError;
use super::find::imports::ImportCache;
use super::memo::Memo;
use super::request::{BuildList, BuildRequest};
use super::sandbox::access::AccessRules;
use super::sandbox::build_sandbox::BuildSandbox;
use super::toolchain::installation::BuildTools;
use super::toolchain::tools::InstalledTools;
use crate::error::Result;
use crate::sandbox::Cancel;
use crate::workspace::Workspace;

/// The workspace, the tools, and which of the user's files each program may see.
pub struct BuildContext<'a> {
    pub workspace: &'a Workspace,
    pub toolchain: &'a InstalledTools,
    pub cache: &'a Path,
    pub cancel: &'a Cancel,
    pub libraries: ImportCache,
    pub toolchain_files: OnceLock<Vec<PathBuf>>,
    /// Keyed by cache folder, so that a failed fill is not repeated for each program.
    pub go_cache_fills: Memo<PathBuf, Result<(), BuildError>>,
    pub skips_mixed_folders: bool,
    pub access: AccessRules<'a>,
}

impl<'a> BuildContext<'a> {
    pub fn new(
        workspace: &'a Workspace,
        toolchain: &'a InstalledTools,
        cache: &'a Path,
        cancel: &'a Cancel,
        list: &BuildList,
    ) -> Result<Self> {
        Ok(Self {
            workspace,
            toolchain,
            cache,
            cancel,
            libraries: ImportCache::default(),
            toolchain_files: OnceLock::new(),
            go_cache_fills: Memo::default(),
            skips_mixed_folders: list.skips_mixed_folders,
            access: AccessRules::new(workspace, list)?,
        })
    }

    /// The sandbox for an untrusted build in `folder`. `listed` are the user's paths that the build
    /// needs, beyond the `readable` ones.
    pub fn sandbox(
        &self,
        request: &BuildRequest,
        tools: BuildTools,
        listed: &[PathBuf],
        folder: &Path,
    ) -> Result<BuildSandbox> {
        let mut access = self.access.policy_for(request).access_for_build(listed);
        access.readable.extend_from_slice(&tools.readable);
        BuildSandbox::new(self.workspace, folder, access, tools.variables())
    }
}
