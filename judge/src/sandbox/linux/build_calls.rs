//! System calls that builds need, and that Landlock cannot confine to a folder.
//!
//! The supervisor changes permissions on a build's behalf, once it has seen that the file is the
//! build's own. Times, owners and locks mean nothing in a folder that is built once and by one
//! program, so those calls succeed and do nothing.

use std::ffi::{CStr, CString, OsStr, c_long};
use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use libc::{
    SYS_fallocate, SYS_fchmod, SYS_fchmodat, SYS_fchown, SYS_fchownat, SYS_flock, SYS_utimensat,
};
use rustix::fs::{Mode, OFlags};

use super::filter::Rules;
use super::key::Key;
use super::listener::{Answer, Request};
use super::procfs;
use crate::paths::real;

const WITHOUT_EFFECT: [c_long; 4] = [SYS_utimensat, SYS_flock, SYS_fchown, SYS_fchownat];

/// Newer architectures have only `fchmodat`.
#[cfg(target_arch = "x86_64")]
const CHMOD: Option<c_long> = Some(libc::SYS_chmod);
#[cfg(not(target_arch = "x86_64"))]
const CHMOD: Option<c_long> = None;

pub fn rules(key: Key) -> Rules {
    let mut rules: Rules = vec![(SYS_fchmodat, vec![vec![key.is_not_shown()]])];
    for call in WITHOUT_EFFECT
        .into_iter()
        .chain([SYS_fchmod, SYS_fallocate])
        .chain(CHMOD)
    {
        rules.push((call, Vec::new()));
    }
    rules
}

/// `folder` is the one that the build may write in.
pub fn answer(request: &Request, folder: &Path, key: Key) -> Answer {
    if WITHOUT_EFFECT.contains(&request.call) {
        return Answer::Succeed;
    }
    if request.call == SYS_fallocate {
        // It could fill the disk at one stroke. Go's linker does without only if told this.
        return Answer::Fail(libc::EOPNOTSUPP);
    }
    match change_permissions(request, folder, key) {
        Ok(()) => Answer::Succeed,
        Err(error) => Answer::Fail(error.raw_os_error().unwrap_or(libc::EPERM)),
    }
}

fn change_permissions(request: &Request, folder: &Path, key: Key) -> io::Result<()> {
    let process = procfs::folder_of(request.thread);
    let [first, second, third, ..] = request.args;
    let (path, mode) = match request.call {
        libc::SYS_fchmod => (process.join(format!("fd/{}", first as i32)), second),
        libc::SYS_fchmodat => (path_at(&process, first as i32, second)?, third),
        _ => (path_at(&process, libc::AT_FDCWD, first)?, second),
    };

    // The file is opened first, so that the one that is checked is the one that is changed.
    let file = rustix::fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?;
    let link = format!("/proc/self/fd/{}", file.as_raw_fd());
    if !fs::read_link(&link)?.starts_with(real(folder)) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // No set-user-ID, nothing for others to write, and nothing that the judge cannot read.
    key.set_permissions(&CString::new(link)?, mode as u32 & 0o755 | 0o600)
}

/// What the path at `address` in a process's memory means to that process.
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
