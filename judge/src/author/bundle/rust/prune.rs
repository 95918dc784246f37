//! Drops the modules of libraries that the solution does not use.
//!
//! A module is kept if any kept code has a word that could refer to it or to something in it. That
//! errs towards keeping, and needs no name resolution.

use std::collections::HashSet;

use super::edits::{Edits, parse};
use super::gather::Crate;
use super::modules::{Module, PubUse, list_modules, references_in};
use crate::error::Result;

pub fn drop_unused_modules(main: &Crate, libraries: &mut [Crate]) -> Result<()> {
    let mut modules = Vec::new();
    for (index, library) in libraries.iter().enumerate() {
        let root = Module {
            library: index,
            ..Module::default()
        };
        let items = parse(&library.text, &library.root)?.items;
        list_modules(root, &items, &library.text, &mut modules);
    }
    let is_kept = choose_modules(&modules, references_in(&main.text));
    let gone = dropped_names(&modules, &is_kept);

    let mut edits: Vec<Edits> = libraries.iter().map(|_| Edits::default()).collect();
    for (module, is_kept) in modules.iter().zip(is_kept) {
        if !is_kept {
            edits[module.library].remove(module.range.clone());
        }
        for export in &module.exports {
            trim_export(export, &gone, &mut edits[module.library]);
        }
    }
    for (library, edits) in libraries.iter_mut().zip(edits) {
        library.text = edits.apply(&library.text);
    }
    Ok(())
}

/// Returns whether to keep each module, given the names that the solution uses.
fn choose_modules(modules: &[Module], mut used: HashSet<String>) -> Vec<bool> {
    let mut is_kept = vec![false; modules.len()];
    loop {
        let is_needed = |&index: &usize| {
            let module = &modules[index];
            !is_kept[index] && (module.parent.is_none() || !module.provides.is_disjoint(&used))
        };
        let mut next = (0..modules.len()).find(is_needed);
        if next.is_none() {
            return is_kept;
        }
        // Keep the module and all its ancestors.
        while let Some(index) = next {
            is_kept[index] = true;
            used.extend(modules[index].uses.iter().cloned());
            next = modules[index].parent;
        }
    }
}

/// The names that only dropped modules provide. A module's own name has `::` after it.
fn dropped_names<'a>(modules: &'a [Module], is_kept: &[bool]) -> HashSet<&'a String> {
    let (mut staying, mut going) = (HashSet::new(), HashSet::new());
    for (module, &is_kept) in modules.iter().zip(is_kept) {
        let names = if is_kept { &mut staying } else { &mut going };
        names.extend(&module.provides);
        names.insert(&module.name);
    }
    &going - &staying
}

fn trim_export(export: &PubUse, gone: &HashSet<&String>, edits: &mut Edits) {
    let mut left = Vec::new();
    for path in &export.paths {
        let leads_through_gone = path
            .iter()
            .rev()
            .skip(1)
            .any(|module| gone.contains(&format!("{module}::")));
        if !leads_through_gone && !path.iter().any(|segment| gone.contains(segment)) {
            left.push(path.join("::"));
        }
    }
    if left.is_empty() {
        edits.remove(export.range.clone());
    } else if left.len() < export.paths.len() {
        edits.replace(export.tree.clone(), format!("{{{}}}", left.join(", ")));
    }
}
