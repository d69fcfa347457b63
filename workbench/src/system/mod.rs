//! What the operating system allows this process. It uses nothing else here.

mod cgroup;
pub(crate) mod memory;
