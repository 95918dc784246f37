//! Lists a library's modules, with the names that each defines and uses. `prune` works on these.

use std::collections::HashSet;
use std::ops::Range;

use proc_macro2::TokenTree;
use syn::{Item, ItemMod, ItemUse, TraitItem, UseTree, Visibility};

use super::edits::{range_of, tokens_in, words_in};

/// One module of a library, not including its submodules.
#[derive(Default)]
pub struct Module {
    /// Indices into the list of libraries, and into that of modules. Only a library's root has no
    /// parent.
    pub library: usize,
    pub parent: Option<usize>,
    pub name: String,
    pub range: Range<usize>,
    /// If kept code mentions one of these names, the module is needed.
    pub provides: HashSet<String>,
    pub uses: HashSet<String>,
    /// The `pub use` items. They do not count as uses of the names that they export.
    pub exports: Vec<PubUse>,
}

/// A `pub use` item.
pub struct PubUse {
    /// The byte ranges of the whole item, and of the part after `use`.
    pub range: Range<usize>,
    pub tree: Range<usize>,
    /// Each path that the item imports, split into segments.
    pub paths: Vec<Vec<String>>,
}

/// Adds a module that has these items, and then all the modules inside it.
pub fn list_modules(module: Module, items: &[Item], text: &str, modules: &mut Vec<Module>) {
    let (index, library) = (modules.len(), module.library);
    modules.push(module);
    let defined: HashSet<String> = items
        .iter()
        .filter_map(name_of)
        .map(|(name, _)| name.to_string())
        .collect();
    for item in items {
        if let Item::Mod(ItemMod {
            ident,
            content: Some((_, inner)),
            ..
        }) = item
        {
            let child = Module {
                library,
                parent: Some(index),
                name: ident.to_string(),
                range: range_of(item),
                provides: HashSet::from([format!("{ident}::")]),
                ..Module::default()
            };
            list_modules(child, inner, text, modules);
        } else if let Some(export) = as_export(item) {
            modules[index]
                .provides
                .extend(export.paths.iter().filter_map(|path| path.last().cloned()));
            modules[index].exports.push(export);
        } else {
            modules[index]
                .provides
                .extend(names_defined_by(item, text, &defined));
            modules[index]
                .uses
                .extend(references_in(&text[range_of(item)]));
        }
    }
}

/// Every identifier in the text. One that could name a module is also listed with `::` after it.
pub fn references_in(text: &str) -> HashSet<String> {
    let spell = |token: &TokenTree| match token {
        TokenTree::Group(_) => String::new(),
        other => other.to_string(),
    };
    let tokens: Vec<String> = tokens_in(text).iter().map(spell).collect();
    let mut references = words_in(text);
    let mut is_in_import = false;
    for (index, token) in tokens.iter().enumerate() {
        is_in_import = token == "use" || (is_in_import && token != ";");
        if is_in_import
            || tokens
                .get(index + 1..index + 3)
                .is_some_and(|next| next == [":", ":"])
        {
            references.insert(format!("{token}::"));
        }
    }
    references
}

/// The names whose use makes the item needed. `defined` has the names that its module defines.
fn names_defined_by(item: &Item, text: &str, defined: &HashSet<String>) -> HashSet<String> {
    let mut provides = HashSet::new();
    match item {
        Item::Use(export) if is_public(export) => {
            provides = words_in(&text[range_of(&export.tree)])
        }
        // Methods for a type from elsewhere are needed wherever that type is.
        Item::Impl(block) if words_in(&text[range_of(&block.self_ty)]).is_disjoint(defined) => {
            let body_start = block.brace_token.span.open().byte_range().start;
            provides = words_in(&text[range_of(&block.impl_token).end..body_start]);
        }
        Item::Trait(definition) => {
            for member in &definition.items {
                if let TraitItem::Fn(method) = member {
                    provides.insert(method.sig.ident.to_string());
                }
            }
        }
        // A macro call may define anything that it mentions.
        Item::Macro(call) if call.ident.is_none() => provides = words_in(&text[range_of(item)]),
        _ => {}
    }
    if let Some((name, true)) = name_of(item) {
        provides.insert(name.to_string());
    }
    provides
}

/// What an item defines, and whether code outside its module can name it.
fn name_of(item: &Item) -> Option<(&syn::Ident, bool)> {
    let (name, visibility) = match item {
        Item::Const(item) => (&item.ident, &item.vis),
        Item::Enum(item) => (&item.ident, &item.vis),
        Item::Fn(item) => (&item.sig.ident, &item.vis),
        Item::Static(item) => (&item.ident, &item.vis),
        Item::Struct(item) => (&item.ident, &item.vis),
        Item::Trait(item) => (&item.ident, &item.vis),
        Item::Type(item) => (&item.ident, &item.vis),
        Item::Union(item) => (&item.ident, &item.vis),
        Item::Macro(item) => return Some((item.ident.as_ref()?, true)),
        _ => return None,
    };
    Some((name, !matches!(visibility, Visibility::Inherited)))
}

fn is_public(import: &ItemUse) -> bool {
    matches!(import.vis, Visibility::Public(_))
}

fn as_export(item: &Item) -> Option<PubUse> {
    match item {
        Item::Use(import) if is_public(import) => Some(PubUse {
            range: range_of(item),
            tree: range_of(&import.tree),
            paths: paths_of(&import.tree)?,
        }),
        _ => None,
    }
}

/// The paths that a `use` tree imports. `None` if it has a rename or a `self`.
fn paths_of(tree: &UseTree) -> Option<Vec<Vec<String>>> {
    match tree {
        UseTree::Rename(_) => None,
        UseTree::Name(name) if name.ident == "self" => None,
        UseTree::Name(name) => Some(vec![vec![name.ident.to_string()]]),
        UseTree::Glob(_) => Some(vec![vec!["*".into()]]),
        UseTree::Path(first) => {
            let mut paths = paths_of(&first.tree)?;
            for path in &mut paths {
                path.insert(0, first.ident.to_string());
            }
            Some(paths)
        }
        UseTree::Group(group) => {
            let mut paths = Vec::new();
            for member in &group.items {
                paths.extend(paths_of(member)?);
            }
            Some(paths)
        }
    }
}
