//! Looks up the precompiled header for one build.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::maker;
use super::spec::{HEADER, HeaderSpec};
use super::stored::HeaderFiles;
use crate::build::cache::shared::{SharedCacheEntry, user_cache};
use crate::files::{self, Stamp};
use crate::paths::absolute;

/// Environment variables that can change which compiler really runs.
const REDIRECTIONS: [&str; 3] = ["COMPILER_PATH", "GCC_EXEC_PREFIX", "CCC_OVERRIDE_OPTIONS"];

/// A precompiled header that is ready to use. A lock keeps it in the cache while this lives.
pub struct PrecompiledHeader {
    header: HeaderFiles,
    /// The system headers that it contains, which the compiler will not list.
    pub inputs: Vec<PathBuf>,
    _lock: File,
}

/// The result of looking for a precompiled header in the cache.
pub enum HeaderLookup {
    Ready(PrecompiledHeader),
    Missing(MissingHeader),
}

/// A precompiled header that has not been made yet.
pub struct MissingHeader(HeaderFiles);

impl MissingHeader {
    /// Whether the program's own text affects how the header is made.
    pub fn depends_on_source(&self) -> bool {
        self.0.spec.depends_on_source
    }

    /// Starts making the header in the background. Call it after the build, which it would slow.
    pub fn start_making(self) {
        let Self(header) = self;
        if header.needs_making() {
            log::debug!(
                "precompiling a header in {:?}, for later builds",
                header.entry.folder
            );
            let _ = maker::start(&header);
        }
    }
}

impl HeaderLookup {
    /// `command` compiles `unit`, whose text is `source`, and looks for headers in `search`.
    ///
    /// A failure only makes the build slower, so it returns `None` and not an error.
    pub fn for_build(
        command: &[OsString],
        unit: &Path,
        source: &[u8],
        search: &[PathBuf],
    ) -> Option<Self> {
        let spec = HeaderSpec::for_build(command, unit, source)?;
        let has_own_header = unit.with_file_name(HEADER).exists();
        if has_own_header
            || REDIRECTIONS
                .iter()
                .any(|name| std::env::var_os(name).is_some())
        {
            return None;
        }
        let key = files::digest(&(
            // Keeps out an earlier release's headers, whose macros were not checked.
            "proved",
            &spec,
            Stamp::of(Path::new(&spec.compiler)),
            files::machine_name(),
        ));
        let folder = user_cache()?.join("headers").join(key);
        let header = HeaderFiles {
            entry: SharedCacheEntry { folder },
            spec,
        };
        let entry = &header.entry;
        let lock = entry.open_lock().ok()?;
        // This fails while the header is being made.
        lock.try_lock_shared().ok()?;
        let _ = lock.set_modified(SystemTime::now());
        let Some(mut inputs) = entry.files() else {
            return Some(Self::Missing(MissingHeader(header)));
        };
        inputs.retain(|file| !file.starts_with(&entry.folder));
        if let Some(own) = same_name_in(search, &inputs) {
            log::debug!("no precompiled header, since {own:?} may replace a part of it");
            return None;
        }
        log::debug!("using the precompiled header in {:?}", entry.folder);
        Some(Self::Ready(PrecompiledHeader {
            header,
            inputs: inputs.iter().map(|file| absolute(file)).collect(),
            _lock: lock,
        }))
    }
}

impl PrecompiledHeader {
    pub fn add_to(&self, args: &mut Vec<OsString>, env: &mut Vec<(OsString, OsString)>) {
        self.header.add_to(args, env);
    }

    pub fn folder(&self) -> &Path {
        &self.header.entry.folder
    }

    /// A compiler's output, without the lines that trace an `#include` through the cache.
    pub fn hide_from(&self, words: &str) -> String {
        let folder = self.folder().to_string_lossy();
        let is_trace = |line: &&str| line.contains("from ") && line.contains(&*folder);
        let lines: Vec<&str> = words.lines().filter(|line| !is_trace(line)).collect();
        lines.join("\n")
    }

    /// Verifies the header's files. Call it when a build failed with them and succeeded without.
    pub fn check_for_damage(&self) {
        self.header.entry.check_contents();
    }
}

/// An entry in the `search` folders that has the name of a system header or of its folder.
fn same_name_in(search: &[PathBuf], inputs: &[PathBuf]) -> Option<PathBuf> {
    let last_parts = inputs.iter().flat_map(|file| file.iter().rev().take(2));
    let names: HashSet<&OsStr> = last_parts.collect();
    let mut entries = search
        .iter()
        .flat_map(|folder| files::entries(folder).unwrap_or_default());
    entries.find(|entry| entry.file_name().is_some_and(|name| names.contains(name)))
}
