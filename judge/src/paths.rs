//! Paths as text: their parts, and how they are shown to the user.

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

/// The name that stands for stdin on a command line.
pub const STDIN: &str = "-";

/// A path is shown with at most this many `..` in front; past that, an absolute one reads better.
const MOST_STEPS_UP: usize = 2;

static CURRENT_DIR: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::current_dir().unwrap_or_default());

/// A path as the user would type it: relative to the current folder, if that is close.
pub fn display_path(path: &Path) -> String {
    let mut up = PathBuf::new();
    for base in CURRENT_DIR.ancestors().take(MOST_STEPS_UP + 1) {
        let is_root = base.parent().is_none();
        if !is_root && let Ok(rest) = path.strip_prefix(base) {
            up.extend(rest);
            if up.as_os_str().is_empty() {
                return ".".into();
            }
            return up.display().to_string();
        }
        up.push("..");
    }
    path.display().to_string()
}

/// A word as it must be typed in a shell.
pub fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./=:,+@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    shlex::try_quote(word).unwrap_or_default().into_owned()
}

/// An absolute path without `.` and `..`. Links are followed only before a `..`, since a link's
/// name picks the language.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in CURRENT_DIR.join(path).components() {
        if part == Component::ParentDir {
            clean = real_path(&clean);
            clean.pop();
        } else {
            clean.push(part);
        }
    }
    clean
}

/// The path with all links followed, or the path itself if it does not exist.
pub fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn current_folder() -> PathBuf {
    CURRENT_DIR.clone()
}

/// The part of `path` under `base`, or all of it if it lies elsewhere.
pub fn relative<'a>(path: &'a Path, base: &Path) -> &'a Path {
    path.strip_prefix(base).unwrap_or(path)
}

pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

pub fn stem_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

/// The extension in lower case; empty if there is none.
pub fn extension_of(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

pub fn parent_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// A program's folder: the program itself if it is a folder, and otherwise its parent.
pub fn home_of(program: &Path) -> &Path {
    if program.is_dir() {
        program
    } else {
        parent_of(program)
    }
}
