//! What the reader says when a token fits no form.

use super::{
    chart::Chart,
    lexer::{Lexer, Terminal},
    rules::{Subject, Symbol},
    table::Table,
};
use crate::text::{input::SyntaxError, lexical::misspelling};
use indexmap::IndexSet;

/// A misspelt keyword is read as a name, and so may be noticed only this many tokens later.
const LATEST_NOTICE: usize = 3;

pub(super) fn unexpected(chart: &Chart<'_>, lexer: &Lexer<'_>) -> SyntaxError {
    let (table, token) = (chart.table, *lexer.tokens.last().expect("a token was refused"));
    let text = lexer.text(token);
    let found = match token.terminal {
        Terminal::End | Terminal::Text => table.vocabulary.describe(token.terminal),
        Terminal::Word(_) if text.starts_with(char::is_alphabetic) => format!("the keyword `{text}`"),
        _ => format!("`{}`", text.escape_debug().collect::<String>().replace(r"\'", "'").replace(r"\\", r"\")),
    };
    let mut expected = expected(table, &chart.missed);
    let last = expected.pop().unwrap_or_else(|| "nothing".to_owned());
    let expected = if expected.is_empty() { last } else { format!("{} or {last}", expected.join(", ")) };
    let error = SyntaxError::new(lexer.input.span(token.bytes()), format!("expected {expected}, and found {found}"));
    let error = correction(table, lexer).into_iter().fold(error, SyntaxError::help);
    if token.terminal == Terminal::End { error.unfinished() } else { error }
}

/// The names of the `missed` symbols. A category goes by its name, and not by all that it may begin with.
fn expected(table: &Table, missed: &[Symbol]) -> Vec<String> {
    let (mut symbols, mut next) = (IndexSet::<Symbol>::from_iter(missed.iter().copied()), 0);
    while let Some(&symbol) = symbols.get_index(next) {
        if let Symbol::Nonterminal(nonterminal) = symbol
            && !matches!(table.subjects[nonterminal as usize], Subject::Category(_))
        {
            symbols.extend(table.beginnings(nonterminal).map(|(inner, _)| inner));
        }
        next += 1;
    }
    symbols.sort_by_key(|symbol| (matches!(symbol, Symbol::Terminal(_)), *symbol));
    let names = symbols.into_iter().filter_map(|symbol| match symbol {
        Symbol::Terminal(terminal) => Some(table.vocabulary.describe(terminal)),
        Symbol::Nonterminal(nonterminal) if let Subject::Category(name) = table.subjects[nonterminal as usize] => {
            Some(name.to_owned())
        }
        Symbol::Nonterminal(_) => None,
    });
    IndexSet::<String>::from_iter(names).into_iter().collect()
}

fn correction(table: &Table, lexer: &Lexer<'_>) -> Option<String> {
    let latest = lexer.tokens.iter().rev().take(LATEST_NOTICE);
    latest.filter(|token| token.terminal == Terminal::Identifier).find_map(|token| {
        let name = lexer.text(*token);
        let similar = table.grammar.words.iter().filter_map(|word| Some((misspelling(name, word)?, word)));
        similar.min().map(|(_, word)| format!("did you mean `{word}` for `{name}`?"))
    })
}
