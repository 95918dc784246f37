//! Parses the executables and diagnostics that one call of `cargo build` reported.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use cargo_metadata::Message;
use cargo_metadata::diagnostic::DiagnosticLevel;

use super::target::main_file;

/// The output of one Cargo call. Targets are keyed by main file, since names may repeat.
pub struct CargoMessages {
    executables: HashMap<PathBuf, PathBuf>,
    diagnostics: Vec<Diagnostic>,
    stderr: String,
}

struct Diagnostic {
    main: PathBuf,
    is_about_binary: bool,
    level: DiagnosticLevel,
    text: String,
}

impl CargoMessages {
    pub fn parse(stdout: &[u8], stderr: String) -> Self {
        let mut executables = HashMap::new();
        let mut diagnostics = Vec::new();
        for message in Message::parse_stream(stdout).flatten() {
            match message {
                Message::CompilerArtifact(made) => {
                    if let Some(executable) = made.executable {
                        executables.insert(main_file(&made.target), executable.into());
                    }
                }
                Message::CompilerMessage(said) => diagnostics.push(Diagnostic {
                    main: main_file(&said.target),
                    is_about_binary: said.target.is_bin(),
                    level: said.message.level,
                    text: said.message.rendered.unwrap_or_default(),
                }),
                _ => {}
            }
        }
        Self {
            executables,
            diagnostics,
            stderr,
        }
    }

    /// Whether Cargo gave up before it compiled anything.
    pub fn is_empty(&self) -> bool {
        self.executables.is_empty() && self.diagnostics.is_empty()
    }

    pub fn executable_of(&self, main: &Path) -> Option<&Path> {
        Some(self.executables.get(main)?)
    }

    /// The errors in the target itself, or else those in libraries, or else Cargo's own.
    pub fn errors_of(&self, main: &Path) -> String {
        let mut words = self.text(DiagnosticLevel::Error, |one| one.main == main);
        if words.is_empty() {
            words = self.text(DiagnosticLevel::Error, |one| !one.is_about_binary);
        }
        if words.is_empty() {
            words = self.stderr.clone();
        }
        words
    }

    pub fn warnings_of(&self, main: &Path) -> String {
        let warnings = self.text(DiagnosticLevel::Warning, |one| one.main == main);
        warnings.trim_end().to_owned()
    }

    fn text(&self, level: DiagnosticLevel, is_wanted: impl Fn(&Diagnostic) -> bool) -> String {
        let wanted = self
            .diagnostics
            .iter()
            .filter(|one| one.level == level && is_wanted(one));
        wanted.map(|one| one.text.as_str()).collect()
    }
}
