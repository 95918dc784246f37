//! A real Slurm of one node, on the loopback interface, that shares nothing with any other.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use super::outcome::Outcome;
use super::processes::{Running, soon};
use super::space::{Space, repository};

/// Its daemons are killed when it is dropped.
pub struct Cluster {
    _daemons: Vec<Running>,
    home: Space,
}

impl Cluster {
    pub fn start() -> Self {
        let home = Space::bare();
        let folder = home.path("").display().to_string();
        let ask = |command| home.shell(command).stdout.trim().to_owned();
        let (host, user) = (ask("uname -n | cut -d. -f1"), ask("id -un"));
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [controller, node] = listeners.map(|one| one.local_addr().unwrap().port());

        let settings = format!(
            "ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={controller}
            SlurmdPort={node}
            SlurmUser={user}
            SlurmdUser={user}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthInfo=socket={folder}munge.socket
            StateSaveLocation={folder}state
            SlurmdSpoolDir={folder}spool
            SlurmctldPidFile={folder}controller.pid
            SlurmdPidFile={folder}node.pid
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0
            SlurmdParameters=config_overrides
            NodeName={host} NodeAddr=127.0.0.1 CPUs=3
            PartitionName=all Nodes=ALL Default=YES State=UP\n"
        );
        home.write("slurm.conf", settings.replace("\n            ", "\n"));
        home.shell("mkdir state spool; head -c 128 /dev/urandom > munge.key")
            .exits(0);
        fs::set_permissions(home.path("munge.key"), PermissionsExt::from_mode(0o600)).unwrap();

        let daemon = |line: &str| {
            let mut command = Command::new("sh");
            command.args(["-c", &format!("PATH=$PATH:/usr/sbin exec {line}")]);
            command
                .env("SLURM_CONF", home.path("slurm.conf"))
                .current_dir(home.path(""));
            Running(
                command
                    .stdout(Stdio::null())
                    .stderr(Stdio::null())
                    .spawn()
                    .unwrap(),
            )
        };
        let mut daemons = vec![daemon(
            "munged --foreground --force --key-file=$PWD/munge.key --socket=$PWD/munge.socket \
             --pid-file=$PWD/munge.pid --seed-file=$PWD/munge.seed",
        )];
        soon("munged", || home.path("munge.socket").exists());
        daemons.extend([daemon("slurmctld -D"), daemon("slurmd -D")]);

        let cluster = Self {
            _daemons: daemons,
            home,
        };
        let state = || {
            cluster
                .shell(&cluster.home, "sinfo --noheader --format=%T")
                .stdout
        };
        soon("an idle node", || state().trim() == "idle");
        cluster
    }

    /// As [`Space::shell`], with this cluster's commands and `judge-slurm`.
    pub fn shell(&self, space: &Space, script: &str) -> Outcome {
        let (settings, scripts) = (self.home.path("slurm.conf"), repository().join("scripts"));
        space.shell(&format!(
            "export SLURM_CONF={settings:?} PATH=$PATH:{scripts:?}\n{script}"
        ))
    }
}
