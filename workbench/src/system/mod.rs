//! All that touches the system: files, the terminal, signals, child processes, threads and clocks.
//!
//! The rest of Denota asks [`system`] for these. It is the operating system (`native`), unless a command line was
//! started on another, such as a browser's.

pub(crate) mod memory;
pub(crate) mod native;
pub(crate) mod threads;

use std::{
    cell::Cell,
    ffi::OsString,
    io::{self, BufRead, Read, Write},
    path::Path,
    rc::Rc,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

/// What Denota needs from its surroundings. The methods that have a body say what a system without that ability does.
pub trait System: Sync {
    /// The words of the command line, starting with the name of the program.
    fn arguments(&self) -> Vec<OsString>;

    /// Standard input. What one reader leaves unread is there for the next.
    fn input(&self) -> Box<dyn BufRead>;

    /// Writes to standard output, at once.
    fn print(&self, text: &str) -> io::Result<()>;

    /// Writes a line to standard error. It may hold ANSI colours, which are shown only where they are wanted.
    fn complain(&self, line: &str);

    /// Opens a file for reading.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// Makes a file empty, and opens it for writing with no buffer.
    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>>;

    /// The time since some fixed instant.
    fn now(&self) -> Duration;

    /// Whether `path` is an ordinary file, which can be read without waiting or using it up.
    fn is_file(&self, path: &Path) -> bool {
        self.open(path).is_ok()
    }

    /// Writes the help of the command line to standard output, in colour only where that is wanted.
    fn print_help(&self, help: &clap::builder::StyledStr) {
        _ = self.print(&help.to_string());
    }

    /// Whether a person is reading standard output as it comes.
    fn output_is_terminal(&self) -> bool {
        false
    }

    /// Whether standard input is a terminal at which no line is typed within `time`. Reading it would outlast Ctrl-C.
    fn input_is_idle(&self, _time: Duration) -> bool {
        false
    }

    /// An editor for the inputs of the REPL of `program`, if standard input is a terminal.
    fn editor(&self, _program: &str) -> Option<Box<dyn Editor>> {
        None
    }

    /// A display of progress through `count` things, if anyone is watching. Calling it counts one.
    fn progress(&self, _count: Option<u64>) -> Option<Box<dyn Fn() + Sync>> {
        None
    }

    /// The flag that Ctrl-C sets from now on, cleared.
    fn catch_interrupts(&self) -> Arc<AtomicBool> {
        Arc::default()
    }

    /// Runs the command `words`, in which `{}` stands for a file that holds `text`.
    fn run_command(&self, _words: &[String], _text: &str, _timeout: Duration) -> io::Result<Finished> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "other programs cannot be run here"))
    }

    /// How many threads can work at once, if threads can be started at all.
    fn cores(&self) -> Option<usize> {
        None
    }

    /// The bytes that the whole process may have, if that is known.
    fn memory_limit(&self) -> Option<usize> {
        None
    }
}

/// Reads whole inputs from a terminal.
pub trait Editor {
    /// The next input, or `None` at the end. Enter starts another line of it for as long as it `is_unfinished`.
    fn next(&mut self, prompt: &str, is_unfinished: Rc<dyn Fn(&str) -> bool>) -> io::Result<Option<String>>;
}

/// What a command did.
pub struct Finished {
    /// How it ended.
    pub ending: Ending,
    /// The start of its standard output.
    pub output: String,
}

/// How a command ended.
pub enum Ending {
    /// With the exit code 0.
    Success,
    /// In any other way.
    Failure {
        /// Its exit status, in words.
        status: String,
        /// The start of its standard error.
        errors: String,
    },
    /// It was stopped, as it took too long.
    TimedOut,
}

thread_local! {
    static SYSTEM: Cell<&'static dyn System> = const { Cell::new(&native::Native) };
}

/// The system that this thread works on.
pub fn system() -> &'static dyn System {
    SYSTEM.get()
}

/// Does `work` on `system`.
pub(crate) fn on<R>(system: &'static dyn System, work: impl FnOnce() -> R) -> R {
    struct Restore(&'static dyn System);

    impl Drop for Restore {
        fn drop(&mut self) {
            SYSTEM.set(self.0);
        }
    }

    let _restore = Restore(SYSTEM.replace(system));
    work()
}

/// Writes a line where `cargo test` keeps it with the test's own output, which it does only for `eprintln!`.
pub(crate) fn tell_tester(line: &str) {
    eprintln!("{line}");
}
