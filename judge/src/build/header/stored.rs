//! The files of one precompiled header in the user's cache, and how a compiler is given them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use super::spec::{HEADER, HeaderSpec};
use crate::build::cache::builds::modified;
use crate::build::cache::shared::SharedCacheEntry;

const SEARCH_VARIABLE: &str = "CPLUS_INCLUDE_PATH";
/// How long to wait before trying again to make a header that failed.
const PAUSE: Duration = Duration::from_secs(120);

/// The cache entry of a precompiled header, which may not have been made yet.
pub struct HeaderFiles {
    pub entry: SharedCacheEntry,
    pub spec: HeaderSpec,
}

impl HeaderFiles {
    /// A header that only includes the real one, in case the precompiled form cannot be used.
    pub fn stub(&self) -> PathBuf {
        self.entry.folder.join(HEADER)
    }

    pub fn precompiled(&self) -> PathBuf {
        self.stub().with_extension("h.gch")
    }

    /// A header that restores the macros that precompiling the spec's pragmas changed.
    pub fn corrections(&self) -> PathBuf {
        self.stub().with_file_name("corrections.h")
    }

    pub fn needs_making(&self) -> bool {
        if self.entry.was_made() {
            return self.entry.files().is_none();
        }
        // The stub is written when an attempt begins.
        let since_last_attempt = modified(&self.stub()).and_then(|time| time.elapsed().ok());
        since_last_attempt.is_none_or(|time| time > PAUSE)
    }

    pub fn add_to(&self, args: &mut Vec<OsString>, env: &mut Vec<(OsString, OsString)>) {
        if self.spec.is_clang() {
            args.extend(["-include-pch".into(), self.precompiled().into()]);
        } else if self.spec.must_be_forced() {
            args.extend(["-include".into(), self.stub().into()]);
            args.extend(["-include".into(), self.corrections().into()]);
        } else {
            let mut folders = std::env::var_os(SEARCH_VARIABLE).unwrap_or_default();
            if !folders.is_empty() {
                folders.push(":");
            }
            folders.push(&self.entry.folder);
            env.push((SEARCH_VARIABLE.into(), folders));
        }
    }
}
