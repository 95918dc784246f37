//! Fills in the `{placeholders}` of a language's commands.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::layout::BuildLayout;
use crate::build::find::search_path::SearchPath;
use crate::paths::parent_of;

/// Each placeholder with its values.
pub struct Placeholders(Vec<(&'static str, Vec<OsString>)>);

impl Placeholders {
    /// The placeholders that `build` and `run` share. `units` are the source paths for the command.
    pub fn new(
        layout: &BuildLayout,
        units: &[PathBuf],
        search_path: &SearchPath,
        site_flags: &[String],
    ) -> Self {
        let sources = layout.sources;
        let source_folder = sources
            .units
            .first()
            .map_or(&*sources.home, |main| parent_of(&main.path));
        let source_folder = if sources.is_untrusted {
            layout.copy_of(source_folder)
        } else {
            source_folder.to_owned()
        };
        let libraries = layout.search_entries(search_path);
        let mut values = Self(Vec::new());
        values.set("{source}", units);
        values.set("{main}", units.first());
        values.set("{source_dir}", [source_folder]);
        values.set("{binary}", [layout.binary()]);
        values.set("{dir}", [layout.folder]);
        values.set("{site_flags}", site_flags);
        values.set("{class_path}", [path_list(Some(layout.folder), &libraries)]);
        values.set(
            "{source_path}",
            [path_list(
                Some(&layout.copy_of(&sources.import_root)),
                &libraries,
            )],
        );
        values
    }

    pub fn set(
        &mut self,
        name: &'static str,
        values: impl IntoIterator<Item = impl Into<OsString>>,
    ) {
        self.0
            .push((name, values.into_iter().map(Into::into).collect()));
    }

    /// Fills in a command. A placeholder that is a whole argument becomes one argument for each of
    /// its values. `tool`, if given, replaces the first argument.
    pub fn command(&self, template: &[String], tool: Option<&Path>) -> Vec<OsString> {
        let mut words = Vec::from_iter(tool.map(OsString::from));
        for word in &template[words.len()..] {
            match self.0.iter().find(|(name, _)| name == word) {
                Some((_, values)) => words.extend_from_slice(values),
                None => words.push(self.word(word)),
            }
        }
        words
    }

    /// Fills in one argument, with each placeholder's first value. Values are not expanded again.
    pub fn word(&self, template: &str) -> OsString {
        let mut filled = OsString::new();
        let mut rest = template;
        while let Some(brace) = rest.find('{') {
            filled.push(&rest[..brace]);
            rest = &rest[brace..];
            match self.0.iter().find(|(name, _)| rest.starts_with(name)) {
                Some((name, values)) => {
                    filled.extend(values.first().map(OsString::as_os_str));
                    rest = &rest[name.len()..];
                }
                None => {
                    filled.push("{");
                    rest = &rest[1..];
                }
            }
        }
        filled.push(rest);
        filled
    }
}

/// Joins paths with `:`, as in `PATH`.
pub fn path_list(first: Option<&Path>, rest: &[PathBuf]) -> OsString {
    let paths = first.into_iter().chain(rest.iter().map(PathBuf::as_path));
    let parts: Vec<OsString> = paths.map(OsString::from).collect();
    parts.join(":".as_ref())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_never_taken_for_a_placeholder() {
        let mut values = Placeholders(Vec::new());
        values.set("{source}", ["{dir}.c", "b.c"]);
        values.set("{dir}", ["/build"]);
        let template = ["cc", "{source}", "{x}{source}:{dir}"].map(String::from);
        let filled = values.command(&template, Some(Path::new("/bin/cc")));
        assert_eq!(filled, ["/bin/cc", "{dir}.c", "b.c", "{x}{dir}.c:/build"]);
    }
}
