//! Puts the solution and its libraries into one text.

use std::path::Path;

use super::edits::{indent, parse, range_of, remove_extra_blank_lines};
use super::gather::{Crate, read_crates};
use super::prune::drop_unused_modules;
use super::relocate::move_into_module;
use crate::build::CrateIndex;
use crate::error::Result;

pub fn bundle_crates(crates: &CrateIndex, solution: &Path) -> Result<String> {
    let (main, mut libraries) = read_crates(crates, solution)?;
    drop_unused_modules(&main, &mut libraries)?;
    assemble(main, libraries)
}

fn assemble(mut main: Crate, libraries: Vec<Crate>) -> Result<String> {
    // Only `#[macro_use] extern crate` needs macros to be in scope without a path.
    let has_macro_use = libraries.iter().chain([&main]).any(has_macro_use_import);
    let mut modules = String::new();
    for mut library in libraries {
        move_into_module(&mut library)?;
        modules += if has_macro_use {
            "\n#[macro_use]\n"
        } else {
            "\n"
        };
        modules += "#[allow(dead_code, unused_imports, unused_macros)]\n";
        modules += &format!(
            "mod {} {{\n{}}}\n",
            library.name,
            indent(library.text.trim())
        );
    }
    move_into_module(&mut main)?;
    // The solution reads best at the top, but `#[macro_use]` macros must be defined before use.
    let mut place = main.text.len();
    if has_macro_use {
        let crate_attributes = parse(&main.text, &main.root)?.attrs;
        place = crate_attributes.last().map_or(0, |last| range_of(last).end);
    }
    let (before, after) = main.text.split_at(place);
    Ok(remove_extra_blank_lines(&format!(
        "{before}\n{modules}\n{after}"
    )))
}

fn has_macro_use_import(one: &Crate) -> bool {
    one.text
        .replace(char::is_whitespace, "")
        .contains("#[macro_use]externcrate")
}
