//! Finds the Cargo target that a path names.
//!
//! `cargo metadata` takes as long as a build with nothing to do, so its answer is kept until a
//! manifest changes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cargo_metadata::{Metadata, Package};
use serde::{Deserialize, Serialize};

use super::command::Cargo;
use super::target::{CargoTarget, MANIFEST, main_file, package_with};
use crate::build::error::BuildError;
use crate::error::Error;
use crate::files::{self, Stamp};
use crate::paths::{display_path, extension_of, parent_of, real_path};
use crate::sandbox::Exit;
use crate::workspace::text;

/// A cache of `cargo metadata` for the Cargo workspaces that hold programs.
pub struct CrateIndex {
    pub cargo: Cargo,
    file: PathBuf,
    /// Where Cargo runs, if not in the crate's own folder.
    neutral_folder: Option<PathBuf>,
    /// `None` until `file` has been read.
    known: Mutex<Option<Vec<Arc<MetadataSnapshot>>>>,
}

#[derive(Serialize, Deserialize)]
struct MetadataSnapshot {
    metadata: Metadata,
    /// The manifests, and the folders in which Cargo finds targets by their names.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl CrateIndex {
    pub fn new(cargo: Cargo, cache: &Path) -> Self {
        Self {
            cargo,
            file: cache.join("cargo-metadata.json"),
            neutral_folder: None,
            known: Mutex::default(),
        }
    }

    /// An index that uses the Cargo settings of `folder`, and never those of a crate.
    pub fn asking_from(&self, folder: &Path) -> Self {
        Self {
            cargo: self.cargo.clone(),
            file: self.file.with_file_name("cargo-metadata-neutral.json"),
            neutral_folder: Some(folder.to_owned()),
            known: Mutex::default(),
        }
    }

    /// The binary of a crate's folder, or the one whose main file is `path`.
    pub fn target(&self, path: &Path) -> Result<Option<CargoTarget>, BuildError> {
        if path.join(MANIFEST).is_file() {
            return self.target_of_crate(&real_path(path)).map(Some);
        }
        if extension_of(path) != "rs" {
            return Ok(None);
        }
        let path = real_path(path);
        let Some(manifest) = package_manifest_above(&path) else {
            return Ok(None);
        };
        let snapshot = self.snapshot_with(&manifest)?;
        let Some(package) = package_with(&snapshot.metadata, &manifest) else {
            return Ok(None);
        };
        let binary = binaries_of(package).find(|binary| main_file(binary) == path);
        Ok(binary.map(|binary| CargoTarget::new(&snapshot.metadata, package, binary)))
    }

    fn target_of_crate(&self, folder: &Path) -> Result<CargoTarget, BuildError> {
        let unusable =
            |fault: &str| Error::Input(format!("{} {fault}", display_path(folder))).into();
        let manifest = folder.join(MANIFEST);
        let snapshot = self.snapshot_with(&manifest)?;
        let Some(package) = package_with(&snapshot.metadata, &manifest) else {
            return Err(unusable("is a Cargo workspace; name one of its crates"));
        };
        let mut binaries: Vec<_> = binaries_of(package).collect();
        if binaries.len() > 1 {
            let default = package.default_run.as_deref().unwrap_or(&package.name);
            binaries.retain(|binary| binary.name == default);
        }
        match binaries[..] {
            [binary] => Ok(CargoTarget::new(&snapshot.metadata, package, binary)),
            _ => Err(unusable(
                "has no single binary; name the .rs file of the one to run",
            )),
        }
    }

    /// Cargo's metadata for the package with this manifest.
    pub fn package(&self, manifest: &Path) -> Result<Package, BuildError> {
        match package_with(&self.snapshot_with(manifest)?.metadata, manifest) {
            Some(package) => Ok(package.clone()),
            None => {
                Err(Error::Input(format!("{} has no [package]", display_path(manifest))).into())
            }
        }
    }

    fn snapshot_with(&self, manifest: &Path) -> Result<Arc<MetadataSnapshot>, BuildError> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let known = known.get_or_insert_with(|| self.load());
        for snapshot in known.iter() {
            if package_with(&snapshot.metadata, manifest).is_some() {
                return Ok(snapshot.clone());
            }
        }
        let snapshot = Arc::new(MetadataSnapshot::new(self.ask_cargo(manifest)?));
        known.retain(|old| old.metadata.workspace_root != snapshot.metadata.workspace_root);
        known.push(snapshot.clone());
        self.save(known);
        Ok(snapshot)
    }

    fn ask_cargo(&self, manifest: &Path) -> Result<Metadata, BuildError> {
        let words = ["metadata", "--no-deps", "--format-version=1", "--quiet"];
        let mut args = Vec::from(words.map(Into::into));
        args.extend(["--manifest-path".into(), manifest.into()]);
        let folder = self.neutral_folder.as_deref();
        let folder = folder.unwrap_or(parent_of(manifest));
        let (finished, stdout) = self.cargo.run(args, folder, Vec::new())?;
        match serde_json::from_slice(&stdout) {
            Ok(metadata) if finished.exit == Exit::SUCCESS => Ok(metadata),
            _ => Err(BuildError::of_compiler(&finished.stderr)),
        }
    }

    /// The stored snapshots that are still up to date.
    fn load(&self) -> Vec<Arc<MetadataSnapshot>> {
        let bytes = files::read_at_most(&self.file, 64 << 20).unwrap_or_default();
        let stored: Vec<MetadataSnapshot> = serde_json::from_slice(&bytes).unwrap_or_default();
        stored
            .into_iter()
            .filter(MetadataSnapshot::is_current)
            .map(Arc::new)
            .collect()
    }

    /// Stores the snapshots. They only save time, so errors are ignored.
    fn save(&self, known: &[Arc<MetadataSnapshot>]) {
        let snapshots: Vec<&MetadataSnapshot> = known.iter().map(Arc::as_ref).collect();
        let json = serde_json::to_vec(&snapshots).unwrap_or_default();
        let _ = files::write_atomically(&self.file, &json[..]);
    }
}

impl MetadataSnapshot {
    fn new(metadata: Metadata) -> Self {
        let mut watched: Vec<PathBuf> = vec![metadata.workspace_root.join(MANIFEST).into()];
        for package in &metadata.packages {
            let folder = parent_of(package.manifest_path.as_std_path());
            watched.extend([MANIFEST, "src", "src/bin"].map(|name| folder.join(name)));
        }
        let stamps = watched
            .iter()
            .map(|path| (path.clone(), Stamp::of(path)))
            .collect();
        Self { metadata, stamps }
    }

    fn is_current(&self) -> bool {
        self.stamps
            .iter()
            .all(|(path, stamp)| Stamp::of(path) == *stamp)
    }
}

/// The nearest manifest above a file, unless that is only a workspace's.
fn package_manifest_above(file: &Path) -> Option<PathBuf> {
    let mut candidates = file.ancestors().map(|folder| folder.join(MANIFEST));
    let nearest = candidates.find(|manifest| manifest.is_file())?;
    let is_package = text::read_config(&nearest).ok()?.contains("[package");
    is_package.then_some(nearest)
}

fn binaries_of(package: &Package) -> impl Iterator<Item = &cargo_metadata::Target> {
    package.targets.iter().filter(|target| target.is_bin())
}
