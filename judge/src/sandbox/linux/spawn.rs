//! Starts a program without copying the supervisor's memory, which would cost as much as a short
//! run.

use std::collections::BTreeMap;
use std::ffi::{CString, OsString, c_int, c_void};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;

use rustix::process::{Pid, chdir};
use rustix::stdio::{dup2_stderr, dup2_stdin, dup2_stdout};

use crate::sandbox::command::Command;
use crate::sandbox::posix;

pub const STACK_SIZE: usize = 256 << 10;

fn c_strings(words: &[OsString]) -> io::Result<Vec<CString>> {
    words
        .iter()
        .map(|word| Ok(CString::new(word.as_bytes())?))
        .collect()
}

/// `NAME=value` for each name, with its last value.
fn assignments(env: &[(OsString, OsString)]) -> Vec<OsString> {
    let last_values: BTreeMap<OsString, OsString> = env.iter().cloned().collect();
    last_values
        .into_iter()
        .map(|(name, value)| [name, value].join("=".as_ref()))
        .collect()
}

fn pointers(strings: &[CString]) -> Vec<*const libc::c_char> {
    strings
        .iter()
        .map(|string| string.as_ptr())
        .chain([std::ptr::null()])
        .collect()
}

/// Starts a program, and runs `confine` in the child first. Until `exec` the child shares this
/// process's memory but not its descriptors, so it must not close one that the parent's memory
/// still lists.
pub fn spawn(
    command: &Command,
    stdio: &[OwnedFd; 3],
    stack: &mut [u8],
    confine: impl Fn() -> io::Result<()>,
) -> io::Result<Pid> {
    let (args, env) = (
        c_strings(&command.args)?,
        c_strings(&assignments(&command.env))?,
    );
    let (args, env) = (pointers(&args), pointers(&env));
    let become_program = || -> io::Result<()> {
        dup2_stdin(&stdio[0])?;
        dup2_stdout(&stdio[1])?;
        dup2_stderr(&stdio[2])?;
        chdir(command.start_folder())?;
        // SAFETY: this sets no handler, and the child has a table of its own.
        unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
        confine()?;
        // SAFETY: both lists end with a null, and point to strings that outlive the call.
        unsafe { libc::execve(args[0], args.as_ptr(), env.as_ptr()) };
        Err(io::Error::last_os_error())
    };

    // An error before `exec` is stored here, so it is never mistaken for the program's failure.
    let mut failure = None;
    let mut child: &mut dyn FnMut() = &mut || failure = become_program().err();
    extern "C" fn enter(child: *mut c_void) -> c_int {
        // SAFETY: `spawn` passes a pointer to its `child`, and is suspended while this runs.
        unsafe { (*child.cast::<&mut dyn FnMut()>())() };
        1
    }
    let top = stack
        .as_mut_ptr_range()
        .end
        .map_addr(|address| address & !15);
    // SAFETY: the supervisor has one thread, and CLONE_VFORK suspends it until the child has called
    // `exec` or ended. So the child alone uses the memory, on a stack of its own, and may allocate.
    let pid = unsafe {
        libc::clone(
            enter,
            top.cast(),
            libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD,
            (&raw mut child).cast(),
        )
    };
    let Some(pid) = Pid::from_raw(pid.max(0)) else {
        return Err(io::Error::last_os_error());
    };
    match failure {
        None => Ok(pid),
        Some(error) => {
            posix::reap(pid.as_raw_pid());
            Err(error)
        }
    }
}
