//! The operating system.

mod cgroup;
mod commands;
mod editor;
pub(crate) mod folders;
pub(crate) mod slow_build;

use super::{Editor, Finished, System};
use indicatif::{ProgressBar, ProgressFinish};
use std::{
    ffi::OsString,
    fs::File,
    io::{self, BufRead, IsTerminal, Read, Write},
    num::NonZero,
    path::Path,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

pub(crate) struct Native;

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    // If the handler cannot be set, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(|| {
        // A second one gets out of a single long step, such as a huge multiplication.
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(3);
        }
    });
    Arc::default()
});

/// The least of the limits of `ulimit` and of a container.
static MEMORY_LIMIT: LazyLock<Option<usize>> = LazyLock::new(|| {
    let container = cgroup::memory_limit(Path::new("/"));
    resource_limits().into_iter().chain([container]).flatten().min().and_then(|bytes| bytes.try_into().ok())
});

#[cfg(unix)]
fn resource_limits() -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current)
}

#[cfg(not(unix))]
fn resource_limits() -> [Option<u64>; 0] {
    []
}

impl System for Native {
    fn arguments(&self) -> Vec<OsString> {
        std::env::args_os().collect()
    }

    fn input(&self) -> Box<dyn BufRead> {
        Box::new(io::stdin().lock())
    }

    fn print(&self, text: &str) -> io::Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(text.as_bytes()).and_then(|()| output.flush())
    }

    fn complain(&self, line: &str) {
        // If standard error is gone, there is nowhere left to say so.
        _ = writeln!(anstream::stderr(), "{line}");
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(File::create(path)?))
    }

    fn now(&self) -> Duration {
        START.elapsed()
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn print_help(&self, help: &clap::builder::StyledStr) {
        _ = write!(anstream::stdout(), "{}", help.ansi());
    }

    fn output_is_terminal(&self) -> bool {
        io::stdout().is_terminal()
    }

    #[cfg(unix)]
    fn input_is_idle(&self, time: Duration) -> bool {
        use rustix::event::{PollFd, PollFlags, poll};
        let (input, time) = (io::stdin(), time.try_into().ok());
        input.is_terminal()
            && matches!(
                poll(&mut [PollFd::new(&input, PollFlags::IN)], time.as_ref()),
                Ok(0) | Err(rustix::io::Errno::INTR)
            )
    }

    /// Here there is no way to wait for a time, so a terminal is never ready, and is read at once.
    #[cfg(not(unix))]
    fn input_is_idle(&self, time: Duration) -> bool {
        time.is_zero() && io::stdin().is_terminal()
    }

    fn editor(&self, program: &str) -> Option<Box<dyn Editor>> {
        io::stdin().is_terminal().then(|| editor::open(program))?
    }

    fn progress(&self, count: Option<u64>) -> Option<Box<dyn Fn() + Sync>> {
        let bar = count.map_or_else(ProgressBar::new_spinner, ProgressBar::new).with_finish(ProgressFinish::AndClear);
        if bar.is_hidden() { None } else { Some(Box::new(move || bar.inc(1))) }
    }

    fn catch_interrupts(&self) -> Arc<AtomicBool> {
        INTERRUPTED.store(false, Ordering::Relaxed);
        Arc::clone(&INTERRUPTED)
    }

    fn run_command(&self, words: &[String], text: &str, timeout: Duration) -> io::Result<Finished> {
        commands::run(words, text, timeout)
    }

    fn cores(&self) -> Option<usize> {
        Some(std::thread::available_parallelism().map_or(1, NonZero::get))
    }

    fn memory_limit(&self) -> Option<usize> {
        *MEMORY_LIMIT
    }
}
