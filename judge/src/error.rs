//! Why a command could not do its job.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::paths::shown;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Each variant has an exit code of its own.
#[derive(Debug, Clone, thiserror::Error)]
pub enum Error {
    /// The command line, a config file or the test data cannot be used.
    #[error("{0}")]
    Usage(String),
    /// A validator, checker or solution said no, so nothing was written.
    #[error("{0}")]
    Refused(String),
    /// The judge, the machine or a program of the problem's failed.
    #[error("{0}")]
    Judge(String),
    #[error("interrupted")]
    Cancelled,
}

impl Error {
    /// A refusal by a program that the command relies on, rather than judges, is the judge's own
    /// failure.
    pub fn into_judges(self) -> Self {
        match self {
            Self::Refused(text) => Self::Judge(text),
            other => other,
        }
    }

    /// Says what the error is about, keeping its kind.
    pub fn about(self, subject: impl std::fmt::Display) -> Self {
        self.reworded(|text| format!("{subject}: {text}"))
    }

    /// Changes its text, keeping its kind.
    pub fn reworded(self, change: impl Fn(&str) -> String) -> Self {
        match self {
            Self::Usage(text) => Self::Usage(change(&text)),
            Self::Refused(text) => Self::Refused(change(&text)),
            Self::Judge(text) => Self::Judge(change(&text)),
            Self::Cancelled => self,
        }
    }
}

/// Returns from the function with a formatted [`Error::Usage`].
macro_rules! unusable {
    ($($format:tt)*) => { return Err($crate::error::Error::Usage(format!($($format)*))) };
}
pub(crate) use unusable;

/// Names the file in the errors of an I/O call.
pub trait FileContext<T> {
    /// Turns a failure to `verb` a file into a message with the file, the cause and the remedy.
    fn cannot(self, verb: &str, path: &Path) -> Result<T>;
}

impl<T, E: Into<io::Error>> FileContext<T> for Result<T, E> {
    fn cannot(self, verb: &str, path: &Path) -> Result<T> {
        self.map_err(|error| {
            let error = error.into();
            let message = format!("cannot {verb} {}: {}", shown(path), explain(&error));
            if is_machines_fault(&error) {
                Error::Judge(message)
            } else {
                Error::Usage(message)
            }
        })
    }
}

/// Whether the machine has run out of something, or has failed. Any file could have met that.
pub fn is_machines_fault(error: &io::Error) -> bool {
    let kinds = [
        ErrorKind::StorageFull,
        ErrorKind::QuotaExceeded,
        ErrorKind::FileTooLarge,
        ErrorKind::OutOfMemory,
        ErrorKind::WouldBlock,
        ErrorKind::StaleNetworkFileHandle,
    ];
    let codes = [libc::EMFILE, libc::ENFILE, libc::EIO];
    kinds.contains(&error.kind()) || codes.into_iter().any(|code| has_code(error, code))
}

/// Libraries that add a path to an error keep only its kind and its text.
fn has_code(error: &io::Error, code: i32) -> bool {
    error.to_string().contains(&format!("(os error {code})"))
}

/// The cause of an I/O error, and its usual remedy.
pub fn explain(error: &io::Error) -> String {
    let remedy = match error.kind() {
        ErrorKind::NotFound => "; check the path",
        ErrorKind::PermissionDenied => "; check the permissions",
        ErrorKind::ReadOnlyFilesystem => "; work in a writable copy",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "; free some disk space",
        ErrorKind::FileTooLarge => "; raise `ulimit -f`",
        ErrorKind::OutOfMemory => "; free some memory, or raise `ulimit -v`",
        ErrorKind::WouldBlock => "; raise `ulimit -u` and `ulimit -v`, or lower --jobs",
        _ if has_code(error, libc::EMFILE) => "; raise `ulimit -n` or lower --jobs",
        _ => "",
    };
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or_default();
    format!("{cause}{remedy}")
}

/// "did you mean `x`?" for a near miss, otherwise the choices.
pub fn suggest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 16;
    const NEAR_MISS: f64 = 0.75;
    let known: Vec<&str> = known.into_iter().collect();
    let given = given.to_lowercase();
    let nearest = known
        .iter()
        .map(|word| (strsim::jaro_winkler(&given, word), word))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        None => "there are none".into(),
        Some((likeness, word)) if likeness > NEAR_MISS => format!("did you mean `{word}`?"),
        Some((_, word)) if known.len() > MOST_LISTED => format!("the nearest is `{word}`"),
        Some(_) => format!("choose from {}", known.join(", ")),
    }
}
