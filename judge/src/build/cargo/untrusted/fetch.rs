//! Downloads a crate's dependencies, with the user's settings for Cargo and none of the crate's.

use std::ffi::OsString;
use std::path::Path;

use crate::build::cargo::command::Cargo;
use crate::build::error::BuildError;
use crate::error::Error;
use crate::sandbox::Exit;

/// Parts of Cargo's messages which show that the machine is at fault, not the crate.
const SIGNS_OF_NO_NETWORK: [&str; 7] = [
    "spurious network error",
    "failed to download",
    "failed to update registry",
    "download of",
    "--offline",
    "No space left on device",
    "Disk quota exceeded",
];

/// Copies the dependencies into `vendor`, and returns the Cargo arguments that use them.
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

    // Try offline first: most submissions use the same few crates, which Cargo has cached.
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
