//! Notices a request for more memory than the machine has.
//!
//! The kernel refuses it, `malloc` returns null, and all that the user would otherwise see is a
//! crash.

use seccompiler::SeccompCmpOp;

use super::filter::{ArgumentTest, SyscallRules};
use super::listener::PendingCall;

/// An `mmap` that is too large.
pub fn rules() -> SyscallRules {
    let machine = rustix::system::sysinfo();
    let all_memory = (machine.totalram + machine.totalswap) * u64::from(machine.mem_unit);
    let too_large = vec![
        ArgumentTest::of_long(1, SeccompCmpOp::Gt, all_memory),
        ArgumentTest::masked(2, libc::PROT_WRITE, libc::PROT_WRITE),
        ArgumentTest::masked(3, libc::MAP_NORESERVE, 0),
    ];
    vec![(libc::SYS_mmap, vec![too_large])]
}

/// `None` if it is not a request for memory.
pub fn size_of(request: &PendingCall) -> Option<u64> {
    (request.call == libc::SYS_mmap).then_some(request.args[1])
}
