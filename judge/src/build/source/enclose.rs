//! Works out what a stranger's build of sources needs to read.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::layout::Layout;
use super::search_path::SearchPath;
use super::surroundings::{Surroundings, listed_paths};
use crate::build::enclosure::Enclosure;
use crate::build::error::BuildError;
use crate::build::installation::Installation;
use crate::build::request::Request;
use crate::workspace::Language;

/// Variables in which the user lists folders that are part of the toolchain.
const SEARCH_VARIABLES: [&str; 5] = [
    "CPATH",
    "C_INCLUDE_PATH",
    "CPLUS_INCLUDE_PATH",
    "LIBRARY_PATH",
    "LD_LIBRARY_PATH",
];

/// Also gives the compiler that is to be run in it.
pub fn enclose(
    request: &Request,
    layout: &Layout,
    search_path: &SearchPath,
    surroundings: &Surroundings,
) -> Result<(Enclosure, Option<PathBuf>), BuildError> {
    let (language, workspace) = (layout.language, surroundings.workspace);
    let mut tools = Installation::new(surroundings.toolchain);
    let compiler = tools.add(language)?;
    let mut listed = listed_paths(language, &workspace.root);
    if layout.sources.units.is_empty() {
        // A `build` script may call any compiler.
        for other in workspace.config.languages.iter() {
            if tools.add(other).is_ok() {
                listed.extend(listed_paths(other, &workspace.root));
            }
        }
    }

    listed.extend(paths_in_command(language, &workspace.root));
    listed.extend_from_slice(&search_path.granted);
    listed.extend_from_slice(&layout.sources.links);
    for (_, folders) in search_variables() {
        listed.extend(std::env::split_paths(&folders).filter(|folder| folder.is_absolute()));
    }
    let mut enclosure = surroundings.enclosure(request, tools, &listed, layout.folder)?;
    enclosure.env.extend(search_variables());
    Ok((enclosure, compiler))
}

/// Without their relative entries, such as the empty one that stands for the current folder.
fn search_variables() -> Vec<(OsString, OsString)> {
    let mut variables = Vec::new();
    for name in SEARCH_VARIABLES {
        let list = std::env::var_os(name).unwrap_or_default();
        let folders = std::env::split_paths(&list).filter(|folder| folder.is_absolute());
        match std::env::join_paths(folders) {
            Ok(list) if !list.is_empty() => variables.push((name.into(), list)),
            _ => {}
        }
    }
    variables
}

/// The user's files and folders that a `build` command names, as in `-Ilib` or `sh compile.sh`.
fn paths_in_command(language: &Language, root: &Path) -> Vec<PathBuf> {
    const OPTIONS: [&str; 5] = ["-I", "-L", "-isystem", "-iquote", "-idirafter"];

    let mut paths = Vec::new();
    for pair in language.build.windows(2) {
        let (before, word) = (pair[0].as_str(), &pair[1]);
        if let Some(folder) = OPTIONS.iter().find_map(|option| word.strip_prefix(option)) {
            paths.extend((!folder.is_empty()).then(|| root.join(folder)));
        } else if OPTIONS.contains(&before)
            || (language.build_is_users && root.join(word).is_file())
        {
            paths.push(root.join(word));
        }
    }
    paths.retain(|path| path.exists());
    paths
}
