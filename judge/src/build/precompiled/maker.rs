//! Makes a precompiled header in a process of its own.
//!
//! That takes as long as three plain builds, so no verdict waits for it, and it may outlive the
//! judge that started it.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

use super::recipe::{HEADER, Recipe};
use super::store::Shelf;
use crate::build::depfile;
use crate::build::error::BuildError;
use crate::build::invoke::Invocation;
use crate::error::FileContext;
use crate::files;
use crate::sandbox::{Cancel, Exit};

const ARGUMENT: &str = "__precompile";
const TIME_LIMIT: Duration = Duration::from_secs(120);
const LOWEST_PRIORITY: i32 = 19;

pub fn start(shelf: &Shelf, recipe: &Recipe) -> io::Result<()> {
    let mut maker = Command::new(std::env::current_exe()?)
        .arg(ARGUMENT)
        .arg(&shelf.folder)
        .arg(serde_json::to_string(recipe)?)
        // The header is to be the same for every folder that the user works in.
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

/// If this process was started by [`start`], does that job and gives its exit code.
pub fn run_as_helper() -> Option<ExitCode> {
    let args: Vec<OsString> = std::env::args_os().skip(1).collect();
    let [argument, folder, recipe] = &args[..] else {
        return None;
    };
    if argument != ARGUMENT {
        return None;
    }
    let _ = rustix::process::nice(LOWEST_PRIORITY);
    let recipe = serde_json::from_str(recipe.to_str()?).ok()?;
    let folder = folder.into();
    Some(match make(&Shelf { folder }, &recipe) {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::FAILURE,
    })
}

fn make(shelf: &Shelf, recipe: &Recipe) -> Result<(), BuildError> {
    let lock = shelf.open_lock()?;
    lock.lock().cannot("lock", &shelf.folder)?;
    if !shelf.needs_making() {
        return Ok(());
    }
    shelf.discard();
    let text = format!("{}#include_next <{HEADER}>\n", recipe.pragmas);
    files::write(&shelf.header(), &text)?;
    let warmed = text.clone() + include_str!("warm_up.h");
    if let Err(error) = compile(shelf, recipe, &warmed).or_else(|_| compile(shelf, recipe, &text)) {
        shelf.discard();
        return Err(error);
    }
    shelf.make_room();
    Ok(())
}

fn compile(shelf: &Shelf, recipe: &Recipe, text: &str) -> Result<(), BuildError> {
    let (source, listing) = (shelf.folder.join("source.h"), shelf.folder.join("listing"));
    files::write(&source, text)?;
    let mut args: Vec<OsString> = vec![recipe.compiler.clone().into()];
    args.extend(recipe.flags.iter().map(OsString::from));
    if recipe.is_clang() {
        args.push("-fpch-instantiate-templates".into());
    }
    args.extend(["-w", "-x", "c++-header", "-MD", "-MF"].map(OsString::from));
    args.extend([listing.clone().into(), source.into()]);
    args.extend(["-o".into(), shelf.precompiled().into()]);
    let invocation = Invocation {
        args,
        folder: &shelf.folder,
        env: Vec::new(),
        time_limit: TIME_LIMIT,
        enclosure: None,
    };
    let finished = invocation.run(&mut io::sink(), &Cancel::default())?;
    if finished.exit != Exit::SUCCESS {
        return Err(BuildError::Compile(finished.stderr));
    }
    let listed = std::fs::read(&listing).cannot("read", &listing)?;
    Ok(shelf.declare_whole(depfile::files_in(&listed))?)
}
