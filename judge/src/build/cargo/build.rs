//! Calls `cargo build`, and copies each binary out before another can take its place.

use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use super::command::Cargo;
use super::messages::CargoMessages;
use super::target::{CargoTarget, MANIFEST};
use crate::build::cache::builds::{BuildInputs, CacheEntry};
use crate::build::cache::depfile;
use crate::build::error::BuildError;
use crate::build::program::Program;
use crate::build::request::BuildRequest;
use crate::build::toolchain::instrumentation::Instrumentation;
use crate::build::trial::setup::ToolchainSetup;
use crate::error::Result;
use crate::files::{self, Stamp};
use crate::sandbox::Cancel;

type RequestedTarget<'a> = (&'a BuildRequest, CargoTarget);
type TargetResult<'a> = (&'a BuildRequest, Result<Program, BuildError>);

/// Builds targets that are all in one Cargo workspace and have the same instrumentation.
pub fn build_crates<'a>(
    cargo: &Cargo,
    cache: &Path,
    targets: &[RequestedTarget<'a>],
) -> Vec<TargetResult<'a>> {
    let _lock = lock_workspace(&targets[0].1.workspace, cache, &cargo.cancel);
    let calls = groups(targets).into_iter();
    calls
        .flat_map(|group| build_group(cargo, cache, &group))
        .collect()
}

/// Waits for other judges. Cargo releases its own lock before the binaries have been copied.
fn lock_workspace(root: &Path, cache: &Path, cancel: &Cancel) -> Option<File> {
    let lock = if files::is_on_network(root) {
        // NFS locks only files that are open for writing. The target folder is this machine's.
        files::make_folder(cache).ok()?;
        File::create(cache.join(format!("{}.lock", files::digest(&root.as_os_str())))).ok()?
    } else {
        File::open(root.join(MANIFEST)).ok()?
    };
    while matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) && !cancel.is_set() {
        std::thread::sleep(Cancel::LONGEST_WAIT);
    }
    Some(lock)
}

/// Divides targets into groups that can each be built by one call.
fn groups<'a, 'b>(targets: &'b [RequestedTarget<'a>]) -> Vec<Vec<&'b RequestedTarget<'a>>> {
    let mut groups: Vec<Vec<&RequestedTarget>> = Vec::new();
    for wanted in targets {
        let fits = |group: &&mut Vec<&RequestedTarget>| {
            group.iter().all(|(_, member)| member.can_join(&wanted.1))
        };
        match groups.iter_mut().find(fits) {
            Some(group) => group.push(wanted),
            None => groups.push(vec![wanted]),
        }
    }
    groups
}

fn build_group<'a>(
    cargo: &Cargo,
    cache: &Path,
    group: &[&RequestedTarget<'a>],
) -> Vec<TargetResult<'a>> {
    let messages = call_cargo(cargo, cache, group);
    if group.len() > 1 && messages.as_ref().is_ok_and(CargoMessages::is_empty) {
        // One target alone may have made Cargo give up, so build each separately.
        return group
            .chunks(1)
            .flat_map(|one| build_group(cargo, cache, one))
            .collect();
    }
    let mut outcomes = Vec::new();
    for (request, target) in group {
        let outcome = match &messages {
            Ok(messages) => take_program(cache, request, target, messages),
            Err(error) => Err(error.clone()),
        };
        outcomes.push((*request, outcome));
    }
    outcomes
}

fn call_cargo(
    cargo: &Cargo,
    cache: &Path,
    group: &[&RequestedTarget],
) -> Result<CargoMessages, BuildError> {
    let mut build = vec!["build", "--keep-going", "--message-format=json"];
    for (request, target) in group {
        // Cargo compares modification times, so it would miss a file that was moved or unpacked
        // into place.
        if CacheEntry::new(cache, request).has_backdated_file() {
            let mut clean = vec!["clean"];
            for (id, _) in &target.local_packages {
                clean.extend(["--package", id]);
            }
            run_for(target, request.instrumentation(), cargo, cache, &clean)?;
        }
        build.extend(["--package", &target.package, "--bin", &target.name]);
    }
    run_for(
        &group[0].1,
        group[0].0.instrumentation(),
        cargo,
        cache,
        &build,
    )
}

/// Runs Cargo in a target's folder, on a target folder that no other workspace uses.
fn run_for(
    target: &CargoTarget,
    instrumentation: Option<Instrumentation>,
    cargo: &Cargo,
    cache: &Path,
    words: &[&str],
) -> Result<CargoMessages, BuildError> {
    let (target_folder, build_folder): (PathBuf, OsString) =
        if instrumentation.is_none() && has_own_target_folder(target) {
            (
                target.target_folder.clone(),
                "{workspace-root}/target".into(),
            )
        } else {
            let private = cache.join("cargo").join(files::digest(&(
                target.workspace.as_os_str(),
                instrumentation,
            )));
            (private.clone(), private.into())
        };
    let mut args: Vec<OsString> = words.iter().map(OsString::from).collect();
    args.extend(["--release", "--quiet", "--target-dir"].map(OsString::from));
    args.push(target_folder.into());
    if let Some(instrumentation) = instrumentation {
        args.extend(instrumentation.for_cargo().into_iter().map(OsString::from));
    }
    let env = vec![("CARGO_BUILD_BUILD_DIR".into(), build_folder)];
    let (finished, stdout) = cargo.run(args, target.folder(), env)?;
    Ok(CargoMessages::parse(&stdout, finished.stderr))
}

/// Whether the target folder is private to this workspace. In a shared one, Cargo confuses packages
/// of the same name from different workspaces.
fn has_own_target_folder(target: &CargoTarget) -> bool {
    target.target_folder == target.workspace.join("target")
        && std::env::var_os("CARGO_TARGET_DIR").is_none()
        && !target.target_folder.is_symlink()
        && files::is_writable(&target.workspace)
        && !files::is_on_network(&target.workspace)
}

fn take_program(
    cache: &Path,
    request: &BuildRequest,
    target: &CargoTarget,
    messages: &CargoMessages,
) -> Result<Program, BuildError> {
    let Some(executable) = messages.executable_of(&target.main) else {
        return Err(BuildError::of_compiler(&messages.errors_of(&target.main)));
    };
    let entry = CacheEntry::new(cache, request);
    let key = files::digest(&Stamp::of(executable));
    let record = match entry.lookup(&key) {
        Some(record) => record,
        None => {
            let pending = entry.pending()?;
            files::copy_tree(executable, &pending.path().join("program"))?;
            let list = std::fs::read(executable.with_extension("d")).unwrap_or_default();
            let files = depfile::files_in(&list);
            entry.note_read_files(&files)?;
            entry.store(
                pending,
                BuildInputs {
                    key,
                    files,
                    ..BuildInputs::default()
                },
                String::new(),
            )?
        }
    };
    Ok(Program {
        warnings: messages.warnings_of(&target.main),
        setup: ToolchainSetup::of_crate(request),
        ..Program::native(&request.path, &record.folder().join("program"))
    })
}
