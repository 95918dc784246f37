//! Lets the supervisor make system calls that its programs cannot.
//!
//! The filter is installed once, in the supervisor, and programs inherit it. So it lets these
//! calls pass only with a secret in an argument that they do not use. `exec` wipes the secret.

use std::ffi::{CStr, c_long};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};

use rustix::process::{Pid, Resource};
use seccompiler::SeccompCmpOp;

use super::filter::ArgumentTest;

/// The argument that holds the secret, counting from 0.
const ARGUMENT: u8 = 4;

#[cfg(target_arch = "x86_64")]
pub const RENAMEAT: c_long = libc::SYS_renameat;
/// The number in `asm-generic/unistd.h`. The `libc` crate lacks it on some architectures.
#[cfg(not(target_arch = "x86_64"))]
pub const RENAMEAT: c_long = 38;

/// The random secret that lets a system call through the seccomp filter.
#[derive(Clone, Copy)]
pub struct SyscallKey(u64);

impl SyscallKey {
    pub fn random() -> Self {
        Self(RandomState::new().hash_one(()))
    }

    pub fn is_present(self) -> ArgumentTest {
        ArgumentTest::of_long(ARGUMENT, SeccompCmpOp::Eq, self.0)
    }

    pub fn is_absent(self) -> ArgumentTest {
        ArgumentTest::of_long(ARGUMENT, SeccompCmpOp::Ne, self.0)
    }

    /// Starts a process group. A child calls this before `exec`, and the program can never leave
    /// it.
    pub fn lead_new_group(self) -> io::Result<()> {
        // SAFETY: `setpgid` takes no pointers.
        outcome(unsafe { libc::syscall(libc::SYS_setpgid, 0, 0, 0, 0, self.0) })
    }

    /// Sets a limit on another process, which that process cannot raise.
    pub fn cap(self, pid: Pid, resource: Resource, limit: u64) -> io::Result<()> {
        let (pid, resource, both) = (pid.as_raw_pid(), resource as u32, [limit; 2]);
        let old = std::ptr::null_mut::<u64>();
        // SAFETY: the call only reads the two numbers, which are laid out as an `rlimit64`.
        outcome(unsafe { libc::syscall(libc::SYS_prlimit64, pid, resource, &both, old, self.0) })
    }

    pub fn set_permissions(self, path: &CStr, mode: u32) -> io::Result<()> {
        let (folder, path) = (libc::AT_FDCWD, path.as_ptr());
        // SAFETY: the call only reads the path, which ends with a null.
        outcome(unsafe { libc::syscall(libc::SYS_fchmodat, folder, path, mode, 0, self.0) })
    }

    /// `from` and `to` are each a folder, and a name in it.
    pub fn rename(self, from: (BorrowedFd, &CStr), to: (BorrowedFd, &CStr)) -> io::Result<()> {
        let [from, to] = [from, to].map(|(folder, name)| (folder.as_raw_fd(), name.as_ptr()));
        // SAFETY: the call only reads the names, which end with a null.
        outcome(unsafe { libc::syscall(RENAMEAT, from.0, from.1, to.0, to.1, self.0) })
    }
}

fn outcome(returned: c_long) -> io::Result<()> {
    if returned < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}
