//! Puts files in a program's working folder before it starts.

use std::path::Path;

use walkdir::WalkDir;

use crate::error::{FileContext, Result};
use crate::files;
use crate::paths::relative;
use crate::sandbox::Command;

/// Copies a file to `name` there, or with an empty name all that is in a folder. The copies do not
/// count against what the program may write.
pub fn copy_into_working_folder(
    command: &mut Command,
    source: &Path,
    name: impl AsRef<Path>,
) -> Result<()> {
    let target = Path::new(&command.folder).join(name);
    for entry in WalkDir::new(source) {
        let entry = entry.map_err(std::io::Error::from).cannot("list", source)?;
        let Ok(meta) = entry.path().metadata() else {
            continue;
        };
        if meta.is_file() {
            let mut copy = target.clone();
            copy.extend(relative(entry.path(), source));
            files::copy_tree(entry.path(), &copy)?;
            if let Some(budget) = &mut command.budget {
                budget.disk += meta.len();
            }
        }
    }
    Ok(())
}
