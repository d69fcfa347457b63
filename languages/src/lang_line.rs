//! Racket's `#lang` line, with which many files of Scheme begin.

use denota_workbench::{Input, SyntaxError, internal::lang_line};

/// Each name that may follow `#lang`, with the language that it chooses.
#[doc(hidden)]
pub const LANG_LINES: &[(&str, &str)] = &[("r5rs", "r5rs"), ("sicp", "r5rs+sicp")];

/// Where the program starts: after its `#lang` line, if it has one.
pub(crate) fn after_lang_line(input: Input<'_>) -> Result<usize, SyntaxError> {
    let Some((name, bytes)) = lang_line(input.text()) else { return Ok(0) };
    let help = match name {
        _ if LANG_LINES.iter().any(|(known, _)| *known == name) => return Ok(bytes.end),
        _ if name.contains("sicp") => "write `#lang sicp`",
        _ => "try `#lang r5rs`, or `#lang sicp` for the exercises of that book; what only Racket has will not run",
    };
    Err(SyntaxError::new(input.span(bytes), format!("`#lang {name}` is not a language that Denota has")).help(help))
}
