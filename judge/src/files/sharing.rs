//! Support for folders that several machines share, such as over NFS.

use std::path::Path;

/// A folder name for files that only this machine may use, such as builds for its processor.
pub fn machine_name() -> String {
    let system = rustix::system::uname();
    let name = system.nodename().to_string_lossy();
    let plain = name
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || *c == '-');
    format!("on-{}", String::from_iter(plain))
}

/// Whether a path is on a network file system, where other machines may not see local locks.
#[cfg(target_os = "linux")]
pub fn is_on_network(path: &Path) -> bool {
    // The statfs(2) types of NFS, SMB (three kinds), Ceph, AFS, Lustre, GPFS, BeeGFS, PanFS and
    // FUSE.
    const KINDS: [u32; 11] = [
        0x6969,
        0x517b,
        0xff53_4d42,
        0xfe53_4d42,
        0x00c3_6400,
        0x5346_414f,
        0x0bd0_0bd0,
        0x4750_4653,
        0x1983_0326,
        0xaad7_aaea,
        0x6573_5546,
    ];
    rustix::fs::statfs(path).is_ok_and(|disk| KINDS.contains(&(disk.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
pub fn is_on_network(_path: &Path) -> bool {
    false
}
