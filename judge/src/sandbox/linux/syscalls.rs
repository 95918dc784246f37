//! Which system calls a program may make, enforced by seccomp.
//!
//! Any other fails with ENOSYS, which runtimes take for an old kernel and work around. Left out on
//! purpose are sockets, changes to a file's metadata (which Landlock does not see), memory that no
//! process is charged for (`memfd_create`, `shmget`), `io_uring`, tracing, namespaces and leaving
//! the process group.

use std::io;

use libc::*;
use seccompiler::{BpfProgram, SeccompAction, SeccompCmpOp};

use super::filter::{self, ArgumentTest, SyscallRules};
use super::key::SyscallKey;
use super::listener::PendingCall;

#[rustfmt::skip]
const HARMLESS: &[c_long] = &[
    // Files, within what Landlock allows.
    SYS_read, SYS_write, SYS_readv, SYS_writev, SYS_pread64, SYS_pwrite64, SYS_preadv, SYS_pwritev,
    SYS_openat, SYS_close, SYS_close_range, SYS_lseek, SYS_fstat, SYS_newfstatat, SYS_statx,
    SYS_statfs, SYS_fstatfs, SYS_faccessat, SYS_faccessat2, SYS_readlinkat, SYS_getdents64,
    SYS_getcwd, SYS_chdir, SYS_fchdir, SYS_mkdirat, SYS_unlinkat, SYS_renameat2, SYS_ftruncate,
    SYS_fsync, SYS_fdatasync, SYS_umask, SYS_dup, SYS_dup3, SYS_pipe2, SYS_copy_file_range,
    SYS_preadv2, SYS_pwritev2, SYS_splice,
    // Memory.
    SYS_brk, SYS_mmap, SYS_munmap, SYS_mremap, SYS_mprotect, SYS_madvise, SYS_msync, SYS_mincore,
    SYS_membarrier,
    // Waiting.
    SYS_futex, SYS_ppoll, SYS_pselect6, SYS_epoll_create1, SYS_epoll_ctl, SYS_epoll_pwait,
    SYS_eventfd2, SYS_nanosleep, SYS_clock_nanosleep, SYS_sched_yield, SYS_wait4, SYS_waitid,
    SYS_restart_syscall,
    // The program's own threads, processes and signals.
    SYS_execve, SYS_exit, SYS_exit_group, SYS_set_tid_address, SYS_set_robust_list, SYS_rseq,
    SYS_prctl, SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_rt_sigsuspend,
    SYS_rt_sigpending, SYS_rt_sigtimedwait, SYS_sigaltstack, SYS_kill, SYS_tkill, SYS_tgkill,
    SYS_setitimer, SYS_getitimer, SYS_timer_create, SYS_timer_settime, SYS_timer_delete,
    SYS_timerfd_create, SYS_timerfd_settime, SYS_timer_gettime, SYS_timerfd_gettime,
    SYS_personality,
    // `make` asks for the ids that it has. No program keeps the capability to take others.
    SYS_setresuid, SYS_setresgid,
    // Calls that only read information.
    SYS_getpid, SYS_getppid, SYS_gettid, SYS_getpgid, SYS_getuid, SYS_geteuid, SYS_getgid,
    SYS_getegid, SYS_getgroups, SYS_getresuid, SYS_getresgid, SYS_getrusage, SYS_times, SYS_uname,
    SYS_sysinfo, SYS_getrandom, SYS_getcpu, SYS_clock_gettime, SYS_clock_getres, SYS_gettimeofday,
    SYS_sched_getaffinity, SYS_sched_getparam, SYS_sched_getscheduler, SYS_sched_get_priority_min,
    SYS_sched_get_priority_max, SYS_getpriority, SYS_getsid,
    // The supervisor's own needs: its socket, and confining each child further.
    SYS_sendmsg, SYS_recvmsg, SYS_sendto, SYS_recvfrom, SYS_shutdown, SYS_getsockname,
    SYS_getsockopt, SYS_seccomp, SYS_landlock_create_ruleset, SYS_landlock_add_rule,
    SYS_landlock_restrict_self,
];

/// Older forms of the same calls.
#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
const THIS_ARCHITECTURE: &[c_long] = &[
    SYS_open, SYS_creat, SYS_stat, SYS_lstat, SYS_access, SYS_readlink, SYS_getdents, SYS_mkdir,
    SYS_rmdir, SYS_unlink, SYS_rename, SYS_renameat, SYS_dup2, SYS_pipe, SYS_poll, SYS_select,
    SYS_epoll_create, SYS_epoll_wait, SYS_fork, SYS_vfork, SYS_arch_prctl, SYS_alarm, SYS_pause,
    SYS_time, SYS_getpgrp, SYS_getrlimit, SYS_setrlimit, SYS_sendfile, SYS_fadvise64,
];

/// renameat, sendfile, getrlimit, setrlimit and fadvise64, as `asm-generic/unistd.h` numbers them
/// for arm64 and RISC-V. glibc's `rename` uses the first, and the `libc` crate does not name them
/// all there.
#[cfg(not(target_arch = "x86_64"))]
const THIS_ARCHITECTURE: &[c_long] = &[38, 71, 163, 164, 223];

pub fn harmless_only(key: SyscallKey) -> io::Result<BpfProgram> {
    let namespaces = CLONE_NEWNS
        | CLONE_NEWUSER
        | CLONE_NEWPID
        | CLONE_NEWNET
        | CLONE_NEWIPC
        | CLONE_NEWUTS
        | CLONE_NEWCGROUP;
    let ioctls = [
        TCGETS,
        TIOCGWINSZ,
        FIONREAD,
        FIONBIO,
        FIOCLEX,
        FIONCLEX,
        SECCOMP_IOCTL_NOTIF_RECV,
        SECCOMP_IOCTL_NOTIF_SEND,
    ];
    let fcntls = [
        F_DUPFD,
        F_DUPFD_CLOEXEC,
        F_GETFD,
        F_SETFD,
        F_GETFL,
        F_SETFL,
        F_GETPIPE_SZ,
    ];
    let own_process = 0;
    let rules: SyscallRules = vec![
        (
            SYS_clone,
            only_if(ArgumentTest::masked(0, namespaces | CLONE_PARENT, 0)),
        ),
        (SYS_setpgid, only_if(key.is_present())),
        (SYS_fchmodat, only_if(key.is_present())),
        (
            SYS_prlimit64,
            vec![
                vec![ArgumentTest::is(0, own_process)],
                vec![key.is_present()],
            ],
        ),
        // A datagram socket could send to any named socket; these two kinds reach only their peer.
        (
            SYS_socketpair,
            vec![unix_pair_of(SOCK_STREAM), unix_pair_of(SOCK_SEQPACKET)],
        ),
        (
            SYS_ioctl,
            second_argument_among(&ioctls.map(|request| request as u32)),
        ),
        (
            SYS_fcntl,
            second_argument_among(&fcntls.map(|control| control as u32)),
        ),
    ];
    let unconditional = HARMLESS.iter().chain(THIS_ARCHITECTURE).copied();
    filter::allow_list(rules, unconditional.collect(), ENOSYS)
}

fn only_if(test: ArgumentTest) -> Vec<Vec<ArgumentTest>> {
    vec![vec![test]]
}

fn second_argument_among(values: &[u32]) -> Vec<Vec<ArgumentTest>> {
    values
        .iter()
        .map(|&value| vec![ArgumentTest::is(1, value.into())])
        .collect()
}

fn unix_pair_of(kind: c_int) -> Vec<ArgumentTest> {
    const KIND_WITHOUT_FLAGS: c_int = 0xf;
    vec![
        ArgumentTest::is(0, AF_UNIX as u64),
        ArgumentTest::masked(1, KIND_WITHOUT_FLAGS, kind),
    ]
}

/// For kernels whose Landlock does not cover signals: only the first process and its group may be
/// signalled.
pub fn signals_only_to(first: u32) -> io::Result<BpfProgram> {
    let mut rules = SyscallRules::new();
    for call in [SYS_kill, SYS_tkill, SYS_tgkill] {
        let to_a_stranger =
            [first, first.wrapping_neg(), 0].map(|own| ArgumentTest::is_not(0, own.into()));
        rules.push((call, vec![to_a_stranger.into()]));
    }
    filter::compile(
        rules,
        SeccompAction::Errno(EPERM as u32),
        SeccompAction::Allow,
    )
}

/// Matches an `mmap` of more memory than the machine has. The kernel would refuse it, `malloc`
/// would return null, and the user would see only a crash.
pub fn huge_allocation_rules() -> SyscallRules {
    let machine = rustix::system::sysinfo();
    let all_memory = (machine.totalram + machine.totalswap) * u64::from(machine.mem_unit);
    let too_large = vec![
        ArgumentTest::of_long(1, SeccompCmpOp::Gt, all_memory),
        ArgumentTest::masked(2, libc::PROT_WRITE, libc::PROT_WRITE),
        ArgumentTest::masked(3, libc::MAP_NORESERVE, 0),
    ];
    vec![(libc::SYS_mmap, vec![too_large])]
}

/// The size that an `mmap` asks for. `None` for any other call.
pub fn allocation_size(request: &PendingCall) -> Option<u64> {
    (request.call == libc::SYS_mmap).then_some(request.args[1])
}
