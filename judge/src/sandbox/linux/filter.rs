//! Turns rules about system calls into a seccomp filter.

use std::collections::BTreeMap;
use std::ffi::{c_int, c_long};
use std::io;

use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition,
    SeccompFilter, SeccompRule, TargetArch, sock_filter,
};

/// A system call matches if all the tests of any one of its alternatives hold, or if it has none.
pub type SyscallRules = Vec<(c_long, Vec<Vec<ArgumentTest>>)>;

/// A test of one of a system call's arguments, which count from 0.
pub struct ArgumentTest {
    argument: u8,
    width: SeccompCmpArgLen,
    comparison: SeccompCmpOp,
    value: u64,
}

impl ArgumentTest {
    pub fn is(argument: u8, value: u64) -> Self {
        Self::of_int(argument, SeccompCmpOp::Eq, value)
    }

    pub fn is_not(argument: u8, value: u64) -> Self {
        Self::of_int(argument, SeccompCmpOp::Ne, value)
    }

    pub fn masked(argument: u8, mask: c_int, value: c_int) -> Self {
        Self::of_int(argument, SeccompCmpOp::MaskedEq(mask as u64), value as u64)
    }

    /// Compares all 64 bits of the argument.
    pub fn of_long(argument: u8, comparison: SeccompCmpOp, value: u64) -> Self {
        Self {
            argument,
            width: SeccompCmpArgLen::Qword,
            comparison,
            value,
        }
    }

    /// Compares the low 32 bits, as the kernel does for an `int`.
    fn of_int(argument: u8, comparison: SeccompCmpOp, value: u64) -> Self {
        Self {
            argument,
            width: SeccompCmpArgLen::Dword,
            comparison,
            value,
        }
    }

    fn into_condition(self) -> Result<SeccompCondition, BackendError> {
        SeccompCondition::new(self.argument, self.width, self.comparison, self.value)
    }
}

pub fn is_available() -> bool {
    let (question, action) = (libc::SECCOMP_GET_ACTION_AVAIL, libc::SECCOMP_RET_ERRNO);
    // SAFETY: the call only reads the number that it is given.
    let is_offered = unsafe { libc::syscall(libc::SYS_seccomp, question, 0, &action) } == 0;
    is_offered && TargetArch::try_from(std::env::consts::ARCH).is_ok()
}

pub fn compile(
    rules: SyscallRules,
    if_matched: SeccompAction,
    otherwise: SeccompAction,
) -> io::Result<BpfProgram> {
    try_compile(rules, if_matched, otherwise).map_err(io::Error::other)
}

/// A filter that allows the calls that match `rules` and all of `unconditional`. Any other call
/// fails with `error`.
///
/// The kernel takes a millisecond to compile a rule for each call, so `unconditional` is checked
/// as ranges of call numbers instead.
pub fn allow_list(
    rules: SyscallRules,
    unconditional: Vec<c_long>,
    error: i32,
) -> io::Result<BpfProgram> {
    // This part also kills a program that uses another architecture's call numbers.
    let mut filter = compile(rules, SeccompAction::Allow, SeccompAction::Trace(0))?;
    continue_instead_of(libc::SECCOMP_RET_TRACE, &mut filter);

    let step = |code: u32, k, jt, jf| sock_filter {
        code: code as u16,
        jt,
        jf,
        k,
    };
    let refuse = step(libc::BPF_RET, libc::SECCOMP_RET_ERRNO | error as u32, 0, 0);
    let number_offset = std::mem::offset_of!(libc::seccomp_data, nr) as u32;
    filter.push(step(
        libc::BPF_LD | libc::BPF_W | libc::BPF_ABS,
        number_offset,
        0,
        0,
    ));
    for (first, last) in ranges_of(unconditional) {
        filter.extend([
            step(libc::BPF_JMP | libc::BPF_JGT, last, 2, 0),
            step(libc::BPF_JMP | libc::BPF_JGE, first, 0, 1),
            step(libc::BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0),
        ]);
    }
    filter.push(refuse);
    Ok(filter)
}

/// The first and the last number of each run of consecutive calls.
fn ranges_of(mut calls: Vec<c_long>) -> Vec<(u32, u32)> {
    calls.sort_unstable();
    let runs = calls.chunk_by(|a, b| b - a <= 1);
    runs.map(|run| (run[0] as u32, run[run.len() - 1] as u32))
        .collect()
}

/// Makes a filter go on past its own end wherever it would return `action`.
pub fn continue_instead_of(action: u32, filter: &mut BpfProgram) {
    for (steps_after, step) in filter.iter_mut().rev().enumerate() {
        if u32::from(step.code) == libc::BPF_RET && step.k == action {
            step.code = (libc::BPF_JMP | libc::BPF_JA) as u16;
            step.k = steps_after as u32;
        }
    }
}

fn try_compile(
    rules: SyscallRules,
    if_matched: SeccompAction,
    otherwise: SeccompAction,
) -> Result<BpfProgram, BackendError> {
    let mut table = BTreeMap::new();
    for (call, alternatives) in rules {
        let mut compiled = Vec::new();
        for tests in alternatives {
            let conditions = tests.into_iter().map(ArgumentTest::into_condition);
            compiled.push(SeccompRule::new(conditions.collect::<Result<_, _>>()?)?);
        }
        table.insert(call, compiled);
    }
    let architecture = std::env::consts::ARCH.try_into()?;
    SeccompFilter::new(table, otherwise, if_matched, architecture)?.try_into()
}

pub fn install(filter: &BpfProgram) -> io::Result<()> {
    seccompiler::apply_filter(filter).map_err(io::Error::other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_hold_exactly_the_listed_calls() {
        assert_eq!(
            ranges_of(vec![7, 0, 1, 2, 4, 8, 7]),
            [(0, 2), (4, 4), (7, 8)]
        );
    }
}
