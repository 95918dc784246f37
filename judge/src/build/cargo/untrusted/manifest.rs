//! Makes an untrusted `Cargo.toml` safe to show to Cargo outside the sandbox.

use std::path::{Component, Path, PathBuf};

use toml::{Table, Value};

use crate::build::error::BuildError;
use crate::paths::{absolute, display_path, parent_of, real_path};
use crate::workspace::text;

/// The tables that list dependencies, as the keys that lead to them. `*` is any key.
const DEPENDENCY_LISTS: [&[&str]; 13] = [
    &["dependencies"],
    &["dev-dependencies"],
    &["dev_dependencies"],
    &["build-dependencies"],
    &["build_dependencies"],
    &["target", "*", "dependencies"],
    &["target", "*", "dev-dependencies"],
    &["target", "*", "dev_dependencies"],
    &["target", "*", "build-dependencies"],
    &["target", "*", "build_dependencies"],
    &["workspace", "dependencies"],
    &["patch", "*"],
    &["replace"],
];

const CRATES_IO: &str = "registry+https://github.com/rust-lang/crates.io-index";

/// Checks and rewrites the manifests of one untrusted crate.
pub struct ManifestRewriter<'a> {
    /// The crate's folder.
    pub top: &'a Path,
    /// The user's paths that may hold a dependency.
    pub readable: &'a [PathBuf],
    /// Whether any manifest has a dependency outside the crate's folder.
    pub has_external_dependencies: bool,
}

pub fn read(file: &Path) -> Result<Table, BuildError> {
    text::read_config(file)?
        .parse()
        .map_err(|error| BuildError::compile(format!("{}: {error}", display_path(file))))
}

impl ManifestRewriter<'_> {
    /// The text for a manifest's copy. It is serialised again, so that Cargo cannot parse anything
    /// that was not checked here.
    pub fn safe_copy(&mut self, file: &Path) -> Result<String, BuildError> {
        let folder = parent_of(file);
        let refuse =
            |fault: String| BuildError::compile(format!("{}: {fault}", display_path(file)));
        let mut manifest = read(file)?;

        for keys in DEPENDENCY_LISTS {
            for list in tables_at(&mut manifest, keys) {
                for (name, dependency) in list.iter_mut() {
                    self.check_dependency(dependency, folder)
                        .map_err(|fault| refuse(format!("`{name}` {fault}")))?;
                }
            }
        }

        // The crate must not join an outside workspace, or pull outside crates into its own.
        manifest.remove("cargo-features");
        for name in ["package", "project"] {
            for package in tables_at(&mut manifest, &[name]) {
                package.remove("workspace");
            }
        }
        if folder == self.top {
            manifest.entry("workspace").or_insert(Table::new().into());
        }
        let members = manifest.get("workspace").and_then(|own| own.get("members"));
        let mut members = members.and_then(Value::as_array).into_iter().flatten();
        if !members.all(|member| member.as_str().is_some_and(stays_below)) {
            return Err(refuse("a member of the workspace is outside it".into()));
        }
        Ok(manifest.to_string())
    }

    fn check_dependency(&mut self, dependency: &mut Value, folder: &Path) -> Result<(), String> {
        let mut elsewhere = ["git", "registry", "registry-index", "base"].into_iter();
        if let Some(key) = elsewhere.find(|key| dependency.get(key).is_some()) {
            return Err(format!(
                "has `{key}`, but a stranger's crate gets dependencies only from crates.io"
            ));
        }
        let Some(Value::String(path)) = dependency.get_mut("path") else {
            self.has_external_dependencies = true;
            return Ok(());
        };

        let target = absolute(&folder.join(&*path));
        if let Ok(inner) = target
            .strip_prefix(real_path(self.top))
            .or(target.strip_prefix(self.top))
        {
            // Go through the crate's top folder: a path that leaves it and returns would miss the
            // copy.
            let depth = folder.components().count() - self.top.components().count();
            *path = format!("./{}{}", "../".repeat(depth), inner.display());
        } else if self.is_readable(&target) {
            self.has_external_dependencies = true;
            *path = real_path(&target).display().to_string();
        } else {
            return Err(format!(
                "is in {}, outside this stranger's crate; list that under `readable` in judge.toml",
                display_path(&target)
            ));
        }
        Ok(())
    }

    fn is_readable(&self, folder: &Path) -> bool {
        let folder = real_path(folder);
        self.readable.iter().any(|top| folder.starts_with(top))
    }
}

fn stays_below(path: &str) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    Path::new(path).components().all(is_plain)
}

fn tables_at<'a>(table: &'a mut Table, keys: &[&str]) -> Vec<&'a mut Table> {
    let Some((wanted, rest)) = keys.split_first() else {
        return vec![table];
    };
    let mut found = Vec::new();
    for (key, value) in table.iter_mut() {
        if let Value::Table(inner) = value
            && (*wanted == "*" || key == wanted)
        {
            found.extend(tables_at(inner, rest));
        }
    }
    found
}

/// The text for the copy of a `Cargo.lock`, unless it names a source other than crates.io.
pub fn safe_lock(file: &Path) -> Option<String> {
    let mut lock = read(file).ok()?;
    lock.retain(|key, _| key == "version" || key == "package");
    let mut packages = lock.get("package")?.as_array()?.iter();
    let is_usual = |source: &Value| source.as_str() == Some(CRATES_IO);
    packages
        .all(|package| package.get("source").is_none_or(is_usual))
        .then(|| lock.to_string())
}
