//! Saves a stranger's Go program from compiling the standard library, which takes half a minute.
//!
//! The judge fills a cache once, from a program of its own. Go must be able to write in its cache,
//! so each build gets a folder of its own, with links to the shared entries. It can read those, but
//! not change them.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::shared::{Shelf, user_cache};
use crate::build::context::Surroundings;
use crate::build::error::BuildError;
use crate::build::find::search_path::SearchPath;
use crate::build::find::source_file::SourceFile;
use crate::build::find::sources::Sources;
use crate::build::request::Request;
use crate::build::sandbox::build_sandbox::Enclosure;
use crate::build::sandbox::for_sources::enclose;
use crate::build::source::compile::Compiler;
use crate::build::source::layout::Layout;
use crate::error::FileContext;
use crate::files;
use crate::paths::{parent_of, relative};
use crate::workspace::Language;

const VARIABLE: &str = "GOCACHE";
/// The folder of a cache's entries, on the shelf or among a build's scratch files.
const ENTRIES: &str = "go-build";

/// The shared cache of one Go toolchain and `build` command.
pub struct GoCache<'a> {
    pub request: &'a Request,
    pub language: &'a Language,
    /// What [`crate::build::toolchain::tools::Toolchain::identity`] says of the compiler.
    pub identity: &'a str,
    pub surroundings: &'a Surroundings<'a>,
}

impl GoCache<'_> {
    /// Gives a lock that keeps the entries from being removed. Without the cache a build is only
    /// slower, so a failure is no error.
    pub fn share_with(&self, enclosure: &mut Enclosure) -> Option<File> {
        self.try_sharing(enclosure)
            .inspect_err(|error| log::debug!("no shared cache for Go: {error}"))
            .ok()
    }

    fn try_sharing(&self, enclosure: &mut Enclosure) -> Result<File, BuildError> {
        let shelf = self.shelf();
        let lock = shelf.open_lock()?;
        lock.lock_shared().cannot("lock", &shelf.folder)?;
        let mut entries = shelf.files();
        if entries.is_none() {
            lock.unlock().cannot("unlock", &shelf.folder)?;
            let fills = &self.surroundings.go_cache_fills;
            fills.recall_or(shelf.folder.clone(), || self.fill(&shelf))?;
            lock.lock_shared().cannot("lock", &shelf.folder)?;
            entries = shelf.files();
        }
        let _ = lock.set_modified(SystemTime::now());

        let (shared, own) = (shelf.folder.join(ENTRIES), give_own_cache(enclosure));
        for entry in entries.unwrap_or_default() {
            link(&own.join(relative(&entry, &shared)), &entry)?;
        }
        enclosure.access.readable.push(shared);
        Ok(lock)
    }

    /// For when a build with it has failed.
    pub fn check_for_damage(&self) {
        self.shelf().check_contents();
    }

    fn shelf(&self) -> Shelf {
        let top = user_cache().unwrap_or(self.surroundings.cache.to_owned());
        let key = files::digest(&(self.identity, self.language, files::machine_name()));
        Shelf {
            folder: top.join("go").join(key),
        }
    }

    fn fill(&self, shelf: &Shelf) -> Result<(), BuildError> {
        let lock = shelf.open_lock()?;
        lock.lock().cannot("lock", &shelf.folder)?;
        if shelf.files().is_some() {
            return Ok(());
        }
        log::debug!("compiling Go's standard library into {:?}", shelf.folder);
        shelf.discard();

        let (work, shared) = (shelf.folder.join("work"), shelf.folder.join(ENTRIES));
        let filled = self.build_warm_up(&work)?;
        fs::rename(&filled, &shared).cannot("keep", &filled)?;
        let _ = files::remove_tree(&work);
        let mut entries = files::walk(&shared)?;
        // Go rewrites the files at the top, which are only notes.
        entries.retain(|entry| parent_of(entry) != shared);
        shelf.declare_whole(entries)?;
        shelf.make_room();
        Ok(())
    }

    /// Gives the cache that it filled. Go reuses an entry only under the same settings, so this is
    /// built just as a stranger's program is.
    fn build_warm_up(&self, folder: &Path) -> Result<PathBuf, BuildError> {
        let path = folder.join("main.go");
        files::write(&path, include_str!("warm_up.go"))?;
        let mut sources = Sources::single(SourceFile::read(path, self.language)?);
        sources.is_strangers = true;
        let layout = Layout::new(&sources, self.language, folder);
        layout.write()?;

        let search_path = &SearchPath::default();
        let (mut enclosure, tool) = enclose(self.request, &layout, search_path, self.surroundings)?;
        let cache = give_own_cache(&mut enclosure);
        let compiler = Compiler {
            path: tool.as_deref(),
            site_flags: &[],
            checks: None,
            enclosure: Some(&enclosure),
            search_path,
            surroundings: self.surroundings,
        };
        compiler.run(&layout)?.outcome(&layout, Some(&enclosure))?;
        Ok(cache)
    }
}

fn give_own_cache(enclosure: &mut Enclosure) -> PathBuf {
    let cache = enclosure.scratch().join(ENTRIES);
    enclosure.env.push((VARIABLE.into(), cache.clone().into()));
    cache
}

fn link(place: &Path, target: &Path) -> Result<(), BuildError> {
    if symlink(target, place).is_err() {
        files::make_folder(parent_of(place))?;
        symlink(target, place).cannot("write", place)?;
    }
    Ok(())
}
