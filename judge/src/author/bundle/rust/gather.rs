//! Reads a solution, and each library that its code names.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use cargo_metadata::{Dependency, DependencyKind, Package, Target};

use super::edits::words_in;
use super::flatten::flatten;
use crate::build::{BuildError, CrateIndex};
use crate::error::{Error, Result, bad_input};
use crate::paths::{absolute, display_path};

/// A longer chain of dependencies is assumed to be a cycle.
const DEEPEST: usize = 32;

struct CrateReader<'a> {
    index: &'a CrateIndex,
    libraries: Vec<Crate>,
    depth: usize,
}

/// Returns the solution and its libraries. Each library comes after those that it uses.
pub fn read_crates(index: &CrateIndex, solution: &Path) -> Result<(Crate, Vec<Crate>)> {
    let Some(target) = index.target(solution).map_err(unreadable)? else {
        return Ok((Crate::read("", solution)?, Vec::new()));
    };
    let package = index.package(&target.manifest).map_err(unreadable)?;
    let mut gatherer = CrateReader {
        index,
        libraries: Vec::new(),
        depth: 0,
    };
    let main = gatherer.read("", &target.main, &package, vec!["default".into()])?;
    Ok((main, gatherer.libraries))
}

impl CrateReader<'_> {
    fn read(
        &mut self,
        name: &str,
        root: &Path,
        package: &Package,
        features: Vec<String>,
    ) -> Result<Crate> {
        let runs_at_build_time =
            |target: &Target| target.is_custom_build() || target.is_proc_macro();
        if package.targets.iter().any(runs_at_build_time) || self.depth > DEEPEST {
            bad_input!(
                "{} cannot be inlined: it has a build script, is a procedural macro \
                 or depends on itself",
                package.name
            );
        }
        let mut this = Crate::read(name, root)?;
        this.features = with_implied_features(package, features);
        let words = words_in(&this.text);
        if !this.is_library()
            && let Some(own) = library_of(package)
            && words.contains(&own.name)
        {
            let module = self.add_library(package, this.features.iter().cloned().collect())?;
            this.externs.insert(own.name.clone(), module);
        }
        for dependency in &package.dependencies {
            if dependency.kind == DependencyKind::Normal {
                this.externs
                    .extend(self.add_if_named(package, dependency, &words)?);
            }
        }
        Ok(this)
    }

    /// Adds a dependency if `words` names it. Returns its name in `user`, and its module's name.
    fn add_if_named(
        &mut self,
        user: &Package,
        dependency: &Dependency,
        words: &HashSet<String>,
    ) -> Result<Option<(String, String)>> {
        let mut package = None;
        if let Some(folder) = &dependency.path {
            package = Some(
                self.index
                    .package(folder.join("Cargo.toml").as_std_path())
                    .map_err(unreadable)?,
            );
        }
        let own_name = match package.as_ref().and_then(library_of) {
            Some(library) => &library.name,
            None => &dependency.name,
        };
        let alias = dependency
            .rename
            .as_ref()
            .unwrap_or(own_name)
            .replace('-', "_");
        if !words.contains(&alias) {
            return Ok(None);
        }
        let Some(package) = package else {
            bad_input!(
                "{} uses `{}`, which cannot be inlined as it is not a path dependency; \
                 copy it into the workspace, or do without it",
                user.name,
                dependency.name
            );
        };
        let mut features = dependency.features.clone();
        if dependency.uses_default_features {
            features.push("default".into());
        }
        Ok(Some((alias, self.add_library(&package, features)?)))
    }

    /// Adds a library, and returns the name of its module.
    fn add_library(&mut self, package: &Package, features: Vec<String>) -> Result<String> {
        let Some(target) = library_of(package) else {
            bad_input!("{} cannot be inlined: it has no library", package.name);
        };
        let name = &target.name;
        let root = absolute(target.src_path.as_std_path());
        self.depth += 1;
        let mut library = self.read(name, &root, package, features)?;
        self.depth -= 1;
        match self.libraries.iter_mut().find(|known| known.name == *name) {
            Some(known) if known.root == root => known.features.append(&mut library.features),
            Some(known) => bad_input!(
                "{} and {} are both named {name}; rename one",
                display_path(&known.root),
                display_path(&root)
            ),
            None => self.libraries.push(library),
        }
        Ok(name.clone())
    }
}

fn with_implied_features(package: &Package, mut wanted: Vec<String>) -> BTreeSet<String> {
    let mut enabled = BTreeSet::new();
    while let Some(feature) = wanted.pop() {
        if enabled.insert(feature.clone())
            && let Some(implied) = package.features.get(&feature)
        {
            wanted.extend_from_slice(implied);
        }
    }
    enabled
}

fn library_of(package: &Package) -> Option<&Target> {
    package
        .targets
        .iter()
        .find(|target| target.is_lib() || target.is_rlib() || target.is_proc_macro())
}

fn unreadable(error: BuildError) -> Error {
    Error::Input(error.to_string())
}

/// The solution, or a library that it uses.
pub struct Crate {
    /// The name of the module that the crate becomes; empty for the solution itself.
    pub name: String,
    pub root: PathBuf,
    pub text: String,
    /// Maps the name of each crate that this one uses to that crate's module.
    pub externs: BTreeMap<String, String>,
    /// The enabled Cargo features.
    pub features: BTreeSet<String>,
}

impl Crate {
    pub fn read(name: &str, root: &Path) -> Result<Self> {
        Ok(Self {
            name: name.to_owned(),
            root: root.to_owned(),
            text: flatten(root)?,
            externs: BTreeMap::new(),
            features: BTreeSet::new(),
        })
    }

    pub fn is_library(&self) -> bool {
        !self.name.is_empty()
    }
}
