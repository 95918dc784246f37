//! Makes and verifies a precompiled header, in a background process.
//!
//! That takes as long as five plain builds, so no verdict waits for it, and the process may outlive
//! the judge that started it.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};

use super::probe::{MacroProbe, corrections};
use super::spec::HEADER;
use super::stored::HeaderFiles;
use crate::build::cache::depfile;
use crate::build::cache::shared::SharedCacheEntry;
use crate::build::error::BuildError;
use crate::error::FileContext;
use crate::files;

const ARGUMENT: &str = "__precompile";
const LOWEST_PRIORITY: i32 = 19;

pub fn start(HeaderFiles { entry, spec }: &HeaderFiles) -> io::Result<()> {
    let mut maker = Command::new(std::env::current_exe()?)
        .arg(ARGUMENT)
        .arg(&entry.folder)
        .arg(serde_json::to_string(spec)?)
        // The header must be the same for every folder that the user works in.
        .env_remove("CPATH")
        .env_remove("CPLUS_INCLUDE_PATH")
        .current_dir("/")
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .process_group(0)
        .spawn()?;
    std::thread::Builder::new().spawn(move || maker.wait())?;
    Ok(())
}

/// If this process was started by [`start`], does that job and returns its exit code.
pub fn run_as_helper() -> Option<ExitCode> {
    let args: Vec<OsString> = std::env::args_os().skip(1).collect();
    let [argument, folder, spec] = &args[..] else {
        return None;
    };
    if argument != ARGUMENT {
        return None;
    }
    let _ = rustix::process::nice(LOWEST_PRIORITY);
    let spec = serde_json::from_str(spec.to_str()?).ok()?;
    let entry = SharedCacheEntry {
        folder: folder.into(),
    };
    Some(match make(&HeaderFiles { entry, spec }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::FAILURE,
    })
}

fn make(header: &HeaderFiles) -> Result<(), BuildError> {
    let entry = &header.entry;
    let lock = entry.open_lock()?;
    lock.lock().cannot("lock", &entry.folder)?;
    if !header.needs_making() {
        return Ok(());
    }
    entry.discard();
    let text = format!("{}#include_next <{HEADER}>\n", header.spec.pragmas);
    files::write(&header.stub(), &text)?;

    let warmed = text.clone() + include_str!("warm_up.h");
    let compiled = compile(header, &warmed).or_else(|_| compile(header, &text));
    let mut made_from = match compiled.and_then(|read| verify_macros(header).map(|()| read)) {
        Ok(read) => read,
        Err(error) => {
            let _ = std::fs::remove_file(header.precompiled());
            // This process has no stderr, so the reason goes in a file.
            let _ = files::write(&entry.folder.join("why-not"), error.to_string());
            return Err(error);
        }
    };
    made_from.extend([header.stub(), header.precompiled(), header.corrections()]);
    entry.mark_complete(made_from)?;
    entry.evict_others();
    Ok(())
}

/// Precompiles `text`, and returns the files that the compiler read.
fn compile(header: &HeaderFiles, text: &str) -> Result<Vec<PathBuf>, BuildError> {
    let folder = &header.entry.folder;
    let (source, listing) = (folder.join("source.h"), folder.join("listing"));
    files::write(&source, text)?;
    let mut args: Vec<OsString> = Vec::new();
    if header.spec.is_clang() {
        args.push("-fpch-instantiate-templates".into());
    }
    args.extend(["-x", "c++-header", "-MD", "-MF"].map(OsString::from));
    args.extend([listing.clone().into(), source.into()]);
    args.extend(["-o".into(), header.precompiled().into()]);
    header.spec.compile(args, Vec::new(), folder)?;
    let listed = std::fs::read(&listing).cannot("read", &listing)?;
    Ok(depfile::files_in(&listed))
}

/// Fails unless a program builds both with the header and without, and sees the same macros.
///
/// Before version 14, g++ defines the macros of a pragma too late for the source to see them, but
/// in time for a precompiled header to keep them. `corrections.h` undoes that.
fn verify_macros(header: &HeaderFiles) -> Result<(), BuildError> {
    let entry = &header.entry.folder;
    let folder = tempfile::Builder::new().prefix("probe-").tempdir_in(entry);
    let folder = folder.cannot("write in", entry)?;
    let probe = MacroProbe::new(&header.spec, folder.path())?;
    let wanted = probe.macros(None)?;

    files::write(&header.corrections(), "")?;
    let mut seen = probe.macros(Some(header))?;
    if seen != wanted {
        files::write(&header.corrections(), corrections(&seen, &wanted))?;
        seen = probe.macros(Some(header))?;
    }
    if seen != wanted {
        return Err(BuildError::compile("the header changes macros".into()));
    }
    Ok(())
}
