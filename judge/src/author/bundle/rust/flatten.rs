//! Puts all of a crate's files into one text, without its tests.

use std::path::{Path, PathBuf};

use proc_macro2::{Literal, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, LitStr, Meta};

use super::edits::{Edits, indent, parse, range_of};
use crate::error::{Error, Result, bad_input};
use crate::files;
use crate::paths::{display_path, parent_of};
use crate::workspace::text;

/// Modules nested deeper than this are assumed to include themselves.
const DEEPEST: usize = 32;
const LARGEST_INCLUDE: u64 = 4 << 20;

pub fn flatten(root: &Path) -> Result<String> {
    flatten_file(root, parent_of(root).to_owned(), 0)
}

/// `folder` is where the file's submodules are.
fn flatten_file(file: &Path, folder: PathBuf, depth: usize) -> Result<String> {
    let source = text::read_config(file)?;
    let mut flattener = Flattener {
        file,
        source: &source,
        folder,
        is_nested: false,
        depth,
        edits: Edits::default(),
        error: None,
    };
    flattener.visit_file(&parse(&source, file)?);
    match flattener.error {
        Some(error) => Err(error),
        None => Ok(flattener.edits.apply(&source)),
    }
}

struct Flattener<'a> {
    file: &'a Path,
    source: &'a str,
    folder: PathBuf,
    /// Whether the visitor is inside an inline `mod name { ... }`.
    is_nested: bool,
    depth: usize,
    edits: Edits,
    /// Stored here because a visitor's methods cannot return an error.
    error: Option<Error>,
}

impl Flattener<'_> {
    /// Removes an item that only tests use. Returns whether it was removed.
    fn drop_if_test(&mut self, item: &impl Spanned) -> bool {
        let attributes = leading_attributes
            .parse_str(&self.source[range_of(item)])
            .unwrap_or_default();
        let is_test = attributes.iter().any(marks_test);
        if is_test {
            self.edits.remove(range_of(item));
        }
        is_test
    }

    /// Removes a module's `#[path = "..."]`, and returns the path.
    fn take_path_attribute(&mut self, module: &ItemMod) -> Option<String> {
        let attribute = module
            .attrs
            .iter()
            .find(|attribute| attribute.path().is_ident("path"))?;
        self.edits.remove(range_of(attribute));
        let value = &attribute.meta.require_name_value().ok()?.value;
        let path: LitStr = syn::parse_str(&self.source[range_of(value)]).ok()?;
        Some(path.value())
    }

    fn inline_module(&mut self, module: &ItemMod, name: &str, path: Option<String>) -> Result<()> {
        let found = self.find_module(name, path);
        let (Some((file, folder)), true) = (found, self.depth < DEEPEST) else {
            bad_input!(
                "{}: the file of module `{name}` cannot be found, or includes itself",
                display_path(self.file)
            );
        };
        let body = flatten_file(&file, folder, self.depth + 1)?;
        self.edits.replace(
            range_of(&module.semi),
            format!(" {{\n{}}}\n", indent(body.trim())),
        );
        Ok(())
    }

    /// Returns the module's file, and the folder of its submodules.
    fn find_module(&self, name: &str, path: Option<String>) -> Option<(PathBuf, PathBuf)> {
        if let Some(path) = path {
            let base = if self.is_nested {
                &self.folder
            } else {
                parent_of(self.file)
            };
            let file = base.join(path);
            let folder = parent_of(&file).to_owned();
            return Some((file, folder));
        }
        let folder = self.folder.join(name);
        let usual = [
            self.folder.join(format!("{name}.rs")),
            folder.join("mod.rs"),
        ];
        Some((usual.into_iter().find(|file| file.is_file())?, folder))
    }

    fn inline_included(&mut self, call: &syn::Macro, name: &str) -> Result<()> {
        let path = match call.parse_body::<LitStr>() {
            Ok(path) if name != "include" => parent_of(self.file).join(path.value()),
            _ => bad_input!(
                "{}: this `{name}!` cannot be inlined; paste in what it includes",
                display_path(self.file)
            ),
        };
        let bytes = files::read_at_most(&path, LARGEST_INCLUDE)?;
        let literal = match name {
            "include_bytes" => Literal::byte_string(&bytes),
            _ => Literal::string(&String::from_utf8_lossy(&bytes)),
        };
        self.edits.replace(range_of(call), literal.to_string());
        Ok(())
    }
}

impl Visit<'_> for Flattener<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        if !self.drop_if_test(item) {
            visit::visit_item(self, item);
        }
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        if !self.drop_if_test(item) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        let name = module.ident.unraw().to_string();
        let path = self.take_path_attribute(module);
        if module.content.is_some() {
            let outer = (self.folder.clone(), self.is_nested);
            self.folder.push(path.unwrap_or(name));
            self.is_nested = true;
            visit::visit_item_mod(self, module);
            (self.folder, self.is_nested) = outer;
        } else if let Err(error) = self.inline_module(module, &name, path) {
            self.error = Some(error);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        for name in ["include", "include_str", "include_bytes"] {
            if call.path.is_ident(name)
                && let Err(error) = self.inline_included(call, name)
            {
                self.error = Some(error);
            }
        }
    }
}

/// Parses an item's attributes, since `syn` has no accessor that works for every kind of item.
fn leading_attributes(item: ParseStream) -> syn::Result<Vec<Attribute>> {
    let attributes = item.call(Attribute::parse_outer)?;
    item.parse::<TokenStream>()?;
    Ok(attributes)
}

fn marks_test(attribute: &Attribute) -> bool {
    match &attribute.meta {
        Meta::List(list) if list.path.is_ident("cfg") => {
            let condition = list.tokens.to_string().replace(' ', "");
            condition == "test" || condition.starts_with("all(test,")
        }
        other => other.path().is_ident("test"),
    }
}
