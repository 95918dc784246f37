//! System calls that builds need, and that Landlock cannot confine to a folder.
//!
//! The supervisor changes permissions on a build's behalf, once it has seen that the file is the
//! build's own. It also moves files for the build under Landlock ABI 1, which forbids every move
//! between folders. Times, owners and locks mean nothing in a folder that is built once and by one
//! program, so those calls succeed and do nothing.

use std::ffi::{CStr, CString, OsStr, c_long};
use std::fs::{self, File};
use std::io;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use libc::{
    SYS_fallocate, SYS_fchmod, SYS_fchmodat, SYS_fchown, SYS_fchownat, SYS_flock, SYS_utimensat,
};
use rustix::fs::{Mode, OFlags};
use seccompiler::SeccompAction;

use super::filter::{self, SyscallRules};
use super::key::{RENAMEAT, SyscallKey};
use super::listener::{CallAnswer, PendingCall};
use super::procfs;
use crate::paths::{parent_of, real_path};

const WITHOUT_EFFECT: [c_long; 4] = [SYS_utimensat, SYS_flock, SYS_fchown, SYS_fchownat];
/// `fallocate` could fill the disk in one call. Go's linker falls back only on this error.
const NO_FALLOCATE: i32 = libc::EOPNOTSUPP;

/// Newer architectures have only `fchmodat` and `renameat`.
#[cfg(target_arch = "x86_64")]
const CHMOD_AND_RENAME: [Option<c_long>; 2] = [Some(libc::SYS_chmod), Some(libc::SYS_rename)];
#[cfg(not(target_arch = "x86_64"))]
const CHMOD_AND_RENAME: [Option<c_long>; 2] = [None, None];
const CHMOD: Option<c_long> = CHMOD_AND_RENAME[0];
const RENAME: Option<c_long> = CHMOD_AND_RENAME[1];

/// The calls that wait for [`answer`].
pub fn rules(key: SyscallKey, moves_files: bool) -> SyscallRules {
    let without_key = || vec![vec![key.is_absent()]];
    let mut rules = always(WITHOUT_EFFECT.into_iter().chain(CHMOD));
    rules.extend(always([SYS_fchmod, SYS_fallocate]));
    rules.push((SYS_fchmodat, without_key()));
    if moves_files {
        rules.extend(always(RENAME));
        rules.push((RENAMEAT, without_key()));
    }
    rules
}

/// The fallback without a seccomp listener: the same answers, but permissions never change.
pub fn answer_by_filters() -> io::Result<()> {
    let succeeding = WITHOUT_EFFECT.into_iter().chain(CHMOD);
    for (rules, error) in [
        (always(succeeding.chain([SYS_fchmod, SYS_fchmodat])), 0),
        (always([SYS_fallocate]), NO_FALLOCATE),
    ] {
        let action = SeccompAction::Errno(error as u32);
        filter::install(&filter::compile(rules, action, SeccompAction::Allow)?)?;
    }
    Ok(())
}

fn always(calls: impl IntoIterator<Item = c_long>) -> SyscallRules {
    calls.into_iter().map(|call| (call, Vec::new())).collect()
}

/// Handles a waiting call. `folder` is the one that the build may write in.
pub fn answer(request: &PendingCall, folder: &Path, key: SyscallKey) -> CallAnswer {
    let outcome = match request.call {
        call if WITHOUT_EFFECT.contains(&call) => Ok(()),
        libc::SYS_fallocate => return CallAnswer::Fail(NO_FALLOCATE),
        call if call == RENAMEAT || Some(call) == RENAME => rename(request, folder, key),
        _ => change_permissions(request, folder, key),
    };
    match outcome {
        Ok(()) => CallAnswer::Succeed,
        Err(error) => CallAnswer::Fail(error.raw_os_error().unwrap_or(libc::EPERM)),
    }
}

fn rename(request: &PendingCall, folder: &Path, key: SyscallKey) -> io::Result<()> {
    let process = procfs::folder_of(request.thread);
    let [first, second, third, fourth, ..] = request.args;
    let (from, to) = match request.call {
        RENAMEAT => ((first as i32, second), (third as i32, fourth)),
        _ => ((libc::AT_FDCWD, first), (libc::AT_FDCWD, second)),
    };
    let place = |(base, address)| -> io::Result<(OwnedFd, CString)> {
        let path = path_at(&process, base, address)?;
        let name = path.file_name().ok_or(io::ErrorKind::InvalidInput)?;
        let parent = open_inside(parent_of(&path), folder)?;
        Ok((parent, CString::new(name.as_bytes())?))
    };
    let (from, to) = (place(from)?, place(to)?);
    key.rename((from.0.as_fd(), &from.1), (to.0.as_fd(), &to.1))
}

fn change_permissions(request: &PendingCall, folder: &Path, key: SyscallKey) -> io::Result<()> {
    let process = procfs::folder_of(request.thread);
    let [first, second, third, ..] = request.args;
    let (path, mode) = match request.call {
        libc::SYS_fchmod => (process.join(format!("fd/{}", first as i32)), second),
        libc::SYS_fchmodat => (path_at(&process, first as i32, second)?, third),
        _ => (path_at(&process, libc::AT_FDCWD, first)?, second),
    };

    let file = open_inside(&path, folder)?;
    // No set-user-ID, nothing for others to write, and nothing that the judge cannot read.
    key.set_permissions(&CString::new(link_to(&file))?, mode as u32 & 0o755 | 0o600)
}

/// Opens a file and then checks that it is in `folder`, so it cannot be swapped in between.
fn open_inside(path: &Path, folder: &Path) -> io::Result<OwnedFd> {
    let file = rustix::fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?;
    if !fs::read_link(link_to(&file))?.starts_with(real_path(folder)) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    Ok(file)
}

fn link_to(file: &OwnedFd) -> String {
    format!("/proc/self/fd/{}", file.as_raw_fd())
}

/// Reads the path at `address` in a process's memory, and resolves it as that process would.
fn path_at(process: &Path, folder: i32, address: u64) -> io::Result<PathBuf> {
    let mut bytes = vec![0; libc::PATH_MAX as usize];
    let length = File::open(process.join("mem"))?.read_at(&mut bytes, address)?;
    let text = CStr::from_bytes_until_nul(&bytes[..length]).map_err(io::Error::other)?;
    let path = Path::new(OsStr::from_bytes(text.to_bytes()));

    Ok(match path.strip_prefix("/proc/self") {
        Ok(rest) => process.join(rest),
        Err(_) if folder == libc::AT_FDCWD => process.join("cwd").join(path),
        Err(_) => process.join(format!("fd/{folder}")).join(path),
    })
}
