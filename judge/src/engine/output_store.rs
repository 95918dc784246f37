//! Keeps the whole output and stderr of failed tests, under `.judge/out`.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::plan::Entry;
use super::services::Engine;
use crate::build::Program;
use crate::files;
use crate::judging::Attempt;
use crate::paths::name_of;
use crate::workspace::Workspace;

/// Past this much in one run, only each solution's first failure is kept.
const MOST_BYTES: u64 = 256 << 20;

/// The files kept by one run.
pub struct OutputStore {
    folder: PathBuf,
    bytes: AtomicU64,
}

/// Where one failure's files are. What could not be kept is only missing from the report.
#[derive(Default)]
pub struct Kept {
    pub output: Option<PathBuf>,
    pub stderr: Option<PathBuf>,
}

impl OutputStore {
    pub fn new(engine: &Engine) -> Self {
        Self {
            folder: engine.state_folder().join("out"),
            bytes: AtomicU64::new(0),
        }
    }

    pub fn folder_for(&self, entry: &Entry, workspace: &Workspace) -> PathBuf {
        let folder = self.folder.join(&entry.problem.id);
        if entry.is_main {
            return folder;
        }
        // Two solutions in different folders may have one name.
        let digest = files::digest(&workspace.label(&entry.solution.path));
        folder.join(format!(
            "{}-{}",
            name_of(&entry.solution.path),
            &digest[..6]
        ))
    }

    /// The files are `stem` with `.txt` and `.err`.
    pub fn keep(
        &self,
        stem: &Path,
        attempt: &Attempt,
        program: &Program,
        is_first_failure: bool,
    ) -> Kept {
        let mut kept = Kept::default();
        if let Ok(output) = files::open_regular(&attempt.output) {
            let size = output.metadata().map_or(0, |meta| meta.len());
            kept.output = self.write(with_ending(stem, ".txt"), output, size, is_first_failure);
        }
        let stderr_file = with_ending(stem, ".err");
        if attempt.stderr.summary.is_empty() {
            let _ = std::fs::remove_file(stderr_file);
        } else {
            let text = attempt.stderr.whole(program);
            kept.stderr = self.write(
                stderr_file,
                text.as_bytes(),
                text.len() as u64,
                is_first_failure,
            );
        }
        kept
    }

    fn write(
        &self,
        path: PathBuf,
        content: impl Read,
        size: u64,
        is_needed: bool,
    ) -> Option<PathBuf> {
        let total = self.bytes.fetch_add(size, Ordering::Relaxed) + size;
        if total > MOST_BYTES && !is_needed {
            return None;
        }
        files::write_atomically(&path, content).ok()?;
        Some(path)
    }
}

/// A test's name may have a dot of its own.
fn with_ending(stem: &Path, ending: &str) -> PathBuf {
    let mut path = stem.as_os_str().to_owned();
    path.push(ending);
    path.into()
}
