//! Where a program's files are in the folder of its build.
//!
//! `src` stands for the program's own folder. If files above that are needed too, all the copies
//! are under `tree`, arranged as in the user's folders, and `src` is a link into it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use crate::build::find::java;
use crate::build::find::search_path::{SearchEntry, SearchPath};
use crate::build::find::source_file::SourceFile;
use crate::build::find::sources::Sources;
use crate::build::program::PathRewriter;
use crate::error::{FileContext, Result};
use crate::files;
use crate::paths::{extension_of, parent_of, relative};
use crate::workspace::Language;

const PUBLIC_CLASS: &str = "{public_class}";

/// One program in one build folder.
pub struct BuildLayout<'a> {
    pub sources: &'a Sources,
    pub language: &'a Language,
    pub folder: &'a Path,
    /// `base` is the user's folder that holds all the sources, and `top` is its copy.
    base: &'a Path,
    top: PathBuf,
}

impl<'a> BuildLayout<'a> {
    pub fn new(sources: &'a Sources, language: &'a Language, folder: &'a Path) -> Self {
        let base = sources.base();
        let top = folder.join(if base == sources.home { "src" } else { "tree" });
        Self {
            sources,
            language,
            folder,
            base,
            top,
        }
    }

    pub fn binary(&self) -> PathBuf {
        self.folder.join("program")
    }

    /// The path of the copy of a user's file or folder.
    pub fn copy_of(&self, original: &Path) -> PathBuf {
        self.top.join(relative(original, self.base))
    }

    /// The path of a unit's copy, with the file name that its compiler needs.
    fn copy_of_unit(&self, unit: &SourceFile) -> PathBuf {
        let copy = self.copy_of(&unit.path);
        let class = || java::public_class(&String::from_utf8_lossy(&unit.text));
        match &self.language.file_name {
            Some(name) if self.sources.units.len() == 1 => copy
                .with_file_name(name.replace(PUBLIC_CLASS, class().as_deref().unwrap_or("Main"))),
            Some(name) if name.contains(PUBLIC_CLASS) => match class() {
                Some(class) => copy.with_file_name(name.replace(PUBLIC_CLASS, &class)),
                None => copy.with_extension(self.language.usual_extension()),
            },
            _ if self.language.forced_file.is_some() => {
                copy.with_extension(self.language.usual_extension())
            }
            _ => copy.with_extension(extension_of(&copy)),
        }
    }

    pub fn copied_units(&self) -> Vec<PathBuf> {
        self.sources
            .units
            .iter()
            .map(|unit| self.copy_of_unit(unit))
            .collect()
    }

    pub fn units_to_compile(&self) -> Vec<PathBuf> {
        if self.compiles_copies() {
            return self.copied_units();
        }
        self.sources
            .units
            .iter()
            .map(|unit| unit.path.clone())
            .collect()
    }

    /// Whether the compiler gets copies. It gets the user's own files where possible, so that
    /// relative paths work. An untrusted build can see only copies.
    pub fn compiles_copies(&self) -> bool {
        let is_renamed =
            |unit: &SourceFile| self.copy_of_unit(unit).file_name() != unit.path.file_name();
        !self.language.is_native()
            || self.sources.is_untrusted
            || self
                .sources
                .all()
                .any(|file| !file.is_plain || file.path.to_str().is_none())
            || self.sources.units.iter().any(|unit| is_renamed(unit))
    }

    /// The entries of a search path, as the program is to see them.
    pub fn search_entries(&self, search_path: &SearchPath) -> Vec<PathBuf> {
        let place = |entry: &SearchEntry| match entry {
            SearchEntry::InPlace(path) => path.clone(),
            SearchEntry::Copied(folder) => self.copy_of(folder),
        };
        search_path.entries.iter().map(place).collect()
    }

    pub fn write(&self) -> Result<()> {
        for (name, text) in &self.language.quirks.support_files {
            files::write(&self.folder.join(name), text)?;
        }
        if !self.compiles_copies() {
            return Ok(());
        }
        for file in self.sources.others.values() {
            write_copy(&self.copy_of(&file.path), file)?;
        }
        // Units go last, the problem's included ones after the rest, so that they win a name clash.
        let mut units = Vec::from_iter(&self.sources.units);
        units.sort_by_key(|unit| self.sources.is_included(unit));
        for unit in units {
            write_copy(&self.copy_of_unit(unit), unit)?;
        }
        for original in &self.sources.links {
            link(&self.copy_of(original), original)?;
        }
        if self.base != self.sources.home {
            link(&self.folder.join("src"), &self.copy_of(&self.sources.home))?;
        }
        Ok(())
    }

    pub fn path_rewriter(&self) -> PathRewriter {
        let mut names = PathRewriter::default();
        for file in &self.sources.included {
            names.add_file(
                &self.copy_of(&self.sources.home).join(&file.name),
                &file.original,
            );
        }
        for unit in &self.sources.units {
            names.add_file(&self.copy_of_unit(unit), &unit.path);
            names.add_file(&unit.path, &unit.path);
        }
        names.add_folder(&self.top, self.base);
        names.add_folder(&self.folder.join("src"), &self.sources.home);
        names
    }
}

/// Every copy is executable, since it may be a script that another one runs.
fn write_copy(copy: &Path, file: &SourceFile) -> Result<()> {
    files::write(copy, &file.text)?;
    fs::set_permissions(copy, Permissions::from_mode(0o700)).cannot("write", copy)
}

/// Makes a symbolic link at `place`, unless a copy is already there.
fn link(place: &Path, target: &Path) -> Result<()> {
    if place.exists() {
        return Ok(());
    }
    files::make_folder(parent_of(place))?;
    symlink(target, place).cannot("write", place)
}
