//! What the commands write to standard output and standard error.

use crate::{
    results::report::{Outcome, Report},
    running::{diagnostic::plain_error, runner::Runner},
    system::system,
    text::source::Source,
};
use denota_domain::Limits;
use std::{
    cell::Cell,
    fmt::Display,
    io,
    ops::ControlFlow,
    rc::Rc,
    sync::atomic::{AtomicBool, Ordering},
};

static OUTPUT_FAILED: AtomicBool = AtomicBool::new(false);
static OUTPUT_ENDED: AtomicBool = AtomicBool::new(false);

/// Writes to standard output. A closed pipe is the reader's choice, and any other failure is told once.
pub(crate) fn print(text: impl Display) -> ControlFlow<()> {
    let Err(error) = system().print(&text.to_string()) else { return ControlFlow::Continue(()) };
    if error.kind() != io::ErrorKind::BrokenPipe && !OUTPUT_FAILED.swap(true, Ordering::Relaxed) {
        complain(&plain_error(&format!("cannot write the output: {error}")));
    }
    OUTPUT_ENDED.store(true, Ordering::Relaxed);
    ControlFlow::Break(())
}

pub(crate) fn print_line(text: impl Display) {
    let _ = print(format_args!("{text}\n"));
}

/// Whether standard output is closed, or has failed.
pub(crate) fn output_ended() -> bool {
    OUTPUT_ENDED.load(Ordering::Relaxed)
}

/// Whether something that should have reached standard output was lost.
pub(crate) fn output_failed() -> bool {
    OUTPUT_FAILED.load(Ordering::Relaxed)
}

/// Writes a line to standard error, in colour only where that is wanted.
pub(crate) fn complain(text: &str) {
    system().complain(text);
}

/// Runs a program with files, and shows its diagnostics. Unless `json`, streams its output and prints its value.
pub(crate) fn run_and_show(runner: &mut Runner, source: Source, limits: Limits, json: bool) -> Report {
    let limits = limits.files();
    let mid_line = Rc::new(Cell::new(false));
    let seen = Rc::clone(&mid_line);
    let sink = move |text: &str| {
        seen.set(!text.ends_with('\n'));
        print(text)
    };
    let report = if json { runner.run(source, limits) } else { runner.run_into(source, limits, Some(Box::new(sink))) };
    let value = match &report.outcome {
        Outcome::Value { value, printed: true } if !json => Some(value),
        _ => None,
    };
    if mid_line.get() && (value.is_some() || system().output_is_terminal()) {
        print_line("");
    }
    report.diagnostics.iter().for_each(|diagnostic| complain(diagnostic));
    value.into_iter().for_each(print_line);
    report
}
