//! Whole inputs for the REPL: from a terminal with editing and history, or from a pipe.

use super::terminal;
use crate::{
    running::diagnostic,
    system::{Editor, memory, system},
    text::source::{Source, is_utf16},
};
use std::{
    collections::VecDeque,
    io::{self, BufRead, Read},
    rc::Rc,
};

/// The text after the colon, if the input is a command to the REPL itself.
pub(super) fn as_command(input: &str) -> Option<&str> {
    input.trim().strip_prefix(':')
}

pub(super) enum Lines {
    Terminal(Box<dyn Editor>),
    /// With the lines that were read ahead.
    Pipe(VecDeque<Source>),
}

impl Lines {
    /// `program` is the name under which the history is kept.
    pub(super) fn open(program: &str) -> Self {
        system().editor(program).map_or(Self::Pipe(VecDeque::new()), Self::Terminal)
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// The next input, or `None` at the end.
    pub(super) fn next(&mut self, prompt: &str, is_unfinished: Rc<dyn Fn(&str) -> bool>) -> Option<Source> {
        let needs_more = move |input: &str| as_command(input).is_none() && is_unfinished(input);
        match self {
            Self::Pipe(ahead) => from_pipe(ahead, needs_more),
            Self::Terminal(editor) => match editor.next(prompt, Rc::new(needs_more)) {
                Ok(input) => input.map(|input| Source::new("", &input)),
                Err(error) => give_up(&error),
            },
        }
    }
}

fn from_pipe(ahead: &mut VecDeque<Source>, needs_more: impl Fn(&str) -> bool) -> Option<Source> {
    let mut input = Source::new("", "");
    loop {
        if ahead.is_empty() {
            match read_lines() {
                Ok(lines) => {
                    let mut start = 0;
                    for line in lines.text().split_inclusive('\n') {
                        ahead.push_back(lines.part(start..start + line.len()));
                        start += line.len();
                    }
                }
                Err(error) => return give_up(&error),
            }
        }
        let Some(line) = ahead.pop_front() else { return (!input.text().is_empty()).then_some(input) };
        input.push(&line);
        if !needs_more(input.text()) {
            return Some(input);
        }
    }
}

/// Standard input up to its next LF. UTF-16 is read whole, since only its start says what it is.
fn read_lines() -> io::Result<Source> {
    let (mut input, mut bytes) = (system().input().take(memory::longest_source() as u64), Vec::new());
    input.read_until(b'\n', &mut bytes)?;
    if is_utf16(&bytes) {
        input.read_to_end(&mut bytes)?;
    }
    if input.limit() == 0 {
        return Err(io::Error::other(format!("it is longer than the limit of {} MiB", memory::longest_source() >> 20)));
    }
    Ok(Source::decode("", &bytes))
}

fn give_up(error: &dyn std::error::Error) -> Option<Source> {
    terminal::complain(&diagnostic::plain_error(&format!("cannot read the input: {error}")));
    None
}
