//! The precompiled headers in the user's cache folder, which all workspaces and judges share.
//!
//! Each has a folder with a lock. Builds share the lock, and whoever makes or removes the header
//! holds it alone. The manifest is written last, so a header without one is not whole.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::recipe::HEADER;
use crate::build::cache::modified;
use crate::error::{FileContext, Result};
use crate::files::{self, Stamp};
use crate::paths::parent_of;

/// Room for about seven of gcc's.
const MOST_BYTES: u64 = 1 << 30;
/// A header that could not be made is not tried again sooner.
const PAUSE: Duration = Duration::from_secs(120);

/// The place of one precompiled header.
pub struct Shelf {
    pub folder: PathBuf,
}

/// The header itself, then each file that it was made from.
type Manifest = Vec<(PathBuf, Option<Stamp>)>;

impl Shelf {
    /// `None` if the user has no cache folder whose name a search path can hold.
    pub fn named(key: &str) -> Option<Self> {
        let cache = match std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from) {
            Some(folder) if folder.is_absolute() => folder,
            _ => std::env::home_dir()?.join(".cache"),
        };
        let is_usable = cache.is_absolute() && !cache.to_str()?.contains(':');
        let folder = cache.join("judge/headers").join(key);
        is_usable.then_some(Self { folder })
    }

    /// It only includes the real one, for a compiler that cannot use the precompiled form.
    pub fn header(&self) -> PathBuf {
        self.folder.join(HEADER)
    }

    pub fn precompiled(&self) -> PathBuf {
        self.header().with_extension("h.gch")
    }

    fn manifest(&self) -> PathBuf {
        self.folder.join("manifest")
    }

    /// Not yet locked. Its time is that of the header's last use.
    pub fn open_lock(&self) -> Result<File> {
        files::make_folder(&self.folder)?;
        let path = self.folder.join("lock");
        // NFS needs it to be readable for a shared lock, and writable for the other kind.
        let lock = File::options()
            .create(true)
            .read(true)
            .append(true)
            .open(&path);
        lock.cannot("open", &path)
    }

    /// The files that it was made from, if it is whole and they are unchanged.
    pub fn ingredients(&self) -> Option<Vec<PathBuf>> {
        let bytes = fs::read(self.manifest()).ok()?;
        let manifest: Manifest = postcard::from_bytes(&bytes).ok()?;
        let is_current = manifest
            .iter()
            .all(|(path, stamp)| Stamp::of(path) == *stamp);
        is_current.then(|| manifest.into_iter().map(|(path, _)| path).collect())
    }

    pub fn needs_making(&self) -> bool {
        if self.manifest().exists() {
            return self.ingredients().is_none();
        }
        // The header is written when an attempt begins.
        let since_last_attempt = modified(&self.header()).and_then(|time| time.elapsed().ok());
        since_last_attempt.is_none_or(|time| time > PAUSE)
    }

    pub fn discard(&self) {
        let _ = fs::remove_file(self.manifest());
        let _ = fs::remove_file(self.precompiled());
    }

    pub fn declare_whole(&self, ingredients: Vec<PathBuf>) -> Result<()> {
        let paths = [self.precompiled()].into_iter().chain(ingredients);
        let manifest: Manifest = paths.map(|path| (path.clone(), Stamp::of(&path))).collect();
        let bytes = postcard::to_stdvec(&manifest).unwrap_or_default();
        files::write_atomically(&self.manifest(), &bytes[..])
    }

    /// Removes the others that were used longest ago, until all that are left fit.
    pub fn make_room(&self) {
        remove_oldest(parent_of(&self.folder), MOST_BYTES);
    }
}

fn remove_oldest(store: &Path, most_bytes: u64) {
    let mut folders = files::entries(store).unwrap_or_default();
    folders.sort_by_cached_key(|folder| {
        modified(&folder.join("lock")).unwrap_or(SystemTime::UNIX_EPOCH)
    });
    let mut total = 0;
    for folder in folders.into_iter().rev() {
        let shelf = Shelf { folder };
        total += shelf.precompiled().metadata().map_or(0, |meta| meta.len());
        if total > most_bytes
            && let Ok(lock) = shelf.open_lock()
            && lock.try_lock().is_ok()
        {
            shelf.discard();
            let _ = files::remove_tree(&shelf.folder);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_recently_used_go_unless_a_build_is_using_them() {
        let store = tempfile::tempdir().unwrap();
        let mut locks = Vec::new();
        for (seconds, name) in [(1, "busy"), (2, "old"), (4, "newest"), (3, "new")] {
            let folder = store.path().join(name);
            let shelf = Shelf { folder };
            files::write(&shelf.precompiled(), [0; 10]).unwrap();
            let lock = shelf.open_lock().unwrap();
            lock.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
                .unwrap();
            locks.push(lock);
        }
        locks[0].lock_shared().unwrap();
        remove_oldest(store.path(), 25);
        let left = ["busy", "new", "newest"].map(|name| store.path().join(name));
        assert_eq!(files::entries(store.path()).unwrap(), left);
    }
}
