//! Turns rules about system calls into a seccomp filter.

use std::collections::BTreeMap;
use std::ffi::{c_int, c_long};
use std::io;

use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition,
    SeccompFilter, SeccompRule, TargetArch,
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
