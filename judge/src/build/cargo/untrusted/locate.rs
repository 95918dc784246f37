//! Finds the crate and the binary that a path names, from the manifest alone.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::manifest;
use crate::build::cargo::target::MANIFEST;
use crate::build::error::BuildError;
use crate::files;
use crate::paths::{absolute, display_path, extension_of, name_of, stem_of};

/// One binary target of an untrusted crate.
pub struct UntrustedCrate {
    pub folder: PathBuf,
    pub binary: String,
    pub main: PathBuf,
}

impl UntrustedCrate {
    /// The binary of a crate's folder, or the one whose main file is `path`.
    pub fn find(path: &Path, bounds: &Path) -> Result<Option<Self>, BuildError> {
        if path.join(MANIFEST).is_file() {
            return Self::main_binary(path).map(Some);
        }
        let mut folders = path.ancestors().take_while(|one| one.starts_with(bounds));
        match folders.find(|folder| folder.join(MANIFEST).is_file()) {
            Some(folder) if extension_of(path) == "rs" => {
                let binaries = binaries(folder, &manifest::read(&folder.join(MANIFEST))?);
                Ok(binaries.into_iter().find(|binary| binary.main == path))
            }
            _ => Ok(None),
        }
    }

    fn main_binary(folder: &Path) -> Result<Self, BuildError> {
        let manifest = manifest::read(&folder.join(MANIFEST))?;
        let mut binaries = binaries(folder, &manifest);
        if binaries.len() > 1 {
            let default = of_package(&manifest, "default-run").or(of_package(&manifest, "name"));
            binaries.retain(|one| Some(one.binary.as_str()) == default);
        }
        binaries.pop().ok_or_else(|| {
            BuildError::compile(format!(
                "{} has no single binary; give it a src/main.rs, or a `default-run`",
                display_path(folder)
            ))
        })
    }
}

fn of_package<'a>(manifest: &'a Table, key: &str) -> Option<&'a str> {
    manifest.get("package")?.get(key)?.as_str()
}

/// The binaries in Cargo's usual places, and those that have a path under `[[bin]]`.
fn binaries(folder: &Path, manifest: &Table) -> Vec<UntrustedCrate> {
    let package = of_package(manifest, "name").unwrap_or_default();
    let mut found = vec![(package.to_owned(), folder.join("src/main.rs"))];
    for entry in files::entries(&folder.join("src/bin")).unwrap_or_default() {
        if entry.is_dir() {
            found.push((name_of(&entry), entry.join("main.rs")));
        } else if extension_of(&entry) == "rs" {
            found.push((stem_of(&entry), entry));
        }
    }

    let listed = manifest.get("bin").and_then(Value::as_array);
    for table in listed.into_iter().flatten() {
        let [name, path] = ["name", "path"].map(|key| table.get(key).and_then(Value::as_str));
        if let (Some(name), Some(path)) = (name, path) {
            let main = absolute(&folder.join(path));
            found.retain(|(other, its_main)| other != name && *its_main != main);
            found.push((name.to_owned(), main));
        }
    }

    found.retain(|(_, main)| main.is_file());
    let as_crate = |(binary, main)| UntrustedCrate {
        folder: folder.to_owned(),
        binary,
        main,
    };
    found.into_iter().map(as_crate).collect()
}
