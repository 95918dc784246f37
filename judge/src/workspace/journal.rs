//! The journal of a transaction: a list on disk of the moves that put staged files in place.
//!
//! Every move is idempotent, and so is its reverse. So a judge that finds a journal can continue
//! from any point: forward, or back if a move fails.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::error::{Error, FileContext, Result};
use crate::files;
use crate::paths::parent_of;

pub const STAGING: &str = ".judge/staging";
/// The names of the journal and of the backup folder, inside the staging folder.
const JOURNAL_FILE: &str = ".journal";
const BACKUPS: &str = ".replaced";

/// One change to one path under the root.
#[derive(Serialize, Deserialize)]
pub struct Move {
    pub path: OsString,
    /// Whether the path is replaced by its staged version. Otherwise it is removed.
    pub is_put: bool,
}

/// The three places that a move is about.
struct MovePaths {
    staged: PathBuf,
    target: PathBuf,
    backup: PathBuf,
}

pub fn exists(root: &Path) -> bool {
    file_under(root).exists()
}

/// Writes the journal. This is the commit point: the moves will now be made unless one fails.
pub fn write(root: &Path, moves: &[Move]) -> Result<()> {
    let bytes = postcard::to_stdvec(moves).map_err(|error| Error::Machine(error.to_string()))?;
    files::write_atomically(&file_under(root), &bytes[..])
}

/// Makes the moves of any journal, or undoes them all if one fails. Then clears the staging folder.
pub fn finish(root: &Path) -> Result<()> {
    let bytes = match fs::read(file_under(root)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        // The staged files must stay, so that a later command can finish the change.
        other => other.cannot("read", &file_under(root))?,
    };
    let mut moves: Vec<Move> = postcard::from_bytes(&bytes).unwrap_or_default();
    moves.retain(Move::stays_under_root);
    let outcome = moves.iter().try_for_each(|one| one.make(root));
    if outcome.is_err() {
        for one in moves.iter().rev() {
            one.undo(root)?;
        }
    }
    let _ = fs::remove_file(file_under(root));
    let staging = root.join(STAGING);
    files::remove_tree(&staging).cannot("remove", &staging)?;
    outcome
}

fn file_under(root: &Path) -> PathBuf {
    root.join(STAGING).join(JOURNAL_FILE)
}

impl Move {
    /// Whether the path is safe. A journal may have come with somebody else's workspace.
    fn stays_under_root(&self) -> bool {
        Path::new(&self.path)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
    }

    fn places(&self, root: &Path) -> MovePaths {
        let staging = root.join(STAGING);
        MovePaths {
            staged: staging.join(&self.path),
            target: root.join(&self.path),
            backup: staging.join(BACKUPS).join(&self.path),
        }
    }

    fn make(&self, root: &Path) -> Result<()> {
        let MovePaths {
            staged,
            target,
            backup,
        } = self.places(root);
        if self.is_put && !staged.exists() {
            return Ok(());
        }
        if target.is_file() && !backup.exists() {
            files::make_folder(parent_of(&backup))?;
            if fs::hard_link(&target, &backup).is_err() {
                files::copy_tree(&target, &backup)?;
            }
        }
        if self.is_put {
            relocate(&staged, &target)
        } else if target.exists() {
            fs::remove_file(&target).cannot("remove", &target)
        } else {
            Ok(())
        }
    }

    fn undo(&self, root: &Path) -> Result<()> {
        let MovePaths {
            staged,
            target,
            backup,
        } = self.places(root);
        if self.is_put && !staged.exists() && target.exists() {
            relocate(&target, &staged)?;
        }
        if backup.exists() && !target.exists() {
            relocate(&backup, &target)?;
        }
        Ok(())
    }
}

/// Renames a file or folder, so that `to` is never seen half-written.
fn relocate(from: &Path, to: &Path) -> Result<()> {
    files::make_folder(parent_of(to))?;
    match fs::rename(from, to) {
        // The test data may be a link to another disk.
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {
            let draft = to.with_file_name(".judge-incoming");
            let moved = files::copy_tree(from, &draft)
                .and_then(|()| fs::rename(&draft, to).cannot("write", to));
            let _ = remove_anything(&draft);
            moved?;
            remove_anything(from)
        }
        moved => moved.cannot("write", to),
    }
}

fn remove_anything(path: &Path) -> Result<()> {
    let removed = if path.is_dir() {
        files::remove_tree(path)
    } else {
        fs::remove_file(path)
    };
    removed.cannot("remove", path)
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 2] = ["1.ans", "1.in"];

    /// A root with two old files, and a new version of each that is staged.
    fn staged() -> (tempfile::TempDir, Vec<Move>) {
        let root = tempfile::tempdir().unwrap();
        for name in NAMES {
            files::write(&root.path().join(name), "old").unwrap();
            files::write(&root.path().join(STAGING).join(name), "new").unwrap();
        }
        (
            root,
            NAMES
                .map(|name| Move {
                    path: name.into(),
                    is_put: true,
                })
                .into(),
        )
    }

    #[track_caller]
    fn assert_all_are(root: &Path, content: &str) {
        for name in NAMES {
            assert_eq!(fs::read_to_string(root.join(name)).unwrap(), content);
        }
        assert!(!root.join(STAGING).exists());
    }

    #[test]
    fn a_journal_that_cannot_be_read_loses_no_staged_file() {
        let (root, _) = staged();
        fs::create_dir(file_under(root.path())).unwrap();
        assert!(finish(root.path()).is_err());
        assert!(root.path().join(STAGING).join(NAMES[0]).exists());
    }

    #[test]
    fn a_kill_before_the_journal_leaves_nothing() {
        let (root, _) = staged();
        finish(root.path()).unwrap();
        assert_all_are(root.path(), "old");
    }

    #[test]
    fn a_kill_after_the_journal_loses_nothing() {
        for made in 0..=NAMES.len() {
            let (root, moves) = staged();
            write(root.path(), &moves).unwrap();
            for one in &moves[..made] {
                one.make(root.path()).unwrap();
            }
            finish(root.path()).unwrap();
            assert_all_are(root.path(), "new");
        }
    }

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let (root, mut moves) = staged();
        moves[1].is_put = false;
        files::write(&root.path().join("taken/mine"), "").unwrap();
        files::write(&root.path().join(STAGING).join("taken/theirs"), "").unwrap();
        moves.push(Move {
            path: "taken".into(),
            is_put: true,
        });
        write(root.path(), &moves).unwrap();
        assert!(finish(root.path()).is_err());
        assert_all_are(root.path(), "old");
        assert!(root.path().join("taken/mine").exists());
    }
}
