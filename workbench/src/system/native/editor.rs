//! Editing the inputs of the REPL at a terminal, with their history.

use crate::system::Editor;
use rustyline::{
    Behavior, Completer, Config, Helper, Highlighter, Hinter,
    error::ReadlineError,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};
use std::{io, path::PathBuf, rc::Rc};

const HISTORY_ENTRIES: usize = 1000;

/// Tells the editor when Enter should start another line of the same input.
#[derive(Completer, Helper, Highlighter, Hinter)]
struct Unfinished(Rc<dyn Fn(&str) -> bool>);

impl Validator for Unfinished {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if self.0(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

struct Terminal {
    editor: rustyline::Editor<Unfinished, FileHistory>,
    history: Option<PathBuf>,
}

/// `program` names the folder of the history file.
pub(super) fn open(program: &str) -> Option<Box<dyn Editor>> {
    // Prompts go to the terminal itself, so that standard output has only results.
    let config = Config::builder().behavior(Behavior::PreferTerm).max_history_size(HISTORY_ENTRIES).ok()?;
    let mut editor = rustyline::Editor::with_config(config.build()).ok()?;
    let history = dirs::state_dir().or_else(dirs::data_local_dir).map(|folder| folder.join(program).join("history"));
    // The REPL works without its history, so a missing or read-only file is no error.
    let history = history.filter(|path| path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok()));
    if let Some(path) = &history {
        let _ = editor.load_history(path);
    }
    Some(Box::new(Terminal { editor, history }))
}

impl Editor for Terminal {
    fn next(&mut self, prompt: &str, is_unfinished: Rc<dyn Fn(&str) -> bool>) -> io::Result<Option<String>> {
        self.editor.set_helper(Some(Unfinished(is_unfinished)));
        match self.editor.readline(prompt) {
            Ok(input) => {
                if let (Ok(true), Some(path)) = (self.editor.add_history_entry(&input), &self.history) {
                    let _ = self.editor.append_history(path);
                }
                Ok(Some(input))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}
