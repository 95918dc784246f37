//! One binary of a crate, and whether it can share a call of Cargo with another.
//!
//! One call for all of a workspace's binaries is far quicker than one for each. But a call reads
//! the settings of only one folder, gives every crate the features that any of them asks for, and
//! writes binaries of the same name to the same file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::{Dependency, DependencyKind, Metadata, Package};

use crate::files;
use crate::paths::{absolute, extension_of, parent_of};
use crate::workspace::text;

pub const MANIFEST: &str = "Cargo.toml";

/// What Cargo and rustup look for in the current folder, and in each above it.
const SETTINGS: [&str; 3] = [".cargo", "rust-toolchain", "rust-toolchain.toml"];

/// A binary target of a trusted crate.
#[derive(Debug)]
pub struct CargoTarget {
    /// The root of the target's Cargo workspace.
    pub workspace: PathBuf,
    pub manifest: PathBuf,
    pub main: PathBuf,
    pub name: String,
    /// Cargo's id of the target's package.
    pub package: String,
    /// The target folder that Cargo's settings choose.
    pub target_folder: PathBuf,
    /// The ids and folders of its package and of the workspace members that it depends on.
    pub local_packages: Vec<(String, PathBuf)>,
    /// The names of all the binaries in the package.
    binaries: BTreeSet<String>,
    /// The features that it requests from each package that may have some.
    feature_requests: BTreeSet<String>,
}

impl CargoTarget {
    pub fn new(metadata: &Metadata, package: &Package, binary: &cargo_metadata::Target) -> Self {
        let local = local_packages(metadata, package);
        let binaries = package.targets.iter().filter(|target| target.is_bin());
        Self {
            workspace: metadata.workspace_root.clone().into(),
            manifest: package.manifest_path.clone().into(),
            main: main_file(binary),
            name: binary.name.clone(),
            package: package.id.repr.clone(),
            target_folder: metadata.target_directory.clone().into(),
            local_packages: local
                .iter()
                .map(|one| (one.id.repr.clone(), folder_of(one).to_owned()))
                .collect(),
            binaries: binaries.map(|target| target.name.clone()).collect(),
            feature_requests: feature_requests(metadata, &local),
        }
    }

    pub fn folder(&self) -> &Path {
        parent_of(&self.manifest)
    }

    /// Whether one Cargo call for both targets builds the same binaries as separate calls.
    pub fn can_join(&self, other: &Self) -> bool {
        if self.package == other.package {
            return true;
        }
        self.binaries.is_disjoint(&other.binaries)
            && self.feature_requests == other.feature_requests
            && self.settings_folders().eq(other.settings_folders())
    }

    fn settings_folders(&self) -> impl Iterator<Item = &Path> {
        let has_settings = |folder: &&Path| SETTINGS.iter().any(|name| folder.join(name).exists());
        self.folder().ancestors().filter(has_settings)
    }

    /// The files that the target may be built from.
    pub fn sources(&self) -> BTreeSet<PathBuf> {
        let mut sources = BTreeSet::from([self.main.clone(), self.workspace.join(MANIFEST)]);
        for (_, folder) in &self.local_packages {
            let files = files::walk(folder).unwrap_or_default().into_iter();
            sources.extend(
                files.filter(|file| extension_of(file) == "rs" || file.ends_with(MANIFEST)),
            );
        }
        for folder in self.folder().ancestors() {
            if folder.starts_with(&self.workspace) {
                sources.insert(folder.join(".cargo/config.toml"));
            }
        }
        sources
    }
}

pub fn main_file(target: &cargo_metadata::Target) -> PathBuf {
    absolute(target.src_path.as_std_path())
}

pub fn package_with<'a>(metadata: &'a Metadata, manifest: &Path) -> Option<&'a Package> {
    metadata
        .packages
        .iter()
        .find(|package| package.manifest_path == manifest)
}

fn folder_of(package: &Package) -> &Path {
    parent_of(package.manifest_path.as_std_path())
}

fn as_member<'a>(metadata: &'a Metadata, dependency: &Dependency) -> Option<&'a Package> {
    package_with(
        metadata,
        dependency.path.as_ref()?.join(MANIFEST).as_std_path(),
    )
}

/// A package, then all the members of its workspace that it uses, directly or not.
fn local_packages<'a>(metadata: &'a Metadata, package: &'a Package) -> Vec<&'a Package> {
    let mut found = vec![package];
    let mut searched = 0;
    while let Some(&next) = found.get(searched) {
        for dependency in &next.dependencies {
            if dependency.kind != DependencyKind::Development
                && let Some(member) = as_member(metadata, dependency)
                && found.iter().all(|known| known.id != member.id)
            {
                found.push(member);
            }
        }
        searched += 1;
    }
    found
}

/// `local` is the result of [`local_packages`].
fn feature_requests(metadata: &Metadata, local: &[&Package]) -> BTreeSet<String> {
    let built = local[0];
    let mut requests = BTreeSet::new();
    if !built.features.is_empty() {
        requests.insert(built.id.repr.clone());
    }
    for package in local {
        for dependency in &package.dependencies {
            let counts = if dependency.kind == DependencyKind::Development {
                package.id == built.id && may_use_first_resolver(metadata)
            } else {
                as_member(metadata, dependency).is_none_or(|member| !member.features.is_empty())
            };
            if counts {
                requests.insert(format!("{dependency:?}"));
            }
        }
    }
    requests
}

/// Cargo's resolver 1 enables the features of dev-dependencies in every build.
fn may_use_first_resolver(metadata: &Metadata) -> bool {
    let root = metadata.workspace_root.join(MANIFEST);
    let text = text::read_config(root.as_std_path()).unwrap_or_default();
    let manifest: toml::Table = toml::from_str(&text).unwrap_or_default();
    let resolver = manifest
        .get("workspace")
        .and_then(|table| table.get("resolver"));
    resolver
        .and_then(toml::Value::as_str)
        .is_none_or(|version| version == "1")
}
