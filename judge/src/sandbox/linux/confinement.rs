//! Puts the protections together, and starts programs under them.

use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::Path;

use rustix::process::{Pid, Signal, set_parent_process_death_signal};
use rustix::thread::{
    CapabilitySet, CapabilitySets, capabilities, set_capabilities, set_no_new_privs,
};

use super::access::{
    self, ABI_WITH_SIGNAL_SCOPE, ABI_WITH_TRUNCATE, ABI_WITHOUT_MOVES, SystemPaths,
};
use super::build_calls;
use super::filter;
use super::footprint::Footprint;
use super::fork_server::ForkServer;
use super::key::SyscallKey;
use super::listener::{CallAnswer, SeccompListener};
use super::procfs;
use super::spawn;
use super::syscalls;
use crate::sandbox::command::{Command, Isolation};
use crate::sandbox::posix;

/// The state of a supervisor that has confined itself.
pub struct Confinement {
    /// The Landlock version, or 0 without Landlock.
    landlock_abi: i32,
    has_seccomp: bool,
    pub ignores_chmod: bool,
    system: SystemPaths,
    key: SyscallKey,
    listener: Option<SeccompListener>,
    child_stack: Vec<u8>,
    footprint: Footprint,
}

impl Confinement {
    /// Applies the restrictions that all runs share to the supervisor, so that runs inherit them.
    pub fn new(isolation: Isolation, private: &Path) -> io::Result<Self> {
        let landlock_abi = access::landlock_abi();
        let has_seccomp = filter::is_available();
        set_no_new_privs(true)?;
        drop_capabilities(landlock_abi > 0)?;
        let key = SyscallKey::random();
        let is_for_builds = isolation == Isolation::ConfinedBuild;
        let mut listener = None;
        if has_seccomp {
            let mut answered_here = syscalls::huge_allocation_rules();
            answered_here.push((libc::SYS_setpgid, vec![vec![key.is_absent()]]));
            if is_for_builds {
                let moves_files = landlock_abi == ABI_WITHOUT_MOVES;
                answered_here.extend(build_calls::rules(key, moves_files));
            }
            let filter = syscalls::harmless_only(key)?;
            listener = SeccompListener::install(answered_here, &filter);
            if listener.is_none() {
                filter::install(&filter)?;
            }
        }
        // Linux allows a process one listener, and WSL2's mirrored networking has taken it.
        let ignores_chmod = is_for_builds && has_seccomp && listener.is_none();
        if ignores_chmod {
            build_calls::answer_by_filters()?;
        }
        Ok(Self {
            landlock_abi,
            has_seccomp,
            ignores_chmod,
            system: SystemPaths::open(private)?,
            key,
            listener,
            child_stack: vec![0; spawn::STACK_SIZE],
            footprint: Footprint::new(),
        })
    }

    /// Whether each program needs a seccomp filter for signals, as this Landlock cannot limit them.
    fn filters_signals(&self) -> bool {
        self.has_seccomp && self.landlock_abi < ABI_WITH_SIGNAL_SCOPE
    }

    pub fn spawn(&mut self, command: &Command, stdio: [OwnedFd; 3]) -> io::Result<Pid> {
        // A fork server must signal its forks, and each of those gets a filter of its own.
        let filters_signals = self.filters_signals() && !command.is_forked;
        let mut rules = None;
        if self.landlock_abi > 0 {
            rules = Some(self.system.rules_for(self.landlock_abi, command, &stdio)?);
        }
        let confine_child = || {
            self.key.lead_new_group()?;
            set_parent_process_death_signal(Some(Signal::KILL))?;
            if filters_signals {
                filter::install(&syscalls::signals_only_to(std::process::id())?)?;
            }
            if let Some(rules) = &rules {
                access::enforce(rules.try_clone()?)?;
            }
            if let Some(budget) = command.budget {
                posix::apply_limits(budget)?;
            }
            self.footprint
                .trim(command.budget.map(|budget| budget.memory));
            Ok(())
        };
        spawn::spawn(command, &stdio, &mut self.child_stack, confine_child)
    }

    pub fn start_fork_server(
        &mut self,
        command: &Command,
        stdin: &OwnedFd,
    ) -> io::Result<ForkServer> {
        if self.landlock_abi == 0 || self.listener.is_none() || !procfs::lists_children() {
            return Err(io::Error::other("this kernel cannot keep forks apart"));
        }
        ForkServer::start(command, stdin, self.filters_signals(), |own, stdio| {
            self.spawn(own, stdio)
        })
    }

    /// Confines a fork as [`Self::spawn`] does a child.
    pub fn fork(
        &self,
        server: &mut ForkServer,
        command: &Command,
        stdio: [OwnedFd; 3],
    ) -> io::Result<Pid> {
        let mut rules = self.system.rules_for(self.landlock_abi, command, &stdio)?;
        let rules_file: Option<OwnedFd> = rules.try_clone()?.into();
        let (Some(listener), Some(rules_file)) = (&self.listener, rules_file) else {
            return Err(io::ErrorKind::Unsupported.into());
        };
        let files = [&stdio[0], &stdio[1], &stdio[2], &rules_file].map(AsFd::as_fd);
        let request = server.start_next_fork(files, listener, command)?;

        let fork = Pid::from_raw(request.thread as i32).ok_or(io::ErrorKind::NotFound)?;
        access::allow_own_process(&mut rules, &procfs::folder_of(request.thread))?;
        for (resource, limit) in command
            .budget
            .into_iter()
            .flat_map(posix::limits_of_one_run)
        {
            self.key.cap(fork, resource, limit)?;
        }
        if self.filters_signals() {
            server.send_filter(&syscalls::signals_only_to(request.thread)?)?;
        }
        listener.answer(&request, CallAnswer::Proceed);
        Ok(fork)
    }

    pub fn requests(&self) -> Option<BorrowedFd<'_>> {
        Some(self.listener.as_ref()?.as_fd())
    }

    /// Implements [`crate::sandbox::backend::Backend::answer_request`].
    pub fn answer_request(&self, command: &Command) -> Option<u64> {
        let listener = self.listener.as_ref()?;
        let request = listener.receive()?;
        let size = syscalls::allocation_size(&request);
        let answer = match size {
            // The kernel would refuse it with the same error by default.
            Some(_) => CallAnswer::Fail(libc::ENOMEM),
            None if request.call == libc::SYS_setpgid => CallAnswer::Fail(libc::ENOSYS),
            None => build_calls::answer(&request, Path::new(&command.folder), self.key),
        };
        listener.answer(&request, answer);
        size
    }
}

/// Root keeps only what lets it pass through other users' folders, and only if Landlock decides
/// what it opens.
fn drop_capabilities(has_landlock: bool) -> io::Result<()> {
    let mut kept = CapabilitySet::empty();
    if has_landlock {
        let passing_through = CapabilitySet::DAC_OVERRIDE | CapabilitySet::DAC_READ_SEARCH;
        kept = capabilities(None)?.permitted & passing_through;
    }
    let sets = CapabilitySets {
        effective: kept,
        permitted: kept,
        inheritable: CapabilitySet::empty(),
    };
    Ok(set_capabilities(None, sets)?)
}

/// Describes each protection that this machine cannot provide.
pub fn missing_protections() -> Vec<&'static str> {
    let mut missing = Vec::new();
    match access::landlock_abi() {
        0 => missing
            .push("your files and the test data are unprotected (no Landlock; Linux 5.13 has it)"),
        ..ABI_WITH_TRUNCATE => {
            missing.push("readable files can be truncated (Landlock is older than Linux 6.2)")
        }
        _ => {}
    }
    if !filter::is_available() {
        missing.push("the network and other processes are unprotected (no seccomp)");
    }
    if !procfs::lists_children() {
        missing.push("child processes are only measured when they end (/proc lists no children)");
    }
    missing
}
