//! Reads the memory limits of the process, its cgroups and the machine from Linux. On other
//! systems, only the limits of the process are known.

use std::fs::read_to_string;
use std::path::Path;

use crate::system;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MemoryLimit {
    /// The limit's name in messages.
    pub name: &'static str,
    pub size: usize,
    /// The bytes that are not in use.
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
        Self { name, size, free: size.saturating_sub(used) }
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
    let groups = read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let mut limits = Vec::from_iter(machine(root));
    for line in groups.lines() {
        let (files, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => (&VERSION_2, path),
            [_, kinds, path] if kinds.split(',').any(|kind| kind == "memory") => (&VERSION_1, path),
            _ => continue,
        };
        // In a container, the top of the hierarchy is the container's own group.
        let own_and_above = Path::new(path.trim_start_matches('/')).ancestors();
        let directories = own_and_above.map(|group| root.join(files.mount).join(group));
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
    Some(MemoryLimit { name: "the machine", size, free: bytes("MemAvailable:")? })
}

/// The files in which one version of cgroups reports memory.
struct CgroupFiles {
    mount: &'static str,
    limits: &'static [&'static str],
    /// The key in `memory.stat` for the memory that cannot be reclaimed.
    used: &'static str,
}

const VERSION_1: CgroupFiles = CgroupFiles {
    mount: "sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    used: "total_rss",
};

const VERSION_2: CgroupFiles =
    CgroupFiles { mount: "sys/fs/cgroup", limits: &["memory.max", "memory.high"], used: "anon" };

/// Version 1 reports "no limit" as a number above this.
const UNLIMITED: u64 = 1 << 62;

impl CgroupFiles {
    fn limit(&self, group: &Path) -> Option<MemoryLimit> {
        let read = |file: &&str| read_to_string(group.join(file)).ok()?.trim().parse().ok();
        let size: u64 = self.limits.iter().filter_map(read).min().filter(|&it| it < UNLIMITED)?;
        let facts = read_to_string(group.join("memory.stat")).unwrap_or_default();
        Some(MemoryLimit::new(
            "the cgroup",
            size.try_into().ok()?,
            value(&facts, self.used).unwrap_or(0),
        ))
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
            ("sys/fs/cgroup/jobs/memory.stat", "anon_thp 1\nanon 400\nfile 450\n"),
        ];
        assert_eq!(limits(&version_2), [(700, 700), (900, 500)]);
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
}
