//! The memory limit that Linux's control groups put on this process.

use std::{
    fs,
    path::{Component, Path, PathBuf},
};

/// Version 1 writes "no limit" as a number near 2⁶³, which depends on the size of a page.
const UNLIMITED: u64 = 1 << 62;

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

/// A folder that shows the group `top` and those below it. In a container, `top` is often the container's own.
struct Mount {
    top: PathBuf,
    folder: PathBuf,
}

/// The least limit, in bytes, of the process's groups and their ancestors. `root` is that of the file system.
pub(crate) fn memory_limit(root: &Path) -> Option<u64> {
    let (groups, mounts) = (text_of(&root.join("proc/self/cgroup")), text_of(&root.join("proc/self/mountinfo")));
    let mut limits = Vec::new();
    for version in [Version::One, Version::Two] {
        let group = groups.lines().find_map(|line| version.group(line)).unwrap_or(Path::new("/"));
        let shown = mounts.lines().filter_map(|line| version.mount(line)?.folders(group));
        let folders = shown.max_by_key(Vec::len).or_else(|| version.usual_mount().folders(group));
        for folder in folders.unwrap_or_default() {
            let file = root.join(folder.strip_prefix("/").unwrap_or(&folder)).join(version.file());
            limits.extend(text_of(&file).trim().parse::<u64>().ok());
        }
    }
    limits.into_iter().filter(|limit| *limit < UNLIMITED).min()
}

/// A file that cannot be read sets no limit, so it counts as empty.
fn text_of(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

fn has_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

impl Version {
    fn file(self) -> &'static str {
        match self {
            Self::One => "memory.limit_in_bytes",
            Self::Two => "memory.max",
        }
    }

    /// The group in a line `number:controllers:group`, if it is the one that limits memory.
    fn group(self, line: &str) -> Option<&Path> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let is_wanted = match self {
            Self::One => has_memory(controllers),
            Self::Two => controllers.is_empty(),
        };
        is_wanted.then_some(Path::new(group))
    }

    /// The mount in a line `number parent device top folder … - kind source options`, if it has the limits.
    fn mount(self, line: &str) -> Option<Mount> {
        let (place, system) = line.split_once(" - ")?;
        let is_wanted = match self {
            Self::One => system.starts_with("cgroup ") && system.rsplit(' ').next().is_some_and(has_memory),
            Self::Two => system.starts_with("cgroup2 "),
        };
        let mut paths = place.split(' ').skip(3).map(|path| path.replace(r"\040", " ").replace(r"\134", r"\"));
        is_wanted.then_some(Mount { top: paths.next()?.into(), folder: paths.next()?.into() })
    }

    /// Where to look if no mount is known to show the group.
    fn usual_mount(self) -> Mount {
        let folder = match self {
            Self::One => "/sys/fs/cgroup/memory",
            Self::Two => "/sys/fs/cgroup",
        };
        Mount { top: "/".into(), folder: folder.into() }
    }
}

impl Mount {
    /// The folders of `group` and of those of its ancestors that are shown, unless it lies outside this mount.
    fn folders(&self, group: &Path) -> Option<Vec<PathBuf>> {
        let below = group.strip_prefix(&self.top).ok()?;
        let is_outside = below.components().any(|component| component == Component::ParentDir);
        (!is_outside).then(|| below.ancestors().map(|ancestor| self.folder.join(ancestor)).collect())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    const UNIFIED: &str = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
    const SEPARATE: &str = "33 32 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
                            36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n\
                            42 32 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n";
    const NO_LIMIT: &str = "9223372036854771712";

    /// The limit on a system that has only these files under `/sys/fs/cgroup`.
    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        };
        write("proc/self/cgroup", groups);
        write("proc/self/mountinfo", mounts);
        files.iter().for_each(|(name, text)| write(&format!("sys/fs/cgroup/{name}"), text));
        memory_limit(root.path())
    }

    #[test]
    fn the_least_limit_of_a_group_and_its_ancestors_counts() {
        let nested = |outer, inner| {
            let files = [("a/memory.max", outer), ("a/b:c/memory.max", inner), ("a/other/memory.max", "1")];
            limit("0::/a/b:c", UNIFIED, &files)
        };
        assert_eq!(nested("500", "300"), Some(300));
        assert_eq!(nested("200", "300"), Some(200));
        assert_eq!(nested("500", "max"), Some(500));
        assert_eq!(nested("max", "max"), None);
    }

    #[test]
    fn version_1_has_a_group_for_memory_and_a_huge_number_for_no_limit() {
        let nested = |outer, inner| {
            let files = [
                ("memory/memory.limit_in_bytes", NO_LIMIT),
                ("memory/a/memory.limit_in_bytes", outer),
                ("memory/a/b/memory.limit_in_bytes", inner),
                ("memory/other/memory.limit_in_bytes", "1"),
            ];
            limit("5:cpu:/other\n4:memory:/a/b\n0::/", SEPARATE, &files)
        };
        assert_eq!(nested("500", "300"), Some(300));
        assert_eq!(nested("500", NO_LIMIT), Some(500));
        assert_eq!(nested(NO_LIMIT, NO_LIMIT), None);
    }

    #[test]
    fn a_container_may_mount_its_own_group_as_the_root() {
        assert_eq!(limit("0::/", UNIFIED, &[("memory.max", "400")]), Some(400));
        let mounts = "36 32 0:33 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory";
        let files = [("memory/memory.limit_in_bytes", "400"), ("memory/job/memory.limit_in_bytes", "100")];
        assert_eq!(limit("4:memory:/docker/abc", mounts, &files), Some(400));
        assert_eq!(limit("4:memory:/docker/abc/job", mounts, &files), Some(100));
    }

    #[test]
    fn a_mount_may_be_anywhere_and_have_several_controllers() {
        let mounts = r"36 32 0:33 /a\134x2db /sys/fs/cgroup/all\040three rw - cgroup none rw,cpu,memory,pids";
        let files = [("all three/job/memory.limit_in_bytes", "100")];
        assert_eq!(limit(r"2:cpu,memory,pids:/a\x2db/job", mounts, &files), Some(100));
    }

    #[test]
    fn the_limit_of_another_group_does_not_count() {
        let mounts = format!("50 30 0:26 /other /sys/fs/cgroup/bound rw - cgroup2 cgroup2 rw\n{UNIFIED}");
        assert_eq!(limit("0::/a", &mounts, &[("bound/memory.max", "1"), ("a/memory.max", "300")]), Some(300));
        assert_eq!(limit("0::/../outside", UNIFIED, &[("memory.max", "1")]), None);
    }

    #[test]
    fn without_a_list_of_mounts_the_usual_places_are_tried() {
        assert_eq!(limit("0::/a", "", &[("a/memory.max", "300")]), Some(300));
        assert_eq!(limit("4:memory:/docker/abc", "", &[("memory/memory.limit_in_bytes", "400")]), Some(400));
        assert_eq!(limit("", "", &[("memory.max", "500")]), Some(500));
        assert_eq!(memory_limit(tempfile::tempdir().unwrap().path()), None);
    }
}
