//! Which files a program may open, enforced by Landlock.

use std::collections::HashSet;
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd, RawFd};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use landlock::{
    ABI, Access, AccessFs, AccessNet, BitFlags, PathBeneath, PathFd, Ruleset, RulesetAttr,
    RulesetCreated, RulesetCreatedAttr, RulesetError, RulesetStatus, Scope, make_bitflags,
};
use rustix::fs::{FileType, fstat};

use crate::error::is_machines_fault;
use crate::sandbox::command::Command;

pub const ABI_WITHOUT_MOVES: i32 = 1;
pub const ABI_WITH_TRUNCATE: i32 = 3;
/// The newest Landlock ABI that the judge uses.
pub const ABI_WITH_SIGNAL_SCOPE: i32 = 6;

const READ: BitFlags<AccessFs> = make_bitflags!(AccessFs::{ReadFile | ReadDir | Execute});
const READ_WRITE: BitFlags<AccessFs> = make_bitflags!(AccessFs::{ReadFile | WriteFile | Truncate});
/// No links, pipes or devices: the judge later reads files from the scratch folder.
const SCRATCH: BitFlags<AccessFs> = make_bitflags!(AccessFs::{
    ReadFile | ReadDir | Execute | WriteFile | Truncate
        | MakeReg | MakeDir | RemoveFile | RemoveDir | Refer
});

const SYSTEM_READABLE: &str = "
    /usr/bin /usr/lib /usr/lib64 /usr/libexec /usr/share /usr/local/bin /usr/local/lib
    /usr/local/lib64 /bin /lib /lib64 /nix/store /etc/ld.so.cache /etc/localtime /dev/random /dev/urandom /dev/zero
    /proc/cpuinfo /proc/meminfo /proc/stat
    /sys/devices/system/cpu /sys/kernel/mm/transparent_hugepage";

/// The version of Landlock, or 0. `JUDGE_LANDLOCK_ABI` lowers it, to show what an older kernel
/// does.
pub fn landlock_abi() -> i32 {
    const ASK_VERSION: u32 = 1;
    // SAFETY: with this flag the call takes no attributes and creates nothing.
    let offered = unsafe {
        libc::syscall(
            libc::SYS_landlock_create_ruleset,
            0usize,
            0usize,
            ASK_VERSION,
        )
    };
    let cap = std::env::var("JUDGE_LANDLOCK_ABI")
        .ok()
        .and_then(|cap| cap.parse().ok());
    (offered as i32)
        .min(cap.unwrap_or(i32::MAX))
        .clamp(0, ABI_WITH_SIGNAL_SCOPE)
}

/// The Landlock rules for system paths, which are opened once and used for every run.
pub struct SystemPaths(Vec<(File, BitFlags<AccessFs>)>);

impl SystemPaths {
    pub fn open(private: &Path) -> io::Result<Self> {
        let mut paths = Self(Vec::new());
        let mut seen = HashSet::new();
        for folder in SYSTEM_READABLE.split_whitespace() {
            for part in without(Path::new(folder), private) {
                paths.add(&part, READ, &mut seen)?;
            }
        }
        paths.add(Path::new("/dev/null"), READ_WRITE, &mut seen)?;
        Ok(paths)
    }

    /// `/bin` and `/usr/bin` are often one folder, which needs only one rule.
    fn add(
        &mut self,
        path: &Path,
        access: BitFlags<AccessFs>,
        seen: &mut HashSet<(u64, u64)>,
    ) -> io::Result<()> {
        if let Some(file) = open_if_present(path)?
            && let Ok(meta) = file.metadata()
            && seen.insert((meta.dev(), meta.ino()))
        {
            let for_file = access & !AccessFs::ReadDir;
            self.0
                .push((file, if meta.is_dir() { access } else { for_file }));
        }
        Ok(())
    }

    /// Adds the rules by raw system call: the `landlock` crate would `stat` each path on every run.
    fn add_to(&self, rules: &RulesetCreated, known: BitFlags<AccessFs>) -> io::Result<()> {
        const PATH_BENEATH: u32 = 1;
        #[repr(C, packed)]
        struct Rule(u64, RawFd);

        let rules: Option<OwnedFd> = rules.try_clone()?.into();
        let rules = rules.ok_or(io::ErrorKind::Unsupported)?;
        for (path, access) in &self.0 {
            let rule = Rule((*access & known).bits(), path.as_raw_fd());
            let call = libc::SYS_landlock_add_rule;
            // SAFETY: the call only reads the rule, which is a `landlock_path_beneath_attr`.
            if unsafe { libc::syscall(call, rules.as_raw_fd(), PATH_BENEATH, &rule, 0) } != 0 {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(())
    }

    pub fn rules_for(
        &self,
        abi: i32,
        command: &Command,
        [stdin, stdout, _]: &[OwnedFd; 3],
    ) -> io::Result<RulesetCreated> {
        let abi = ABI::from(abi);
        let known = AccessFs::from_all(abi);
        let mut rules = forbid_everything(abi).map_err(io::Error::other)?;
        self.add_to(&rules, known)?;
        for path in &command.readable {
            allow_path(&mut rules, path.as_ref(), READ)?;
        }
        for folder in &command.listable {
            allow_path(&mut rules, folder.as_ref(), AccessFs::ReadDir.into())?;
        }
        let scratch = PathFd::new(&command.folder).map_err(io::Error::other)?;
        allow(&mut rules, scratch.as_fd(), SCRATCH & known)?;
        // Opening /dev/stdin opens the input file anew.
        if FileType::from_raw_mode(fstat(stdin)?.st_mode).is_file() {
            allow(&mut rules, stdin.as_fd(), AccessFs::ReadFile.into())?;
        }
        // Opening /dev/stdout also reopens it, if it is a terminal that the judge made.
        if FileType::from_raw_mode(fstat(stdout)?.st_mode).is_char_device() {
            allow(&mut rules, stdout.as_fd(), READ_WRITE & known)?;
        }
        Ok(rules)
    }
}

fn forbid_everything(abi: ABI) -> Result<RulesetCreated, RulesetError> {
    let mut ruleset = Ruleset::default().handle_access(AccessFs::from_all(abi))?;
    if !AccessNet::from_all(abi).is_empty() {
        ruleset = ruleset.handle_access(AccessNet::from_all(abi))?;
    }
    if !Scope::from_all(abi).is_empty() {
        ruleset = ruleset.scope(Scope::from_all(abi))?;
    }
    ruleset.create()
}

/// Opens a path, or returns `None` if it needs no rule. Running out of descriptors is an error,
/// since leaving the rule out would make a correct program fail.
fn open_if_present(path: &Path) -> io::Result<Option<File>> {
    let mut options = File::options();
    match options.read(true).custom_flags(libc::O_PATH).open(path) {
        Ok(file) => Ok(Some(file)),
        Err(error) if is_machines_fault(&error) => Err(error),
        Err(_) => Ok(None),
    }
}

fn allow_path(
    rules: &mut RulesetCreated,
    path: &Path,
    access: BitFlags<AccessFs>,
) -> io::Result<()> {
    match open_if_present(path)? {
        Some(file) => allow(rules, file.as_fd(), access),
        None => Ok(()),
    }
}

fn allow(
    rules: &mut RulesetCreated,
    path: BorrowedFd,
    access: BitFlags<AccessFs>,
) -> io::Result<()> {
    rules
        .add_rule(PathBeneath::new(path, access))
        .map(drop)
        .map_err(io::Error::other)
}

/// Paths that together cover `folder`, except for `private`.
fn without(folder: &Path, private: &Path) -> Vec<PathBuf> {
    if !private.starts_with(folder) {
        return vec![folder.to_owned()];
    }
    let mut parts = Vec::new();
    if folder != private
        && let Ok(children) = folder.read_dir()
    {
        for child in children.flatten().map(|entry| entry.path()) {
            if !child.is_symlink() {
                parts.extend(without(&child, private));
            }
        }
    }
    parts
}

/// Lets a program read `folder`, which is its own folder in `/proc`.
pub fn allow_own_process(rules: &mut RulesetCreated, folder: &Path) -> io::Result<()> {
    allow_path(rules, folder, READ)
}

/// Runs in the child, because only there is `/proc/self` the program's own folder.
pub fn enforce(mut rules: RulesetCreated) -> io::Result<()> {
    allow_own_process(&mut rules, Path::new("/proc/self"))?;
    match rules.restrict_self().map_err(io::Error::other)?.ruleset {
        RulesetStatus::NotEnforced => Err(io::ErrorKind::Unsupported.into()),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workspace_inside_a_system_folder_is_left_out() {
        let system = tempfile::tempdir().unwrap();
        let inside = |path: &str| system.path().join(path);
        for folder in ["locale", "app/docs", "app/contest/testdata"] {
            std::fs::create_dir_all(inside(folder)).unwrap();
        }
        let mut granted = without(system.path(), &inside("app/contest"));
        granted.sort();
        assert_eq!(granted, [inside("app/docs"), inside("locale")]);
    }
}
