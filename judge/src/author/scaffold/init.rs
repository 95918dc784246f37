//! Starts a workspace.

use std::path::Path;

use super::templates::{EXAMPLE, NEW_WORKSPACE};
use crate::error::{Result, bad_input};
use crate::files;
use crate::paths::display_path;
use crate::workspace::{Transaction, WORKSPACE_FILE};

pub fn init(root: &Path, with_example: bool) -> Result<()> {
    if root.join(WORKSPACE_FILE).exists() {
        bad_input!(
            "{} is a workspace already; add a problem with `judge new ID`",
            display_path(root)
        );
    }
    let mut new_files = Vec::new();
    if with_example {
        for (name, text) in EXAMPLE {
            let path = root.join(name.trim_start_matches("example/"));
            if path.exists() {
                bad_input!(
                    "{} exists already; use --empty to leave out the example",
                    display_path(&path)
                );
            }
            new_files.push((path, *text));
        }
    }
    new_files.push((root.join(WORKSPACE_FILE), NEW_WORKSPACE));

    files::make_folder(root)?;
    let mut transaction = Transaction::begin(root)?;
    for (path, text) in new_files {
        files::write(&transaction.put(&path), text)?;
    }
    transaction.commit()
}
