//! `judge import`: detects a package's format, and runs the importer for that format.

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
    // Remove the staging folder from error messages: it is gone by the time they are read.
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

    // This must be set before any of the package's programs is built.
    draft.spec.untrusted = true;
    let format = if package.has(polygon::MANIFEST) {
        polygon::import(&mut package, &mut draft, engine)?;
        "Polygon package"
    } else if package.has(kattis::MANIFEST) || package.has("data/secret") {
        kattis::import(&mut package, &mut draft, engine)?;
        "Kattis package"
    } else {
        plain::import(&mut package, &mut draft)?;
        // Tests alone are no reason to distrust the solution that the user will write.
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
