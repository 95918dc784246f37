//! Picks the way to bundle a program, and makes sure that the result builds.

use std::path::Path;

use super::c::inline_headers;
use super::rust::bundle_crates;
use crate::build::{BuildError, BuildList, header_search};
use crate::engine::Engine;
use crate::error::{Result, bad_input};
use crate::files;
use crate::paths::{display_path, extension_of};
use crate::workspace::{Problem, Solution};

/// What most judges allow.
const USUAL_SOURCE_LIMIT: usize = 64 << 10;

/// A program and the user's libraries in one file.
pub struct OneFile {
    /// C and C++ keep the bytes of a legacy code page, which their strings may depend on.
    pub source: Vec<u8>,
    pub extension: String,
}

/// `None` unless it is in Rust, or is a file of C or C++. `language` outranks its extension.
pub fn as_one_file(
    engine: &Engine,
    program: &Path,
    language: Option<&str>,
) -> Result<Option<OneFile>> {
    if extension_of(program) == "rs" || program.join("Cargo.toml").is_file() {
        // The crate may be a stranger's, whose settings could have Cargo run anything.
        let crates = engine.builder.crates.asking_from(&engine.workspace.root);
        return Ok(Some(OneFile {
            source: bundle_crates(&crates, program)?.into(),
            extension: "rs".into(),
        }));
    }
    let languages = &engine.workspace.config.languages;
    let language = match language {
        Some(name) => Some(languages.named(name)?),
        None => languages.of(program),
    };
    let Some(language) = language else {
        return Ok(None);
    };
    let Some(search) = header_search(language, &engine.workspace.root, program) else {
        return Ok(None);
    };
    let inlined = inline_headers(program, &search)?;
    for doubt in &inlined.doubts {
        engine.warn(doubt);
    }
    Ok(Some(OneFile {
        source: inlined.text,
        extension: language.usual_extension().into(),
    }))
}

/// [`as_one_file`], for a solution that is to be submitted.
pub fn bundle(engine: &Engine, problem: &Problem, solution: &Solution) -> Result<Vec<u8>> {
    let Some(OneFile { source, extension }) =
        as_one_file(engine, &solution.path, solution.language.as_deref())?
    else {
        bad_input!(
            "{} cannot be bundled, as only Rust and a file of C or C++ can; submit it as it is",
            display_path(&solution.path)
        );
    };

    let path = engine
        .state_folder()
        .join(format!("bundle/{}.{extension}", problem.id));
    files::write_atomically(&path, &source[..])?;
    let draft = Solution {
        trust: solution.trust.for_copy(&path),
        language: solution.language.clone(),
        path,
    };
    check_builds(engine, problem, &draft)?;
    if source.len() > USUAL_SOURCE_LIMIT {
        engine.warn(&format!(
            "the bundle is {} KiB, and many judges take only 64",
            source.len() >> 10
        ));
    }
    Ok(source)
}

/// Better to learn it here than from a real judge.
fn check_builds(engine: &Engine, problem: &Problem, draft: &Solution) -> Result<()> {
    let mut list = BuildList::default();
    list.add_solution(problem, draft);
    if let Err(BuildError::Compile(words)) = engine.build(&list)?.solution(problem, draft) {
        bad_input!(
            "the bundle, kept as {}, does not build by itself:\n{words}",
            display_path(&draft.path)
        );
    }
    Ok(())
}
