//! Stray links: symbolic links that lead to no file of the package. They are never followed.

use std::path::Path;

use crate::error::Error;
use crate::paths::extension_of;

const FOLDERS_FOR_READERS: [&str; 6] = [
    "statement",
    "problem_statement",
    "statements",
    "statement-sections",
    "attachments",
    "solution",
];
const EXTENSIONS_FOR_READERS: [&str; 11] = [
    "pdf", "tex", "cls", "sty", "md", "html", "png", "jpg", "jpeg", "gif", "svg",
];

/// A link that leads out of the package, or to nothing.
#[derive(Clone, Copy)]
pub struct StrayLink {
    destination: &'static str,
    /// If the link is to a folder, tests or programs may be missing without any error about them.
    pub may_be_folder: bool,
}

impl StrayLink {
    pub fn on_disk(link: &Path) -> Self {
        if !link.exists() {
            return Self::unresolved(link, "to a file that does not exist");
        }
        Self {
            destination: "out of the package",
            may_be_folder: link.is_dir(),
        }
    }

    pub fn in_archive(link: &Path) -> Self {
        Self::unresolved(link, "to no file in the archive")
    }

    fn unresolved(link: &Path, destination: &'static str) -> Self {
        Self {
            destination,
            may_be_folder: link.extension().is_none(),
        }
    }

    /// The error for a stray link that judging needs.
    pub fn refusal(self, name: &str) -> Error {
        Error::Input(format!(
            "the package's {name} is a link {}; replace it with a copy of its target",
            self.destination
        ))
    }

    pub fn note(self, name: &str) -> String {
        format!("{name}: it is a link {}", self.destination)
    }
}

/// Whether a file of a package is only for people to read, so that no verdict depends on it.
pub fn is_documentation(name: &str) -> bool {
    let top = name.split('/').next().unwrap_or_default();
    let extension = extension_of(Path::new(name));
    FOLDERS_FOR_READERS.contains(&top) || EXTENSIONS_FOR_READERS.contains(&extension.as_str())
}
