//! Saves an untrusted Go program from compiling the standard library, which takes half a minute.
//!
//! The judge fills a cache once, from a program of its own. Go must be able to write in its cache,
//! so each build gets a folder of its own, with links to the shared files. The build can read
//! those, but not change them.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::shared::{SharedCacheEntry, user_cache};
use crate::build::context::BuildContext;
use crate::build::error::BuildError;
use crate::build::find::search_path::SearchPath;
use crate::build::find::source_file::SourceFile;
use crate::build::find::sources::Sources;
use crate::build::request::BuildRequest;
use crate::build::sandbox::build_sandbox::BuildSandbox;
use crate::build::sandbox::for_sources::sandbox_for_sources;
use crate::build::source::compile::Compiler;
use crate::build::source::layout::BuildLayout;
use crate::error::FileContext;
use crate::files;
use crate::paths::{parent_of, relative};
use crate::workspace::Language;

const VARIABLE: &str = "GOCACHE";
/// The name of Go's cache folder, in the shared cache and in a build's scratch folder.
const ENTRIES: &str = "go-build";

/// The shared cache of one Go toolchain and `build` command.
pub struct GoCache<'a> {
    pub request: &'a BuildRequest,
    pub language: &'a Language,
    /// The compiler's [`crate::build::toolchain::tools::InstalledTools::identity`].
    pub identity: &'a str,
    pub context: &'a BuildContext<'a>,
}

impl GoCache<'_> {
    /// Links the cache into a build's sandbox, and returns a lock that keeps the files from being
    /// removed. A failure only makes the build slower, so it is not an error.
    pub fn share_with(&self, sandbox: &mut BuildSandbox) -> Option<File> {
        self.try_sharing(sandbox)
            .inspect_err(|error| log::debug!("no shared cache for Go: {error}"))
            .ok()
    }

    fn try_sharing(&self, sandbox: &mut BuildSandbox) -> Result<File, BuildError> {
        let entry = self.entry();
        let lock = entry.open_lock()?;
        lock.lock_shared().cannot("lock", &entry.folder)?;
        let mut cached_files = entry.files();
        if cached_files.is_none() {
            lock.unlock().cannot("unlock", &entry.folder)?;
            let fills = &self.context.go_cache_fills;
            fills.get_or_compute(entry.folder.clone(), || self.fill(&entry))?;
            lock.lock_shared().cannot("lock", &entry.folder)?;
            cached_files = entry.files();
        }
        let _ = lock.set_modified(SystemTime::now());

        let (shared, own) = (entry.folder.join(ENTRIES), give_own_cache(sandbox));
        for file in cached_files.unwrap_or_default() {
            link(&own.join(relative(&file, &shared)), &file)?;
        }
        sandbox.access.readable.push(shared);
        Ok(lock)
    }

    /// Verifies the cached files. Call this after a build that used them has failed.
    pub fn check_for_damage(&self) {
        self.entry().check_contents();
    }

    fn entry(&self) -> SharedCacheEntry {
        let top = user_cache().unwrap_or(self.context.cache.to_owned());
        let key = files::digest(&(self.identity, self.language, files::machine_name()));
        SharedCacheEntry {
            folder: top.join("go").join(key),
        }
    }

    fn fill(&self, entry: &SharedCacheEntry) -> Result<(), BuildError> {
        let lock = entry.open_lock()?;
        lock.lock().cannot("lock", &entry.folder)?;
        if entry.files().is_some() {
            return Ok(());
        }
        log::debug!("compiling Go's standard library into {:?}", entry.folder);
        entry.discard();

        let (work, shared) = (entry.folder.join("work"), entry.folder.join(ENTRIES));
        let filled = self.build_warm_up(&work)?;
        fs::rename(&filled, &shared).cannot("keep", &filled)?;
        let _ = files::remove_tree(&work);
        let mut cached_files = files::walk(&shared)?;
        // Go rewrites the files at the top, which are only notes.
        cached_files.retain(|file| parent_of(file) != shared);
        entry.mark_complete(cached_files)?;
        entry.evict_others();
        Ok(())
    }

    /// Builds `warm_up.go`, and returns the cache that this filled. Go reuses an entry only under
    /// the same settings, so this is built just as an untrusted program is.
    fn build_warm_up(&self, folder: &Path) -> Result<PathBuf, BuildError> {
        let path = folder.join("main.go");
        files::write(&path, include_str!("warm_up.go"))?;
        let mut sources = Sources::single(SourceFile::read(path, self.language)?);
        sources.is_untrusted = true;
        let layout = BuildLayout::new(&sources, self.language, folder);
        layout.write()?;

        let search_path = &SearchPath::default();
        let (mut sandbox, tool) =
            sandbox_for_sources(self.request, &layout, search_path, self.context)?;
        let cache = give_own_cache(&mut sandbox);
        let compiler = Compiler {
            path: tool.as_deref(),
            site_flags: &[],
            instrumentation: None,
            sandbox: Some(&sandbox),
            search_path,
            context: self.context,
        };
        compiler.run(&layout)?.outcome(&layout, Some(&sandbox))?;
        Ok(cache)
    }
}

fn give_own_cache(sandbox: &mut BuildSandbox) -> PathBuf {
    let cache = sandbox.scratch().join(ENTRIES);
    sandbox.env.push((VARIABLE.into(), cache.clone().into()));
    cache
}

fn link(place: &Path, target: &Path) -> Result<(), BuildError> {
    if symlink(target, place).is_err() {
        files::make_folder(parent_of(place))?;
        symlink(target, place).cannot("write", place)?;
    }
    Ok(())
}
