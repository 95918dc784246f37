//! Why a program could not be built.

use crate::error::Error;

/// Only [`Self::Compile`] is the program's own fault.
#[derive(Debug, Clone, thiserror::Error)]
pub enum BuildError {
    /// The compiler's words.
    #[error("{0}")]
    Compile(String),
    /// Its language is unknown or not installed.
    #[error("{0}")]
    Unavailable(String),
    #[error(transparent)]
    Other(#[from] Error),
}

/// How the message of a build that ran out of time starts.
pub(super) const TOOK_MORE_THAN: &str = "the build took more than";

const FETCH_REMEDY: &str = "run `cargo fetch` in the crate while Cargo is online";

/// Compilers report the machine's troubles in the same way as the program's. Each has its remedy.
const MACHINE_TROUBLES: [(&str, &str); 9] = [
    ("No space left on device", "free some disk space"),
    ("Disk quota exceeded", "free some disk space"),
    ("Too many open files", "raise `ulimit -n` or lower --jobs"),
    ("File size limit exceeded", "raise `ulimit -f`"),
    (
        "Resource temporarily unavailable",
        "raise `ulimit -u` or lower --jobs",
    ),
    (
        "Killed signal terminated program",
        "free some memory, lower --jobs, or raise `ulimit -t`",
    ),
    ("spurious network error", "check the network"),
    ("you're using offline mode", FETCH_REMEDY),
    ("but --offline was specified", FETCH_REMEDY),
];

impl BuildError {
    /// The error for a compiler that failed with these words.
    pub(super) fn of_compiler(words: &str) -> Self {
        for (trouble, remedy) in MACHINE_TROUBLES {
            if words.contains(trouble) {
                let fault = format!("cannot build on this machine: {trouble}; {remedy}");
                return Error::Judge(fault).into();
            }
        }
        Self::Compile(words.trim_end().to_owned())
    }
}
