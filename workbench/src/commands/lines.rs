//! Whole inputs for the REPL: from a terminal with editing and history, or from a pipe.

use super::terminal;
use crate::{
    running::diagnostic,
    system::memory,
    text::source::{Source, is_utf16},
};
use rustyline::{
    Behavior, Completer, Config, Editor, Helper, Highlighter, Hinter,
    error::ReadlineError,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};
use std::{
    collections::VecDeque,
    io::{self, BufRead, IsTerminal, Read},
    path::PathBuf,
    rc::Rc,
};

const HISTORY_ENTRIES: usize = 1000;

/// The text after the colon, if the input is a command to the REPL itself.
pub(super) fn as_command(input: &str) -> Option<&str> {
    input.trim().strip_prefix(':')
}

/// Tells the editor when Enter should start another line of the same input.
#[derive(Completer, Helper, Highlighter, Hinter)]
pub(super) struct Unfinished(Rc<dyn Fn(&str) -> bool>);

impl Unfinished {
    fn holds_for(&self, input: &str) -> bool {
        as_command(input).is_none() && self.0(input)
    }
}

impl Validator for Unfinished {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if self.holds_for(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

pub(super) enum Lines {
    Terminal {
        editor: Box<Editor<Unfinished, FileHistory>>,
        history: Option<PathBuf>,
    },
    /// With the lines that were read ahead.
    Pipe(VecDeque<Source>),
}

impl Lines {
    /// `program` names the folder of the history file.
    pub(super) fn open(program: &str) -> Self {
        // Prompts go to the terminal itself, so that standard output has only results.
        let config = Config::builder().behavior(Behavior::PreferTerm).max_history_size(HISTORY_ENTRIES);
        let editor = io::stdin().is_terminal().then(|| Editor::with_config(config?.build()));
        let Some(Ok(mut editor)) = editor else { return Self::Pipe(VecDeque::new()) };
        let history =
            dirs::state_dir().or_else(dirs::data_local_dir).map(|folder| folder.join(program).join("history"));
        // The REPL works without its history, so a missing or read-only file is no error.
        let history =
            history.filter(|path| path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok()));
        if let Some(path) = &history {
            let _ = editor.load_history(path);
        }
        Self::Terminal { editor: Box::new(editor), history }
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    /// The next input, or `None` at the end.
    pub(super) fn next(&mut self, prompt: &str, is_unfinished: Rc<dyn Fn(&str) -> bool>) -> Option<Source> {
        let (editor, history) = match self {
            Self::Terminal { editor, history } => (editor, history),
            Self::Pipe(ahead) => return from_pipe(ahead, &Unfinished(is_unfinished)),
        };
        editor.set_helper(Some(Unfinished(is_unfinished)));
        match editor.readline(prompt) {
            Ok(input) => {
                if let (Ok(true), Some(path)) = (editor.add_history_entry(&input), history) {
                    let _ = editor.append_history(path);
                }
                Some(Source::new("", &input))
            }
            Err(ReadlineError::Interrupted) => Some(Source::new("", "")),
            Err(ReadlineError::Eof) => None,
            Err(error) => give_up(&error),
        }
    }
}

fn from_pipe(ahead: &mut VecDeque<Source>, unfinished: &Unfinished) -> Option<Source> {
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
        if !unfinished.holds_for(input.text()) {
            return Some(input);
        }
    }
}

/// Standard input up to its next LF. UTF-16 is read whole, since only its start says what it is.
fn read_lines() -> io::Result<Source> {
    let (mut input, mut bytes) = (io::stdin().lock().take(memory::longest_source() as u64), Vec::new());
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
