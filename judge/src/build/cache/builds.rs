//! Remembers the last build of one program.
//!
//! Each build gets a new folder, which is never changed, so judges can share the cache without
//! locks.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::{NamedTempFile, TempDir};

use crate::build::request::BuildRequest;
use crate::error::{Error, FileContext, Result};
use crate::files::{self, Stamp};
use crate::paths::{display_path, name_of};

const RECORD: &str = "last-build";
const READ_FILES: &str = "last-read";
const BUILD_PREFIX: &str = "build-";
const LARGEST_RECORD: u64 = 64 << 20;
/// How long a replaced build is kept, since another judge may still be running it.
const GRACE: Duration = Duration::from_secs(3600);

/// The folder that holds one program's builds.
pub struct CacheEntry {
    folder: PathBuf,
    program: PathBuf,
}

/// The folder of a new build, which disappears unless it is passed to [`CacheEntry::store`].
pub struct PendingBuild {
    folder: TempDir,
    /// A file beside the folder. If it is gone, a cleanup tool deleted files but left folders.
    marker: NamedTempFile,
}

/// Everything that a build was made from.
#[derive(Default)]
pub struct BuildInputs {
    /// A digest of what is known beforehand: the sources, the commands and the compiler.
    pub key: String,
    /// Files that the build read, or would have read if they had existed.
    pub files: Vec<PathBuf>,
    pub variables: Vec<String>,
    /// The stamp of a file that was written just before the build began.
    pub started: Option<Stamp>,
    /// Why these inputs may be incomplete. Such a build is never reused.
    pub why_incomplete: Option<String>,
}

/// A finished build.
#[derive(Serialize, Deserialize)]
pub struct BuildRecord {
    folder: OsString,
    made: SystemTime,
    artifacts: Vec<(OsString, Option<Stamp>)>,
    pub warnings: String,
    key: String,
    files: Vec<SeenFile>,
    variables: Vec<(String, Option<OsString>)>,
    why_incomplete: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct SeenFile {
    path: OsString,
    stamp: Option<Stamp>,
    digest: Option<String>,
}

impl CacheEntry {
    pub fn new(cache: &Path, request: &BuildRequest) -> Self {
        Self {
            folder: cache.join(request.digest()),
            program: request.path.clone(),
        }
    }

    /// The last build, if it is complete and nothing that it was made from has changed.
    pub fn lookup(&self, key: &str) -> Option<BuildRecord> {
        let program = display_path(&self.program);
        let Some(record) = self.record() else {
            log::debug!("{program} has no earlier build");
            return None;
        };
        if let Some(reason) = record.why_stale(key) {
            log::debug!("not reusing the build of {program}: {reason}");
            return None;
        }
        log::debug!("reusing the build of {program}: nothing that it was made from has changed");
        Some(record)
    }

    /// Whether a file has changed since the last build, yet has an older modification time.
    pub fn has_backdated_file(&self) -> bool {
        let Some(record) = self.record() else {
            return false;
        };
        let is_backdated =
            |file: &SeenFile| modified(file.path()).is_some_and(|time| time < record.made);
        record
            .files
            .iter()
            .any(|file| file.has_changed() && is_backdated(file))
    }

    /// Notes the files that a build read, even one that failed.
    pub fn note_read_files(&self, paths: &[PathBuf]) -> Result<()> {
        let paths: Vec<_> = paths.iter().map(|path| path.as_os_str()).collect();
        self.save(READ_FILES, &paths)
    }

    pub fn last_read_files(&self) -> Vec<PathBuf> {
        let paths: Vec<OsString> = self.load(READ_FILES).unwrap_or_default();
        paths.into_iter().map(PathBuf::from).collect()
    }

    pub fn pending(&self) -> Result<PendingBuild> {
        if self.folder.is_file() {
            fs::remove_file(&self.folder).cannot("remove", &self.folder)?;
        }
        files::make_folder(&self.folder)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(BUILD_PREFIX);
        let place = &self.folder;
        Ok(PendingBuild {
            folder: builder.tempdir_in(place).cannot("write in", place)?,
            marker: builder.tempfile_in(place).cannot("write in", place)?,
        })
    }

    /// Fails if the build's files were deleted meanwhile, which would look like a compile error.
    pub fn check_pending(&self, pending: &PendingBuild) -> Result<()> {
        if pending.path().exists() && pending.marker.path().exists() {
            return Ok(());
        }
        Err(Error::Machine(format!(
            "the build of {} was deleted while it was being made; judge it again",
            display_path(&self.program)
        )))
    }

    pub fn store(
        &self,
        pending: PendingBuild,
        inputs: BuildInputs,
        warnings: String,
    ) -> Result<BuildRecord> {
        let mut artifacts = Vec::new();
        for entry in walkdir::WalkDir::new(pending.path()).sort_by_file_name() {
            let entry = entry.cannot("list", pending.path())?;
            if entry.file_type().is_file() {
                artifacts.push((entry.path().into(), Stamp::of(entry.path())));
            }
        }
        let files: Vec<_> = inputs
            .files
            .iter()
            .map(|path| SeenFile::now(path))
            .collect();
        let mut why_incomplete = inputs.why_incomplete;
        if let Some(started) = inputs.started
            && files
                .iter()
                .filter_map(|file| file.stamp)
                .any(|stamp| stamp.is_later_than(started))
        {
            why_incomplete = Some("a file was saved while it was being built".into());
        }
        let with_value = |name: &String| (name.clone(), std::env::var_os(name));
        let record = BuildRecord {
            folder: pending.folder.keep().into(),
            made: SystemTime::now(),
            artifacts,
            warnings,
            key: inputs.key,
            files,
            variables: inputs.variables.iter().map(with_value).collect(),
            why_incomplete,
        };
        self.retire_builds_before(&record);
        self.save(RECORD, &record)?;
        Ok(record)
    }

    fn retire_builds_before(&self, newest: &BuildRecord) {
        // The `GRACE` period of the replaced build starts now.
        if let Some(replaced) = self.record()
            && let Ok(folder) = File::open(replaced.folder())
        {
            let _ = folder.set_modified(SystemTime::now());
        }
        for old in files::entries(&self.folder).unwrap_or_default() {
            let age = modified(&old).and_then(|time| time.elapsed().ok());
            if name_of(&old).starts_with(BUILD_PREFIX)
                && old != newest.folder()
                && age > Some(GRACE)
            {
                let _ = files::remove_tree(&old);
            }
        }
    }

    /// The last build's record. One that was copied from another workspace is ignored.
    fn record(&self) -> Option<BuildRecord> {
        let record: BuildRecord = self.load(RECORD)?;
        record.folder().starts_with(&self.folder).then_some(record)
    }

    fn load<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let bytes = files::read_at_most(&self.folder.join(name), LARGEST_RECORD).ok()?;
        postcard::from_bytes(&bytes).ok()
    }

    fn save(&self, name: &str, value: &impl Serialize) -> Result<()> {
        let path = self.folder.join(name);
        // A folder at this path is only a damaged cache, so it is safe to remove.
        let _ = files::remove_tree(&path);
        files::write_atomically(&path, &postcard::to_stdvec(value).unwrap_or_default()[..])
    }
}

impl PendingBuild {
    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

impl BuildRecord {
    pub fn folder(&self) -> &Path {
        Path::new(&self.folder)
    }

    /// Every file in the build's folder.
    pub fn artifacts(&self) -> Vec<PathBuf> {
        self.artifacts.iter().map(|(path, _)| path.into()).collect()
    }

    fn why_stale(&self, key: &str) -> Option<String> {
        if self.key != key {
            return Some("its sources, its commands or its compiler changed".into());
        }
        if self.why_incomplete.is_some() {
            return self.why_incomplete.clone();
        }
        for (path, stamp) in &self.artifacts {
            if Stamp::of(Path::new(path)) != *stamp {
                return Some(format!(
                    "{} was changed or removed",
                    display_path(Path::new(path))
                ));
            }
        }
        for (name, value) in &self.variables {
            if std::env::var_os(name) != *value {
                return Some(format!("the variable {name} changed"));
            }
        }
        let changed = self.files.iter().find(|file| file.has_changed())?;
        Some(format!("{} changed", display_path(changed.path())))
    }
}

impl SeenFile {
    fn now(path: &Path) -> Self {
        Self {
            path: path.into(),
            stamp: Stamp::of(path),
            digest: files::digest_file(path).ok(),
        }
    }

    fn path(&self) -> &Path {
        Path::new(&self.path)
    }

    fn has_changed(&self) -> bool {
        Stamp::of(self.path()) != self.stamp && files::digest_file(self.path()).ok() != self.digest
    }
}

pub fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
