//! Phrases as S-expressions, unless their grammar is written otherwise, and the shapes of productions as a grammar writes them.

use super::{Form, Production, Sort, Syntax, Tree, concrete::Concrete};
use crate::{
    heap::stack::with_stack,
    syntax::phrase::{Phrase, Phrases},
};
use std::{
    fmt::{self, Display, Formatter},
    rc::Rc,
};

/// `keyword item …`.
fn spaced(
    formatter: &mut Formatter<'_>,
    keyword: Option<&str>,
    items: impl IntoIterator<Item: Display>,
) -> fmt::Result {
    formatter.write_str(keyword.unwrap_or_default())?;
    items.into_iter().enumerate().try_for_each(|(position, item)| {
        let gap = if position > 0 || keyword.is_some() { " " } else { "" };
        with_stack(|| write!(formatter, "{gap}{item}"))
    })
}

fn list(formatter: &mut Formatter<'_>, keyword: Option<&str>, items: impl IntoIterator<Item: Display>) -> fmt::Result {
    formatter.write_str("(")?;
    spaced(formatter, keyword, items)?;
    formatter.write_str(")")
}

impl Production {
    fn write(&self, formatter: &mut Formatter<'_>, operands: impl IntoIterator<Item: Display>) -> fmt::Result {
        if self.fields.is_empty() || self.transparent().is_some() {
            spaced(formatter, self.keyword, operands)
        } else {
            list(formatter, self.keyword, operands)
        }
    }
}

fn written_grammar(form: &Form) -> Option<Rc<Concrete>> {
    Concrete::of(form.production.details?.owner)?.ok()
}

impl Display for Tree {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(formatter),
            Self::Boolean(truth) => formatter.write_str(if *truth { "#t" } else { "#f" }),
            Self::Identifier(name) => name.fmt(formatter),
            Self::Text(text) => {
                let text = text.replace('\\', r"\\").replace('"', "\\\"");
                write!(formatter, "\"{}\"", text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t"))
            }
            Self::List(items) => list(formatter, None, items),
            Self::Form(form) if let Some(grammar) = written_grammar(form) => {
                formatter.write_str(&grammar.print(self, 0, false))
            }
            Self::Form(form) => match form.production.rest().and(form.fields.split_last()) {
                Some((Self::List(rest), first)) => form.production.write(formatter, first.iter().chain(rest)),
                _ => form.production.write(formatter, &form.fields),
            },
        }
    }
}

impl<T: Syntax> Display for Phrase<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.to_tree().fmt(formatter)
    }
}

/// One phrase after another, as in a program.
impl<T: Syntax> Display for Phrases<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        spaced(formatter, None, self.iter())
    }
}

impl Display for Sort {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(_) => formatter.write_str("integer"),
            Self::Boolean => formatter.write_str("boolean"),
            Self::Identifier => formatter.write_str("identifier"),
            Self::Text => formatter.write_str("string"),
            Self::Category(category) => formatter.write_str(category().name),
            Self::Made(made) => formatter.write_str(made.category().name),
            Self::Sequence(item) => write!(formatter, "({item} …)"),
            Self::Tuple(items) => list(formatter, None, *items),
            Self::Optional(item) => write!(formatter, "({item}?)"),
        }
    }
}

/// Its shape: `(let identifier Exp Exp)`.
impl Display for Production {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut operands: Vec<_> = self.fields.iter().map(Sort::to_string).collect();
        if let Some(item) = self.rest() {
            operands.pop();
            operands.push(format!("{item} …"));
        }
        match self.grouping {
            Some(super::Grouping::Left) => operands.push("…".to_owned()),
            Some(super::Grouping::Right) => operands.insert(1.min(operands.len()), "…".to_owned()),
            None => {}
        }
        self.write(formatter, operands)
    }
}
