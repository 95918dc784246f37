//! Notices a request for more memory than the machine has.
//!
//! The kernel refuses it, `malloc` returns null, and all that the user would otherwise see is a crash.

use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd};

use seccompiler::{SeccompAction, SeccompCmpArgLen, SeccompCmpOp};

use super::syscalls::{compile, masked};

/// Makes such a request wait for [`note`]. `None` if the kernel or a container does not allow that.
pub fn install_alarm() -> Option<OwnedFd> {
    let machine = rustix::system::sysinfo();
    let all_memory = (machine.totalram + machine.totalswap) * u64::from(machine.mem_unit);
    let too_large = vec![
        (1, SeccompCmpArgLen::Qword, SeccompCmpOp::Gt, all_memory),
        masked(2, libc::PROT_WRITE, libc::PROT_WRITE),
        masked(3, libc::MAP_NORESERVE, 0),
    ];
    // seccompiler has no action for notifying, so another one holds its place.
    let mut filter =
        compile(vec![(libc::SYS_mmap, vec![too_large])], SeccompAction::Trace(0), SeccompAction::Allow).ok()?;
    let returns = filter.iter_mut().filter(|step| u32::from(step.code) == libc::BPF_RET | libc::BPF_K);
    returns.filter(|step| step.k == libc::SECCOMP_RET_TRACE).for_each(|step| step.k = libc::SECCOMP_RET_USER_NOTIF);

    let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr().cast() };
    // SAFETY: `program` describes `filter`, whose steps have the kernel's layout and outlive the call.
    let listener = unsafe {
        libc::syscall(
            libc::SYS_seccomp,
            libc::SECCOMP_SET_MODE_FILTER,
            libc::SECCOMP_FILTER_FLAG_NEW_LISTENER,
            &program,
        )
    };
    // SAFETY: the call returned a new descriptor, which nothing else owns.
    (listener >= 0).then(|| unsafe { OwnedFd::from_raw_fd(listener as i32) })
}

/// Refuses the waiting request as the kernel would by default, and gives its size.
pub fn note(alarm: BorrowedFd) -> Option<u64> {
    // SAFETY: the kernel wants a zeroed `seccomp_notif`, and each request is given the type that it names.
    unsafe {
        let mut request: libc::seccomp_notif = std::mem::zeroed();
        if libc::ioctl(alarm.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_RECV, &mut request) != 0 {
            return None;
        }
        let refusal = libc::seccomp_notif_resp { id: request.id, val: 0, error: -libc::ENOMEM, flags: 0 };
        libc::ioctl(alarm.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &refusal);
        Some(request.data.args[1])
    }
}
