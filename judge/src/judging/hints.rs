//! Names the likely cause of a crash that would puzzle its author.

use crate::build::Program;
use crate::sandbox::{Exit, Usage};

/// A program whose static arrays cannot be mapped dies before its first instruction.
const BEYOND_A_MACHINE: u64 = 4 << 30;

/// Words on stderr, and what they suggest. The first that fits is given.
const BY_WORDS: [(&[&str], &str); 5] = [
    (
        &["std::bad_alloc", "memory allocation of", "MemoryError"],
        " after the kernel refused a memory allocation",
    ),
    (
        &["SemLock"],
        "; Python's multiprocessing needs shared memory in /dev/shm, which the sandbox does not \
         offer: use one process, or set sandbox = \"off\" in judge.toml",
    ),
    (
        &["ModuleNotFoundError"],
        "; if the module is your own, put it beside the program, or its folder on PYTHONPATH",
    ),
    (
        &["error while loading shared libraries"],
        "; if the library is installed, list its folder in LD_LIBRARY_PATH",
    ),
    (
        &["Permission denied", "EACCES"],
        "; the sandbox lets it read only its own files and those under `readable` in judge.toml",
    ),
];

/// What follows "exited with code 1" or the like.
pub fn cause_of_crash(program: &Program, usage: &Usage, stderr: &str) -> String {
    if let Some(size) = usage.refused_allocation {
        return format!(
            " after the kernel refused an allocation of {} of memory",
            gibibytes(size)
        );
    }
    if usage.exit == Exit::Signal(libc::SIGSEGV)
        && let Some(size) = program.static_size()
        && size > BEYOND_A_MACHINE
    {
        return format!(
            "; the kernel may have refused to allocate memory for its {} of static arrays",
            gibibytes(size)
        );
    }
    for (signs, hint) in BY_WORDS {
        if signs.iter().any(|words| stderr.contains(words)) {
            return hint.into();
        }
    }
    String::new()
}

fn gibibytes(bytes: u64) -> String {
    format!("{:.1} GiB", bytes as f64 / f64::from(1 << 30))
}
