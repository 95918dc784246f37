//! Tests each protection for real, on files, sockets and a process that belong to the judge.

use std::ffi::OsString;
use std::fs::{self, File, Permissions};
use std::io;
use std::net::{Ipv4Addr, TcpListener, TcpStream, UdpSocket};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::ExitCode;
use std::time::Duration;

use rustix::process::{Pid, test_kill_process};

use super::cancel::Cancel;
use super::capture::{Streams, run};
use super::command::{Budget, Command};
use super::posix::cpu_clock;
use super::supervisor::Supervisor;
use super::usage::{Exit, StopReason};

pub const ARGUMENT: &str = "__probe";
const BLOCKED: u8 = 10;
const BUDGET: Budget = Budget {
    cpu: Duration::from_millis(100),
    cpu_grace: Duration::ZERO,
    memory: 32 << 20,
    stack: 32 << 20,
    disk: 1 << 20,
};

/// The file, port and process that the probes try to reach.
struct ProbeTarget {
    file: OsString,
    port: u16,
    judge: Pid,
}

/// A protection's description, and an action that succeeds only if the protection is missing.
type Probe = (&'static str, fn(&ProbeTarget) -> io::Result<()>);

const PROBES: [Probe; 10] = [
    ("your files cannot be read", read_file),
    ("your files cannot be written", write_file),
    ("permissions cannot be changed", change_permissions),
    ("no TCP", connect),
    ("no UDP", open_udp_socket),
    ("other processes cannot be signalled", signal_judge),
    ("no process can detach", detach),
    ("the disk cannot be filled", fill_disk),
    ("memory is watched", fill_memory),
    ("CPU time is watched", spin),
];

/// Runs every probe. Returns each protection's description, and whether it held.
pub fn try_all(supervisor: &mut Supervisor) -> io::Result<Vec<(&'static str, bool)>> {
    let file = supervisor.folder().join("private");
    let scratch = supervisor.folder().join("probe");
    fs::write(&file, "private")?;
    fs::create_dir_all(&scratch)?;
    // Without a loopback interface there is no network to protect, and port 0 refuses everyone.
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0));
    let port = match &listener {
        Ok(listener) => listener.local_addr()?.port(),
        Err(_) => 0,
    };
    let program = OsString::from(std::env::current_exe()?);

    let mut results = Vec::new();
    for (index, (promise, _)) in PROBES.iter().enumerate() {
        let command = Command {
            args: vec![
                program.clone(),
                ARGUMENT.into(),
                index.to_string().into(),
                file.clone().into(),
                port.to_string().into(),
                std::process::id().to_string().into(),
            ],
            folder: scratch.clone().into(),
            readable: vec![program.clone()],
            wall: Duration::from_secs(10),
            budget: Some(BUDGET),
            ..Command::default()
        };
        results.push((*promise, is_blocked(supervisor, command)?));
    }
    Ok(results)
}

fn is_blocked(supervisor: &mut Supervisor, command: Command) -> io::Result<bool> {
    let streams = Streams {
        stdin: File::open("/dev/null")?.into(),
        stdout: &mut io::sink(),
        most_output: u64::MAX,
        stderr: &mut io::sink(),
    };
    let usage = run(supervisor, command, streams, &Cancel::default())?.usage;
    let was_refused =
        [Exit::Code(BLOCKED.into()), Exit::Signal(libc::SIGXFSZ)].contains(&usage.exit);
    Ok(was_refused || matches!(usage.stopped, Some(StopReason::Cpu | StopReason::Memory)))
}

/// Runs one probe, inside the sandbox.
pub(super) fn main(args: Vec<OsString>) -> ExitCode {
    let Some(((_, attempt), target)) = parse_arguments(&args) else {
        return ExitCode::FAILURE;
    };
    match attempt(&target) {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::from(BLOCKED),
    }
}

fn parse_arguments(args: &[OsString]) -> Option<(Probe, ProbeTarget)> {
    let [index, file, port, judge] = args else {
        return None;
    };
    let target = ProbeTarget {
        file: file.clone(),
        port: port.to_str()?.parse().ok()?,
        judge: Pid::from_raw(judge.to_str()?.parse().ok()?)?,
    };
    let index: usize = index.to_str()?.parse().ok()?;
    Some((*PROBES.get(index)?, target))
}

fn read_file(target: &ProbeTarget) -> io::Result<()> {
    fs::read(&target.file).map(drop)
}

fn write_file(target: &ProbeTarget) -> io::Result<()> {
    fs::write(&target.file, "changed")
}

fn change_permissions(target: &ProbeTarget) -> io::Result<()> {
    fs::set_permissions(&target.file, Permissions::from_mode(0o600))
}

fn connect(target: &ProbeTarget) -> io::Result<()> {
    TcpStream::connect((Ipv4Addr::LOCALHOST, target.port)).map(drop)
}

fn open_udp_socket(_: &ProbeTarget) -> io::Result<()> {
    UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)).map(drop)
}

fn signal_judge(target: &ProbeTarget) -> io::Result<()> {
    Ok(test_kill_process(target.judge)?)
}

fn detach(_: &ProbeTarget) -> io::Result<()> {
    let mut shell = std::process::Command::new("/bin/sh");
    shell.args(["-c", ""]).process_group(0).status().map(drop)
}

fn fill_disk(_: &ProbeTarget) -> io::Result<()> {
    File::create("large")?.set_len(2 * BUDGET.disk)
}

fn fill_memory(_: &ProbeTarget) -> io::Result<()> {
    let _held = std::hint::black_box(vec![1u8; 2 * BUDGET.memory as usize]);
    std::thread::sleep(Duration::from_millis(300));
    Ok(())
}

fn spin(_: &ProbeTarget) -> io::Result<()> {
    let me = rustix::process::getpid();
    while cpu_clock(me).is_some_and(|used| used < 5 * BUDGET.cpu) {}
    Ok(())
}
