//! The cache in the user's cache folder, which all workspaces and judge processes share.
//!
//! Each entry is a folder with a lock file. Builds take a shared lock; creating or removing the
//! entry takes an exclusive one. The manifest is written last, so an entry without one is
//! incomplete.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::builds::modified;
use crate::error::{FileContext, Result};
use crate::files::{self, Stamp};
use crate::paths::parent_of;

/// The size limit for each kind of entry. It fits about seven of gcc's precompiled headers.
const MOST_BYTES: u64 = 1 << 30;

/// One entry of the shared cache, such as a precompiled header.
pub struct SharedCacheEntry {
    pub folder: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    /// The entry's own files, and the files that it was made from.
    files: Vec<(PathBuf, Option<Stamp>)>,
    /// A digest of the contents of the entry's own files.
    contents: String,
}

/// `~/.cache/judge`, if that can be written and a search path can hold its name.
pub fn user_cache() -> Option<PathBuf> {
    let cache = match std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from) {
        Some(folder) if folder.is_absolute() => folder,
        _ => std::env::home_dir()?.join(".cache"),
    };
    let folder = cache.join("judge");
    let is_usable = folder.is_absolute()
        && !folder.to_str()?.contains(':')
        && files::make_folder(&folder).is_ok()
        && files::is_writable(&folder);
    is_usable.then_some(folder)
}

impl SharedCacheEntry {
    fn manifest_file(&self) -> PathBuf {
        self.folder.join("manifest")
    }

    fn manifest(&self) -> Option<Manifest> {
        postcard::from_bytes(&fs::read(self.manifest_file()).ok()?).ok()
    }

    /// Opens the lock file without locking it. Its modification time records the last use.
    pub fn open_lock(&self) -> Result<File> {
        files::make_folder(&self.folder)?;
        let path = self.folder.join("lock");
        // On NFS, a shared lock needs read access and an exclusive lock needs write access.
        let lock = File::options()
            .create(true)
            .read(true)
            .append(true)
            .open(&path);
        lock.cannot("open", &path)
    }

    /// The entry's own files and its inputs, if the entry is complete and none has changed.
    pub fn files(&self) -> Option<Vec<PathBuf>> {
        let files = self.manifest()?.files;
        let is_current = files.iter().all(|(path, stamp)| Stamp::of(path) == *stamp);
        is_current.then(|| files.into_iter().map(|(path, _)| path).collect())
    }

    pub fn was_made(&self) -> bool {
        self.manifest_file().exists()
    }

    /// Writes the manifest. `files` are the entry's own files and its inputs.
    pub fn mark_complete(&self, files: Vec<PathBuf>) -> Result<()> {
        let manifest = Manifest {
            contents: self.contents_of(files.iter()),
            files: Vec::from_iter(files.into_iter().map(|path| {
                let stamp = Stamp::of(&path);
                (path, stamp)
            })),
        };
        let bytes = postcard::to_stdvec(&manifest).unwrap_or_default();
        files::write_atomically(&self.manifest_file(), &bytes[..])
    }

    /// Marks the entry as damaged if its contents changed although no stamp did, as after a power
    /// cut. This is slow, so call it only after a build that used the entry has failed.
    pub fn check_contents(&self) {
        if let Some(Manifest { files, contents }) = self.manifest()
            && self.contents_of(files.iter().map(|(path, _)| path)) != contents
        {
            log::debug!("{:?} is damaged", self.folder);
            let _ = files::write(&self.manifest_file(), "damaged");
        }
    }

    fn contents_of<'a>(&self, files: impl Iterator<Item = &'a PathBuf>) -> String {
        let own = files.filter(|file| file.starts_with(&self.folder));
        files::digest(&Vec::from_iter(
            own.map(|file| files::digest_file(file).ok()),
        ))
    }

    /// Removes everything but the lock file. The caller must hold the exclusive lock.
    pub fn discard(&self) {
        let _ = fs::remove_file(self.manifest_file());
        for path in files::entries(&self.folder).unwrap_or_default() {
            if !path.ends_with("lock") {
                let _ = fs::remove_file(&path).or_else(|_| files::remove_tree(&path));
            }
        }
    }

    /// Removes the least recently used entries of this kind, until the rest fit in `MOST_BYTES`.
    pub fn evict_others(&self) {
        remove_oldest(parent_of(&self.folder), MOST_BYTES);
    }

    fn size(&self) -> u64 {
        let entries = WalkDir::new(&self.folder).into_iter().flatten();
        let sizes = entries.flat_map(|entry| entry.metadata());
        sizes
            .filter(|meta| meta.is_file())
            .map(|meta| meta.len())
            .sum()
    }
}

fn remove_oldest(store: &Path, most_bytes: u64) {
    let mut folders = files::entries(store).unwrap_or_default();
    // The judge did not create anything else here, so it must not remove it.
    folders.retain(|folder| folder.join("lock").is_file() && folder.join("manifest").is_file());
    folders.sort_by_cached_key(|folder| {
        modified(&folder.join("lock")).unwrap_or(SystemTime::UNIX_EPOCH)
    });
    let mut total = 0;
    for folder in folders.into_iter().rev() {
        let entry = SharedCacheEntry { folder };
        total += entry.size();
        if total > most_bytes
            && let Ok(lock) = entry.open_lock()
            && lock.try_lock().is_ok()
        {
            entry.discard();
            let _ = files::remove_tree(&entry.folder);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_least_recently_used_go_unless_a_build_is_using_them() {
        let store = tempfile::tempdir().unwrap();
        let mut locks = Vec::new();
        for (seconds, name) in [(1, "busy"), (2, "old"), (4, "newest"), (3, "new")] {
            let folder = store.path().join(name);
            let entry = SharedCacheEntry { folder };
            files::write(&entry.folder.join("made"), [0; 10]).unwrap();
            files::write(&entry.manifest_file(), "").unwrap();
            let lock = entry.open_lock().unwrap();
            lock.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
                .unwrap();
            locks.push(lock);
        }
        locks[0].lock_shared().unwrap();
        files::write(&store.path().join("users/file"), [0; 99]).unwrap();
        remove_oldest(store.path(), 25);
        let left = ["busy", "new", "newest", "users"].map(|name| store.path().join(name));
        assert_eq!(files::entries(store.path()).unwrap(), left);
    }

    #[test]
    fn damage_that_leaves_the_stamp_is_found_by_the_contents() {
        let folder = tempfile::tempdir().unwrap();
        let entry = SharedCacheEntry {
            folder: folder.path().into(),
        };
        let file = entry.folder.join("made");
        files::write(&file, "whole").unwrap();
        entry.mark_complete(vec![file.clone()]).unwrap();
        entry.check_contents();
        assert!(entry.files().is_some());

        let mut manifest = entry.manifest().unwrap();
        files::write(&file, "\0\0\0\0\0").unwrap();
        manifest.files[0].1 = Stamp::of(&file);
        files::write(
            &entry.manifest_file(),
            postcard::to_stdvec(&manifest).unwrap(),
        )
        .unwrap();
        assert!(entry.files().is_some());
        entry.check_contents();
        assert!(entry.was_made() && entry.files().is_none());
    }
}
