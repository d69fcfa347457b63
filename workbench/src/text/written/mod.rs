//! The reader of a syntax that is `#[written(…)]`.
//!
//! `rules` makes a context-free grammar of the declarations, with precedence built in, and `table` works out
//! what follows from it. `lexer` gives tokens, `chart` finds every way to read them, and `trees` builds the
//! phrase, or finds that there are two. `mismatch` and `ambiguity` say what went wrong.

mod ambiguity;
mod chart;
mod lexer;
mod mismatch;
mod rules;
mod table;
mod trees;

use super::input::{Input, SyntaxError};
use chart::{Chart, Halt};
use denota_domain::grammar::{Sort, Tree, concrete::Concrete};
use lexer::Lexer;
use std::{cell::RefCell, collections::HashMap, rc::Rc};
use table::Table;
use trees::Trees;

/// The address of a grammar, which is never freed, and how many sequences are around its first category.
type TableKey = (usize, usize);

thread_local! {
    static TABLES: RefCell<HashMap<TableKey, Result<Rc<Table>, String>>> = RefCell::default();
}

/// The tree of a text, or `None` if `sort` is all S-expressions.
pub(crate) fn tree(sort: Sort, input: Input<'_>) -> Option<Result<Tree, SyntaxError>> {
    let table = table(sort)?.map_err(|fault| SyntaxError::new(None, fault));
    Some(table.and_then(|table| parse(&table, input)))
}

/// What is wrong with the declarations of `sort`, if anything is.
pub(crate) fn fault(sort: Sort) -> Option<String> {
    table(sort)?.err()
}

fn table(sort: Sort) -> Option<Result<Rc<Table>, String>> {
    let inner = |sort: &Sort| if let Sort::Sequence(item) = sort { Some(**item) } else { None };
    let sequences = std::iter::successors(inner(&sort), inner).count();
    let table = Concrete::of(sort)?.and_then(|grammar| {
        let (key, work) = ((Rc::as_ptr(&grammar).addr(), sequences), || Table::new(grammar, sequences).map(Rc::new));
        TABLES.with_borrow_mut(|known| known.entry(key).or_insert_with(work).clone())
    });
    Some(table.map_err(|fault| format!("the language's grammar is faulty: {fault}")))
}

fn parse(table: &Table, input: Input<'_>) -> Result<Tree, SyntaxError> {
    let (mut lexer, mut chart) = (Lexer::new(&table.vocabulary, input), Chart::new(table));
    loop {
        let token = lexer.next()?;
        let halt = match chart.take(token.terminal) {
            Ok(None) => continue,
            Ok(Some(whole)) => return Trees::new(&chart, &lexer).of(whole),
            Err(halt) => halt,
        };
        let span = input.span(token.bytes());
        return Err(match halt {
            Halt::Unexpected => mismatch::unexpected(&chart, &lexer),
            Halt::TooDeep => SyntaxError::new(span, "expected no more than 10,000 levels of nesting"),
            Halt::TooMuchWork => Trees::new(&chart, &lexer).any_ambiguity().unwrap_or_else(|| {
                SyntaxError::new(span, "the grammar leaves too many ways to read the text up to here")
                    .help("put brackets around parts of it, or give its forms levels")
            }),
        });
    }
}
