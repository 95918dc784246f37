//! Downloads a crate's dependencies, with the user's settings for Cargo and none of the crate's.

use std::ffi::OsString;
use std::path::Path;

use crate::build::cargo::command::Cargo;
use crate::build::error::BuildError;
use crate::error::Error;
use crate::sandbox::Exit;

/// How Cargo says that the machine, and not the crate, is at fault.
const SIGNS_OF_NO_NETWORK: [&str; 7] = [
    "spurious network error",
    "failed to download",
    "failed to update registry",
    "download of",
    "--offline",
    "No space left on device",
    "Disk quota exceeded",
];

/// Copies them into `vendor`, and gives the arguments that make a build take them from there.
pub fn fetch(
    cargo: &Cargo,
    manifest: &Path,
    vendor: &Path,
    root: &Path,
) -> Result<Vec<OsString>, BuildError> {
    let run = |flags: &[&str]| {
        let words = ["vendor", "--quiet", "--respect-source-config"];
        let mut args: Vec<OsString> = words.iter().chain(flags).map(OsString::from).collect();
        args.extend(["--manifest-path".into(), manifest.into(), vendor.into()]);
        cargo.run(args, root, Vec::new()).map(|(end, _)| end)
    };

    // What Cargo has already needs no network, and most submissions want the same few crates.
    if run(&["--offline"])?.exit != Exit::SUCCESS {
        let online = run(&[])?;
        let words = online.stderr;
        if online.exit != Exit::SUCCESS {
            return Err(
                if SIGNS_OF_NO_NETWORK.iter().any(|sign| words.contains(sign)) {
                    Error::Machine(format!("cannot fetch the crate's dependencies:\n{words}"))
                        .into()
                } else {
                    BuildError::compile(words)
                },
            );
        }
    }

    crate::files::make_folder(vendor)?;
    let folder = toml::Value::from(vendor.display().to_string());
    Ok(vec![
        "--config=source.crates-io.replace-with='fetched'".into(),
        format!("--config=source.fetched.directory={folder}").into(),
    ])
}
