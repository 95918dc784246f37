//! Where the tests of a program without a workspace are.

use std::path::{Path, PathBuf};

use super::testdata::is_test_file;
use crate::error::Result;
use crate::files;
use crate::paths::{absolute, current_folder, extension_of};

const USUAL: [&str; 2] = ["test", "tests"];

/// The folder of tests for a program outside a workspace. The folder may not exist yet.
#[derive(Debug, Clone)]
pub struct TestFolder {
    pub path: PathBuf,
    pub kind: FolderKind,
}

/// How a [`TestFolder`] was chosen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FolderKind {
    /// A folder that the user named.
    Given,
    Usual,
    /// The current folder. It may be a home folder, so its subfolders are not searched.
    Current,
}

impl TestFolder {
    /// The folder given; or else `test` or `tests`; or else the current one, if it has an input.
    pub fn find(given: Option<&Path>) -> Self {
        let usual = USUAL.map(Path::new);
        let (path, kind) = if let Some(folder) = given {
            (absolute(folder), FolderKind::Given)
        } else if let Some(folder) = usual.iter().find(|folder| folder.is_dir()) {
            (absolute(folder), FolderKind::Usual)
        } else if holds_an_input(&current_folder()) {
            (current_folder(), FolderKind::Current)
        } else {
            (absolute(usual[0]), FolderKind::Usual)
        };
        Self { path, kind }
    }

    /// Every file that may be part of a test.
    pub(super) fn files(&self) -> Result<Vec<PathBuf>> {
        match self.kind {
            FolderKind::Current => files::entries(&self.path),
            FolderKind::Given | FolderKind::Usual => files::walk(&self.path),
        }
    }

    /// The paths to watch for changes.
    pub fn places(&self) -> Vec<PathBuf> {
        if self.kind != FolderKind::Current {
            return vec![self.path.clone()];
        }
        let mut files = self.files().unwrap_or_default();
        files.retain(|path| !path.is_dir());
        files
    }
}

fn holds_an_input(folder: &Path) -> bool {
    let entries = files::entries(folder).unwrap_or_default();
    entries
        .iter()
        .any(|file| is_test_file(file) && extension_of(file) == "in")
}
