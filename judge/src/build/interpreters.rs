//! Lets a script start the interpreters that the user would get, such as conda's `python3`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::installation::SYSTEM_PATH;
use super::program::Program;
use super::request::Request;
use super::source::{Surroundings, listed_paths};
use super::toolchain::folders_listed_in;
use super::wrapper::is_script;
use crate::files;
use crate::paths::{extension_of, name_of, parent_of};
use crate::workspace::Language;

const SHELLS: [&str; 5] = ["sh", "bash", "dash", "zsh", "env"];
const MOST_BYTES_READ: u64 = 64 << 10;

/// Puts the program's own interpreter on its `PATH`, and each that its scripts name.
pub fn grant(request: &Request, program: &mut Program, surroundings: &Surroundings) {
    let mut interpreters = Vec::new();
    let start = PathBuf::from(&program.args[0]);
    if start != program.path && !start.starts_with(&program.folder) {
        interpreters.push(start.clone());
    }
    if SHELLS.contains(&name_of(&start).as_str()) || is_script(&start) {
        let text = text_of_scripts(program);
        for language in surroundings.workspace.config.languages.iter() {
            if is_named_in(&text, language)
                && let Ok(tools) = surroundings.toolchain.tools_of(language)
                && let Some(interpreter) = tools.interpreter
            {
                let runtime = surroundings.toolchain.runtime_of(&interpreter);
                program.access.readable.extend(runtime);
                let listed = listed_paths(language, &surroundings.workspace.root);
                surroundings.grant_listed(request, &listed, program);
                program.libraries.push(interpreter.clone());
                interpreters.push(interpreter);
            }
        }
    }
    // The language's own `env` outranks this.
    program
        .env
        .insert(0, ("PATH".into(), path_for(&interpreters)));
}

/// The words of the program's command, and the text of each script among its files.
fn text_of_scripts(program: &Program) -> String {
    let mut bytes = program.args.join(" ".as_ref()).into_encoded_bytes();
    for file in &program.artifacts {
        if extension_of(file) == "sh" || is_script(file) {
            bytes.extend(files::read_start(file, MOST_BYTES_READ).unwrap_or_default());
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Finding an interpreter behind a shim is slow, so only those that a script names are looked for.
fn is_named_in(text: &str, language: &Language) -> bool {
    let command = name_of(Path::new(&language.run[0]));
    text.contains(command.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'))
}

/// The interpreters' folders and the system's, in the order of the user's own `PATH`.
fn path_for(interpreters: &[PathBuf]) -> OsString {
    let system = SYSTEM_PATH.map(PathBuf::from);
    let mut folders = Vec::from_iter(interpreters.iter().map(|file| parent_of(file).to_owned()));
    folders.retain(|folder| !system.contains(folder));
    let has_other_folders = !folders.is_empty();
    folders.extend(system.clone());
    if has_other_folders {
        let users = folders_listed_in("PATH");
        // A folder that a shim led to is not on the user's `PATH`, and comes first.
        folders.sort_by_key(|folder| match users.iter().position(|one| one == folder) {
            None if system.contains(folder) => Some(usize::MAX),
            position => position,
        });
        folders.dedup();
    }
    std::env::join_paths(folders).unwrap_or_else(|_| SYSTEM_PATH.join(":").into())
}
