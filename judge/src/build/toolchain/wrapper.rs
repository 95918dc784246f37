//! Reads a wrapper script around a compiler or an interpreter, to see which settings it may add.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::files;
use crate::paths::parent_of;

const LONGEST_SCRIPT: u64 = 64 << 10;
const MOST_SCRIPTS: usize = 16;

/// The commands with which a shell script loads settings from another file.
const LOADING_COMMANDS: [&str; 4] = [".", "source", "module", "ml"];
/// The commands that read a file's lines into variables, when the file is redirected to them.
const READING_COMMANDS: [&str; 3] = ["read", "mapfile", "readarray"];
/// Shell syntax that reads flags from another file.
const SIGNS_OF_READING: [&str; 4] = ["$(cat ", "`cat ", "$(<", " @"];

/// Text which shows that a script configures an interpreter, and does not only pick one.
const SIGNS_OF_SETTING_UP: [&str; 9] = [
    "LD_LIBRARY_PATH=",
    "export PYTHON",
    "PYTHONPATH=",
    "PYTHONOPTIMIZE=",
    "CLASSPATH=",
    "_OPTIONS=",
    " -X",
    " -O",
    " --stack",
];

/// The text of a wrapper script.
pub struct WrapperScript {
    pub text: String,
}

impl WrapperScript {
    /// `None` if the tool is not a script.
    pub fn read(tool: &Path) -> Option<Self> {
        if !is_script(tool) {
            return None;
        }
        let start = files::read_start(tool, LONGEST_SCRIPT).ok()?;
        let text = String::from_utf8_lossy(&start).into_owned();
        Some(Self { text })
    }

    /// The script, and the scripts that it or they name by absolute path. Empty for another tool.
    pub fn read_chain(tool: &Path) -> Vec<Self> {
        let mut chain = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![tool.to_owned()];
        while let Some(path) = pending.pop()
            && chain.len() < MOST_SCRIPTS
        {
            if seen.insert(path.clone())
                && let Some(script) = Self::read(&path)
            {
                pending.extend(script.named_executables());
                chain.push(script);
            }
        }
        chain
    }

    /// Whether the script reads settings from other files, which can change independently.
    pub fn loads_settings(&self) -> bool {
        self.lines().any(loads_settings)
    }

    /// The first line that may give an interpreter flags or variables.
    pub fn first_setup_line(&self) -> Option<&str> {
        self.lines().find(|line| {
            loads_settings(line) || SIGNS_OF_SETTING_UP.iter().any(|sign| line.contains(sign))
        })
    }

    /// The tools that the script names by absolute path, as in `exec /opt/gcc/bin/g++ "$@"`.
    pub fn named_tools(&self) -> Vec<PathBuf> {
        let mut tools = self.named_executables();
        tools.retain(|tool| parent_of(tool).ends_with("bin"));
        tools
    }

    fn named_executables(&self) -> Vec<PathBuf> {
        let words = self
            .lines()
            .flat_map(|line| line.split([' ', '"', '\'', '=']));
        let mut paths = Vec::from_iter(words.map(PathBuf::from));
        paths.retain(|path| path.is_absolute() && path.is_file() && files::is_executable(path));
        paths
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        let lines = self.text.lines().map(str::trim);
        lines.filter(|line| !line.starts_with('#'))
    }
}

pub fn is_script(tool: &Path) -> bool {
    files::read_start(tool, 2).is_ok_and(|start| start == b"#!")
}

fn loads_settings(line: &str) -> bool {
    let is_loading = |command: &str| {
        let mut words = command.split_whitespace();
        let name = words.find(|word| !["then", "else", "do"].contains(word));
        name.is_some_and(|name| {
            LOADING_COMMANDS.contains(&name)
                || (READING_COMMANDS.contains(&name) && command.contains('<'))
        })
    };
    line.split([';', '&', '|']).any(is_loading)
        || SIGNS_OF_READING.iter().any(|sign| line.contains(sign))
}
