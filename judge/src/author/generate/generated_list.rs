//! The file `.generated`: a line for each generated test, with its input's digest and its name.

use std::collections::BTreeMap;
use std::path::Path;

use crate::error::Result;
use crate::files;
use crate::workspace::text;

pub const GENERATED_LIST_FILE: &str = ".generated";
const HEADING: &str = "# The inputs that `judge gen` wrote, and may replace.\n";

/// Maps each generated test's name to the digest of its input.
pub type GeneratedList = BTreeMap<String, String>;

/// Reads the list. A missing or unreadable file counts as empty, so that no test is replaced.
pub fn read(testdata: &Path) -> GeneratedList {
    let bytes =
        files::read_at_most(&testdata.join(GENERATED_LIST_FILE), 64 << 20).unwrap_or_default();
    let mut generated_list = GeneratedList::new();
    for line in text::to_string(&bytes).lines() {
        if !line.starts_with('#')
            && let Some((digest, name)) = line.split_once(' ')
        {
            generated_list.insert(name.into(), digest.into());
        }
    }
    generated_list
}

pub fn write(testdata: &Path, generated_list: &GeneratedList) -> Result<()> {
    let mut text = HEADING.to_owned();
    for (name, digest) in generated_list {
        text += &format!("{digest} {name}\n");
    }
    files::write(&testdata.join(GENERATED_LIST_FILE), text)
}
