//! The core language as text that means the same when it is read again.

use super::{
    HIDDEN,
    core::{Core, Expansion, Form, Variable},
    datum::{Datum, Syntax},
    expressions::UNDEFINED,
};
use crate::reader::written_string;
use denota_domain::prelude::*;
use std::cell::Cell;

/// The keywords of the core language.
pub(super) const KEYWORDS: [&str; 6] = ["define", "if", "lambda", "quote", "set!", UNDEFINED];

/// A trace has room for fewer.
const PARTS_OF_AN_OUTLINE: usize = 40;
const WIDTH: usize = 100;
/// Indenting further would make the text grow with the square of the nesting.
const DEEPEST_INDENT: usize = 60;

enum Layout {
    Word(String),
    /// The items that stay on the first line when the group does not fit on one are `attached`.
    Group {
        open: &'static str,
        attached: usize,
        items: Shared<Vec<Layout>>,
        width: usize,
    },
}

impl Layout {
    fn group(open: &'static str, attached: usize, items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        let width = open.len() + items.iter().map(|item| item.width() + 1).sum::<usize>();
        Self::Group { open, attached, items: Shared::new(items), width }
    }

    fn width(&self) -> usize {
        match self {
            Self::Word(word) => word.chars().count(),
            Self::Group { width, .. } => *width,
        }
    }

    fn write(&self, column: usize, text: &mut String) {
        let (open, attached, items, width) = match self {
            Self::Word(word) => return *text += word,
            Self::Group { open, attached, items, width } => (open, attached, items, width),
        };
        *text += open;
        let indent = DEEPEST_INDENT.min(column + open.len() + usize::from(*attached > 1));
        let mut next = column + open.len();
        for (position, item) in items.iter().enumerate() {
            let fills = *attached == 0 && next + item.width() < WIDTH;
            if position > 0 && (position < *attached || column + width <= WIDTH || fills) {
                text.push(' ');
            } else if position > 0 {
                *text += &format!("\n{:indent$}", "");
                next = indent;
            }
            with_stack(|| item.write(next, text));
            next += item.width() + 1;
        }
        text.push(')');
    }
}

pub(super) fn text(expansion: &Expansion) -> String {
    let redefines = |form: &Core| matches!(**form, Form::Define(name, _) if KEYWORDS.contains(&name.name()));
    let printer =
        Printer { expansion, prefix: if expansion.forms.iter().any(redefines) { HIDDEN } else { "" }, room: None };
    let mut text = String::new();
    for form in &expansion.forms {
        printer.form(form).write(0, &mut text);
        text.push('\n');
    }
    text
}

/// The start of one form as it runs, with a definition as the assignment that it is.
pub(in crate::r5rs) fn outline(expansion: &Expansion, form: &Core) -> String {
    let mut text = String::new();
    Printer { expansion, prefix: "", room: Some(Cell::new(PARTS_OF_AN_OUTLINE)) }.form(form).write(0, &mut text);
    text.split('\n').map(str::trim_start).collect::<Vec<_>>().join(" ")
}

struct Printer<'a> {
    expansion: &'a Expansion,
    /// What comes before each keyword.
    prefix: &'static str,
    /// For an outline, how many more parts it may have.
    room: Option<Cell<usize>>,
}

impl Printer<'_> {
    fn variable(&self, variable: &Variable) -> Layout {
        Layout::Word(self.expansion.name(*variable).to_string())
    }

    fn special<'a>(&self, keyword: &str, first: Layout, rest: impl IntoIterator<Item = &'a Core>) -> Layout {
        let start = [Layout::Word(format!("{}{keyword}", self.prefix)), first];
        Layout::group("(", 2, start.into_iter().chain(self.parts(rest, |part| self.form(part))))
    }

    /// Those of `items` that there is room for.
    fn parts<T>(&self, items: impl IntoIterator<Item = T>, part: impl Fn(T) -> Layout) -> Vec<Layout> {
        let mut parts = Vec::new();
        for item in items {
            if self.room.as_ref().is_some_and(|room| room.replace(room.get().saturating_sub(1)) == 0) {
                parts.push(Layout::Word("…".to_owned()));
                break;
            }
            parts.push(part(item));
        }
        parts
    }

    fn form(&self, form: &Core) -> Layout {
        with_stack(|| match &**form {
            Form::Constant(constant) if matches!(**constant, Datum::Atom(_) | Datum::String(_)) => self.datum(constant),
            Form::Constant(constant) => self.special("quote", self.datum(constant), []),
            Form::Undefined => Layout::Word(UNDEFINED.to_owned()),
            Form::Variable(variable) => self.variable(variable),
            Form::Call(operator, operands) => {
                let attached = if matches!(**operator, Form::Variable(_)) { 2 } else { 1 };
                Layout::group("(", attached, self.parts([operator].into_iter().chain(operands), |part| self.form(part)))
            }
            Form::Lambda { parameters, rest, body } => {
                let names = self.parts(parameters, |parameter| self.variable(parameter));
                self.special("lambda", list(names, rest.as_ref().map(|rest| self.variable(rest))), body)
            }
            Form::If(test, yes, no) => {
                self.special("if", self.parts([test], |test| self.form(test)).remove(0), [yes].into_iter().chain(no))
            }
            Form::Set(variable, value) => self.special("set!", self.variable(variable), [value]),
            Form::Define(name, value) => self.special(
                if self.room.is_some() { "set!" } else { "define" },
                Layout::Word(name.to_string()),
                [value],
            ),
        })
    }

    fn datum(&self, form: &Syntax) -> Layout {
        let all = |items: &[Syntax]| self.parts(items, |item| self.datum(item));
        with_stack(|| match &**form {
            Datum::Name(name) => Layout::Word(name.symbol.to_string()),
            Datum::Atom(value) => Layout::Word(value.to_string()),
            Datum::String(text) => Layout::Word(written_string(text.chars())),
            Datum::List(items, tail) => list(all(items), tail.as_ref().map(|tail| self.datum(tail))),
            Datum::Vector(items) => Layout::group("#(", 0, all(items)),
        })
    }
}

fn list(mut items: Vec<Layout>, tail: Option<Layout>) -> Layout {
    match tail {
        Some(tail) if items.is_empty() => return tail,
        Some(tail) => items.extend([Layout::Word(".".to_owned()), tail]),
        None => {}
    }
    Layout::group("(", 0, items)
}
