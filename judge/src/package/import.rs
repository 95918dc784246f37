//! Tells which format a package is in, and has that importer make a problem of it.

use std::path::Path;

use super::contents::Package;
use super::{kattis, plain, polygon};
use crate::author::scaffold::{Omissions, ProblemDraft, id_from};
use crate::engine::Engine;
use crate::error::Result;
use crate::paths::display_path;
use crate::workspace::Transaction;

/// What an import did.
pub struct Imported {
    pub id: String,
    pub format: &'static str,
    pub tests: usize,
    pub has_solution: bool,
    pub notes: Vec<String>,
    /// What could not be carried over.
    pub omissions: Omissions,
}

pub fn import(engine: &Engine, path: &Path, id: Option<&str>) -> Result<Imported> {
    let transaction = Transaction::begin(&engine.workspace.root)?;
    let staging = format!("{}/", display_path(&transaction.staging()));
    // By the time that an error is read, the staged files are gone.
    import_through(transaction, engine, path, id)
        .map_err(|error| error.reworded(|text| text.replace(&staging, "")))
}

fn import_through(
    transaction: Transaction,
    engine: &Engine,
    path: &Path,
    id: Option<&str>,
) -> Result<Imported> {
    let mut package = Package::open(path, &transaction.staging().join("unpacked"))?;
    let id = id.map_or_else(|| id_from(&package.name), str::to_owned);
    let mut draft = ProblemDraft::new(&engine.workspace, transaction, &id)?;

    // Before anything of it is built.
    draft.spec.untrusted = true;
    let format = if package.has(polygon::MANIFEST) {
        polygon::import(&mut package, &mut draft, engine)?;
        "Polygon package"
    } else if package.has(kattis::MANIFEST) || package.has("data/secret") {
        kattis::import(&mut package, &mut draft, engine)?;
        "Kattis package"
    } else {
        plain::import(&mut package, &mut draft)?;
        // Mere tests are no reason to distrust the solution that the user will write.
        draft.spec.untrusted = !draft.problem()?.programs().is_empty();
        "folder of tests"
    };
    for unused in package.unused() {
        draft.omissions.add(unused);
    }
    if !draft.folder.join("statement.md").exists() {
        draft.write_template("statement.md")?;
    }

    let imported = Imported {
        tests: draft.problem()?.tests()?.len(),
        has_solution: draft.has_solution()?,
        notes: draft.notes.clone(),
        omissions: draft.omissions.clone(),
        id,
        format,
    };
    draft.commit()?;
    Ok(imported)
}
