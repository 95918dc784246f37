//! Where the judge keeps its own files: builds, kept outputs and unfinished changes.

use std::fs::DirBuilder;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};

use crate::error::{FileContext, Result, bad_input};
use crate::files;
use crate::paths::display_path;

pub const STATE_FOLDER: &str = ".judge";

/// `.judge/` under the root, or a private temporary folder if the root is read-only.
pub fn state_folder(root: &Path) -> Result<PathBuf> {
    match make_state_folder(root) {
        Ok(folder) if files::is_writable(&folder) => Ok(folder),
        _ => temporary_state_folder(root),
    }
}

/// The folder for builds: in the state folder, unless build tools would misread that path. Each
/// machine has its own, since their compilers, processors and clocks differ.
pub fn build_folder(root: &Path) -> Result<PathBuf> {
    let state = match root.to_str() {
        Some(path) if !path.contains(breaks_tool_paths) => state_folder(root)?,
        _ => temporary_state_folder(root)?,
    };
    Ok(state.join("build").join(files::machine_name()))
}

/// Class paths are cut at a colon, rustc's `--emit` at a comma and Node's options at a quote.
/// Java cannot load a class through a character past 16 bits.
fn breaks_tool_paths(c: char) -> bool {
    ":,\"\\{".contains(c) || c.is_control() || c > '\u{ffff}'
}

pub fn make_state_folder(root: &Path) -> Result<PathBuf> {
    let folder = root.join(STATE_FOLDER);
    if !folder.is_dir() {
        files::write(&folder.join(".gitignore"), "*\n")?;
    }
    Ok(folder)
}

/// A folder for this root that lasts from run to run, and that no other user can tamper with.
fn temporary_state_folder(root: &Path) -> Result<PathBuf> {
    let user = rustix::process::geteuid().as_raw();
    let private = std::env::temp_dir().join(format!("judge-cache-{user}"));
    let created = DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(&private);
    created.cannot("create", &private)?;
    let meta = private.symlink_metadata().cannot("read", &private)?;
    if meta.uid() != user || meta.mode() & 0o077 != 0 {
        bad_input!(
            "{} is open to other users; remove it, or set TMPDIR",
            display_path(&private)
        );
    }
    let folder = private.join(files::digest(&root.as_os_str()));
    files::make_folder(&folder)?;
    Ok(folder)
}
