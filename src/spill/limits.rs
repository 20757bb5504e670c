//! Reads the memory limits of the process, its cgroups and the machine from Linux. On other
//! systems, only the limits of the process are known.

use std::fs::read_to_string;
use std::path::Path;

use crate::system;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MemoryLimit {
    /// The limit's name in messages.
    pub name: &'static str,
    /// Past this, the process is ended.
    pub size: usize,
    /// Past this, the process is slowed down. It is at most `size`.
    pub soft_size: usize,
    /// The bytes of `soft_size` that are not in use.
    pub free: usize,
}

/// The current memory usage of this process, in bytes.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    address_space: usize,
    data: usize,
    /// Excludes file-backed pages, which the system can drop.
    pub resident: usize,
}

impl MemoryLimit {
    pub fn new(name: &'static str, size: usize, used: usize) -> Self {
        Self { name, size, soft_size: size, free: size.saturating_sub(used) }
    }
}

impl Usage {
    pub fn now() -> Self {
        let text = read_to_string("/proc/self/statm").unwrap_or_default();
        let bytes = |pages: &str| pages.parse().unwrap_or(0) * system::page_size();
        match text.split(' ').map(bytes).collect::<Vec<usize>>()[..] {
            [address_space, resident, of_files, _, _, data, ..] => {
                Self { address_space, data, resident: resident.saturating_sub(of_files) }
            }
            _ => Self::default(),
        }
    }
}

pub fn of_process(usage: Usage) -> impl Iterator<Item = MemoryLimit> {
    let data = system::data_limit().map(|size| MemoryLimit::new("ulimit -d", size, usage.data));
    let address_space = system::address_space_limit();
    data.into_iter()
        .chain(address_space.map(|size| MemoryLimit::new("ulimit -v", size, usage.address_space)))
}

/// Returns the limits that are shared with other processes. `root` is the root of the file system.
pub fn shared(root: &Path) -> Vec<MemoryLimit> {
    let [groups, mounts] = ["proc/self/cgroup", "proc/self/mountinfo"]
        .map(|file| read_to_string(root.join(file)).unwrap_or_default());
    let mut limits = Vec::from_iter(machine(root));
    for line in groups.lines() {
        let (files, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => (&VERSION_2, path),
            [_, kinds, path] if kinds.split(',').any(|kind| kind == "memory") => (&VERSION_1, path),
            _ => continue,
        };
        let (mount, group) = files.locate(&mounts, path);
        let directories = group.ancestors().map(|group| root.join(mount).join(group));
        limits.extend(directories.filter_map(|directory| files.limit(&directory)));
    }
    limits
}

/// Swap counts towards the size, because it can hold vertices. Swap does not count as free, because
/// edges are faster in a scratch file.
fn machine(root: &Path) -> Option<MemoryLimit> {
    let facts = read_to_string(root.join("proc/meminfo")).ok()?;
    let bytes = |key| value(&facts, key).map(|kibibytes| kibibytes.saturating_mul(1024));
    let size = bytes("MemTotal:")?.saturating_add(bytes("SwapTotal:").unwrap_or(0));
    Some(MemoryLimit { free: bytes("MemAvailable:")?, ..MemoryLimit::new("the machine", size, 0) })
}

/// The files in which one version of cgroups reports memory.
struct CgroupFiles {
    file_system: &'static str,
    /// Where the hierarchy is mounted, if the system does not say.
    usual_mount: &'static str,
    hard_limit: &'static str,
    soft_limit: Option<&'static str>,
    /// The keys in `memory.stat` for the memory that cannot be reclaimed. Shared memory includes
    /// the files in a `tmpfs`.
    used: [&'static str; 2],
}

const VERSION_1: CgroupFiles = CgroupFiles {
    file_system: "cgroup",
    usual_mount: "sys/fs/cgroup/memory",
    hard_limit: "memory.limit_in_bytes",
    soft_limit: None,
    used: ["total_rss", "total_shmem"],
};

const VERSION_2: CgroupFiles = CgroupFiles {
    file_system: "cgroup2",
    usual_mount: "sys/fs/cgroup",
    hard_limit: "memory.max",
    soft_limit: Some("memory.high"),
    used: ["anon", "shmem"],
};

/// Version 1 reports "no limit" as a number above this.
const UNLIMITED: u64 = 1 << 62;

impl CgroupFiles {
    /// Returns where the hierarchy is mounted, and the path of `group` below that. A container
    /// mounts only its own part of the hierarchy, but may see its groups' full paths.
    fn locate<'a>(&self, mounts: &'a str, group: &'a str) -> (&'a str, &'a Path) {
        let within = |line: &'a str| {
            let (mount, system) = line.split_once(" - ")?;
            let (mut mount, mut system) = (mount.split(' ').skip(3), system.split(' '));
            let (top, directory) = (mount.next()?, mount.next()?);
            let is_ours = system.next()? == self.file_system
                && (self.soft_limit.is_some()
                    || system.nth(1)?.split(',').any(|it| it == "memory"));
            let below = Path::new(group).strip_prefix(top).ok().filter(|_| is_ours)?;
            Some((directory.trim_start_matches('/'), below))
        };
        let usual = (self.usual_mount, Path::new(group.trim_start_matches('/')));
        mounts.lines().rev().find_map(within).unwrap_or(usual)
    }

    fn limit(&self, group: &Path) -> Option<MemoryLimit> {
        let read = |file: &str| -> Option<usize> {
            let bytes: u64 = read_to_string(group.join(file)).ok()?.trim().parse().ok()?;
            bytes.try_into().ok().filter(|_| bytes < UNLIMITED)
        };
        let hard = read(self.hard_limit);
        let soft = self.soft_limit.and_then(read).into_iter().chain(hard).min()?;
        let facts = read_to_string(group.join("memory.stat")).unwrap_or_default();
        let used = self.used.iter().filter_map(|key| value(&facts, key)).sum();
        let size = hard.unwrap_or(usize::MAX);
        Some(MemoryLimit { size, ..MemoryLimit::new("the cgroup", soft, used) })
    }
}

/// Returns the number after `key`, in lines of keys and values.
fn value(facts: &str, key: &str) -> Option<usize> {
    let mut lines = facts.lines().map(str::split_whitespace);
    lines
        .find_map(|mut words| words.next().filter(|&word| word == key).and(words.next()))?
        .parse()
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limits(files: &[(&str, &str)]) -> Vec<(usize, usize)> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        shared(root.path()).iter().map(|limit| (limit.size, limit.free)).collect()
    }

    #[test]
    fn the_machine_and_every_cgroup_above_the_process_count() {
        let machine = ("proc/meminfo", "MemTotal: 8 kB\nMemAvailable:   3 kB\nSwapTotal: 2 kB\n");
        assert_eq!(limits(&[machine]), [(10_240, 3072)]);
        let version_2 = [
            ("proc/self/cgroup", "0::/jobs/a:b\n"),
            ("sys/fs/cgroup/jobs/a:b/memory.max", "max\n"),
            ("sys/fs/cgroup/jobs/a:b/memory.high", "700\n"),
            ("sys/fs/cgroup/jobs/memory.max", "900\n"),
            ("sys/fs/cgroup/jobs/memory.stat", "anon_thp 1\nanon 400\nfile 450\nshmem 30\n"),
        ];
        assert_eq!(limits(&version_2), [(usize::MAX, 700), (900, 470)]);
        let version_1 = [
            ("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/docker/1\n"),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "5\n"),
            ("sys/fs/cgroup/memory/docker/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "600\n"),
            ("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 100\n"),
        ];
        assert_eq!(limits(&version_1), [(600, 500)]);
        assert_eq!(limits(&[]), []);
    }

    #[test]
    fn a_subgroup_is_found_below_a_containers_mount() {
        let mounts = "30 25 0:26 /docker/1 /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu\n\
                      31 25 0:27 /docker/1 /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n\
                      32 25 0:28 /docker/1 /sys/fs/cgroup/pids ro - cgroup cgroup rw,pids\n";
        let files = [
            ("proc/self/cgroup", "4:memory:/docker/1/job\n"),
            ("proc/self/mountinfo", mounts),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "200\n"),
            ("sys/fs/cgroup/memory/job/memory.stat", "total_rss 10\ntotal_shmem 5\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "600\n"),
        ];
        assert_eq!(limits(&files), [(200, 185), (600, 600)]);
    }
}
