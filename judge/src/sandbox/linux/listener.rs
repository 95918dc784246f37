//! Makes some system calls wait for the supervisor to answer them: see seccomp_unotify(2).

use std::ffi::c_long;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd};

use seccompiler::{BpfProgram, BpfProgramRef, SeccompAction};

use super::filter::{SyscallRules, compile, continue_instead_of};

/// A seccomp notification descriptor. It is readable while a call is waiting.
pub struct SeccompListener(OwnedFd);

/// A system call that is waiting.
pub struct PendingCall {
    id: u64,
    pub thread: u32,
    pub call: c_long,
    pub args: [u64; 6],
}

/// The supervisor's answer to a [`PendingCall`].
pub enum CallAnswer {
    /// The call returns 0, and the kernel does nothing.
    Succeed,
    Fail(i32),
    /// The kernel runs the call as usual.
    Proceed,
}

impl SeccompListener {
    /// Installs `rest` behind a step that makes the calls of `rules` wait. They are one filter,
    /// since each costs a compilation.
    ///
    /// `None`, with nothing installed, if the kernel or a container does not allow that.
    pub fn install(rules: SyscallRules, rest: BpfProgramRef) -> Option<Self> {
        let mut filter = waiting_step(rules)?;
        filter.extend_from_slice(rest);
        let program = libc::sock_fprog {
            len: filter.len() as u16,
            filter: filter.as_mut_ptr().cast(),
        };
        let mode = libc::SECCOMP_SET_MODE_FILTER;
        let flags = libc::SECCOMP_FILTER_FLAG_NEW_LISTENER;
        // SAFETY: `program` describes `filter`, whose steps have the kernel's layout and outlive
        // the call.
        let listener = unsafe { libc::syscall(libc::SYS_seccomp, mode, flags, &program) };
        if listener < 0 {
            return None;
        }
        // SAFETY: the call returned a new descriptor, which nothing else owns.
        Some(Self(unsafe { OwnedFd::from_raw_fd(listener as i32) }))
    }

    /// The next waiting call. `None` if its process has died meanwhile.
    pub fn receive(&self) -> Option<PendingCall> {
        // SAFETY: the kernel wants a zeroed `seccomp_notif`, and only writes to that.
        let request = unsafe {
            let mut request: libc::seccomp_notif = std::mem::zeroed();
            let command = libc::SECCOMP_IOCTL_NOTIF_RECV;
            if libc::ioctl(self.0.as_raw_fd(), command, &mut request) != 0 {
                return None;
            }
            request
        };
        Some(PendingCall {
            id: request.id,
            thread: request.pid,
            call: request.data.nr.into(),
            args: request.data.args,
        })
    }

    pub fn answer(&self, request: &PendingCall, answer: CallAnswer) {
        let (error, flags) = match answer {
            CallAnswer::Succeed => (0, 0),
            CallAnswer::Fail(number) => (-number, 0),
            CallAnswer::Proceed => (0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
        };
        let response = libc::seccomp_notif_resp {
            id: request.id,
            val: 0,
            error,
            flags,
        };
        let command = libc::SECCOMP_IOCTL_NOTIF_SEND;
        // SAFETY: the call only reads the response, which has the type that the command names.
        unsafe { libc::ioctl(self.0.as_raw_fd(), command, &response) };
    }
}

impl AsFd for SeccompListener {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

/// A filter that makes a matching call wait, and otherwise falls through to the next filter.
fn waiting_step(rules: SyscallRules) -> Option<BpfProgram> {
    // seccompiler cannot notify or fall through, so `Trace` and `Allow` are patched afterwards.
    let mut filter = compile(rules, SeccompAction::Trace(0), SeccompAction::Allow).ok()?;
    continue_instead_of(libc::SECCOMP_RET_ALLOW, &mut filter);
    for step in &mut filter {
        if (u32::from(step.code), step.k) == (libc::BPF_RET, libc::SECCOMP_RET_TRACE) {
            step.k = libc::SECCOMP_RET_USER_NOTIF;
        }
    }
    Some(filter)
}
