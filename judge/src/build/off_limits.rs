//! Keeps test data and other solutions from a program, whichever path leads to them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::files;
use crate::paths::real;
use crate::workspace::is_test_file;

/// Private files and folders, by their real paths.
#[derive(Debug, Default)]
pub struct OffLimits {
    places: HashSet<PathBuf>,
    /// Each place, and every folder above one.
    holders: HashSet<PathBuf>,
}

/// [`OffLimits`] as it applies to one program. A place that holds the program is its own.
///
/// Its methods take real paths.
pub struct Viewpoint<'a> {
    off_limits: &'a OffLimits,
    pub own_places: Vec<PathBuf>,
    /// Those of a stranger's program.
    pub bounds: Option<PathBuf>,
}

/// What the sandbox lets a program see of the user's files.
#[derive(Debug, Default, Clone)]
pub struct Access {
    pub readable: Vec<PathBuf>,
    /// Folders in which it sees the names, but can read only what is `readable`.
    pub listable: Vec<PathBuf>,
}

impl OffLimits {
    pub fn new<'a>(places: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        let places: HashSet<PathBuf> = places.into_iter().map(|place| real(place)).collect();
        let holders = places
            .iter()
            .flat_map(|place| place.ancestors())
            .map(Path::to_owned)
            .collect();
        Self { places, holders }
    }

    /// `home` is the folder that a program is, or else the one that it is in.
    pub fn seen_from(&self, home: &Path, bounds: Option<&Path>) -> Viewpoint<'_> {
        let own_places = self
            .places_around(&real(home))
            .map(Path::to_owned)
            .collect();
        Viewpoint {
            off_limits: self,
            own_places,
            bounds: bounds.map(real),
        }
    }

    fn places_around<'a>(&self, path: &'a Path) -> impl Iterator<Item = &'a Path> {
        path.ancestors()
            .filter(|folder| self.places.contains(*folder))
    }
}

impl Viewpoint<'_> {
    /// Whether a path is, or is in, a place that is not the program's own. Tests never are.
    pub fn hides(&self, path: &Path) -> bool {
        let mut places = self.off_limits.places_around(path);
        places.any(|place| !self.owns(place) || is_test_file(path))
    }

    /// Whether a file may be copied into the program's build as one of its own.
    pub fn may_copy(&self, path: &Path) -> bool {
        let is_within = |bounds: &PathBuf| path.starts_with(bounds);
        !self.hides(path) && self.bounds.as_ref().is_none_or(is_within)
    }

    /// Whether the program may read all that is under a path.
    pub fn is_clear(&self, path: &Path) -> bool {
        !self.hides(path) && !self.off_limits.holders.contains(path)
    }

    /// Grants a path that the user listed as `readable`, but for the private parts of it.
    pub fn grant_around_private(&self, path: &Path, access: &mut Access) {
        let is_in_place = self.off_limits.places_around(path).next().is_some();
        if !is_in_place && self.is_clear(path) {
            access.readable.push(path.to_owned());
        } else if !path.is_dir() {
            if !is_test_file(path) && !self.is_foreign_place(path) {
                access.readable.push(path.to_owned());
            }
        } else {
            access.listable.push(path.to_owned());
            for child in files::entries(path).unwrap_or_default() {
                let target = real(&child);
                if child.is_symlink() && self.is_clear(&target) {
                    access.readable.push(target);
                } else if !child.is_symlink() && !self.is_foreign_place(&child) {
                    self.grant_around_private(&child, access);
                }
            }
        }
    }

    fn is_foreign_place(&self, path: &Path) -> bool {
        self.off_limits.places.contains(path) && !self.owns(path)
    }

    fn owns(&self, place: &Path) -> bool {
        self.own_places.iter().any(|own| own == place)
    }
}

impl Access {
    pub fn to(path: &Path) -> Self {
        Self {
            readable: vec![path.to_owned()],
            listable: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_sees_its_own_place_but_no_other_and_no_tests() {
        let places = ["/w/testdata", "/w/class/ann", "/w/class/bob"].map(PathBuf::from);
        let off_limits = OffLimits::new(&places);
        let ann = off_limits.seen_from(Path::new("/w/class/ann"), None);
        for (path, is_hidden, is_clear) in [
            ("/w/lib", false, true),
            ("/w", false, false),
            ("/w/class/ann/lib.py", false, true),
            ("/w/class/ann/1.ans", true, false),
            ("/w/class/bob/lib.py", true, false),
            ("/w/testdata/sum", true, false),
        ] {
            assert_eq!(ann.hides(Path::new(path)), is_hidden, "{path}");
            assert_eq!(ann.is_clear(Path::new(path)), is_clear, "{path}");
        }
    }
}
