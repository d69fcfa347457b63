//! Whole inputs for the REPL: from a terminal with editing and history, or from a pipe.

use crate::{diagnostic, terminal};
use rustyline::{
    Behavior, Completer, Config, Editor, Helper, Highlighter, Hinter,
    error::ReadlineError,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};
use std::{
    io::{self, BufRead, IsTerminal},
    path::PathBuf,
};

const HISTORY_ENTRIES: usize = 1000;

/// The text after the colon, if the input is a command to the REPL itself.
pub(super) fn as_command(input: &str) -> Option<&str> {
    input.trim().strip_prefix(':')
}

/// Tells the editor when Enter should start another line of the same input.
#[derive(Completer, Helper, Highlighter, Hinter)]
pub(super) struct Unfinished(fn(&str) -> bool);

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
    Terminal { editor: Box<Editor<Unfinished, FileHistory>>, history: Option<PathBuf> },
    Pipe,
}

impl Lines {
    /// `program` names the folder of the history file.
    pub(super) fn open(program: &str) -> Self {
        // Prompts go to the terminal itself, so that standard output has only results.
        let config = Config::builder().behavior(Behavior::PreferTerm).max_history_size(HISTORY_ENTRIES);
        let editor = io::stdin().is_terminal().then(|| Editor::with_config(config?.build()));
        let Some(Ok(mut editor)) = editor else { return Self::Pipe };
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
    pub(super) fn next(&mut self, prompt: &str, is_unfinished: fn(&str) -> bool) -> Option<String> {
        let Self::Terminal { editor, history } = self else { return from_pipe(&Unfinished(is_unfinished)) };
        editor.set_helper(Some(Unfinished(is_unfinished)));
        match editor.readline(prompt) {
            Ok(input) => {
                if let (Ok(true), Some(path)) = (editor.add_history_entry(&input), history) {
                    let _ = editor.append_history(path);
                }
                Some(input)
            }
            Err(ReadlineError::Interrupted) => Some(String::new()),
            Err(ReadlineError::Eof) => None,
            Err(error) => give_up(&error),
        }
    }
}

fn from_pipe(unfinished: &Unfinished) -> Option<String> {
    let mut input = String::new();
    loop {
        let mut line = Vec::new();
        match io::stdin().lock().read_until(b'\n', &mut line) {
            Ok(0) => return (!input.is_empty()).then_some(input),
            Ok(_) => input += &String::from_utf8_lossy(&line),
            Err(error) => return give_up(&error),
        }
        if !unfinished.holds_for(&input) {
            return Some(input);
        }
    }
}

fn give_up(error: &dyn std::error::Error) -> Option<String> {
    terminal::complain(&diagnostic::plain_error(&format!("cannot read the input: {error}")));
    None
}
