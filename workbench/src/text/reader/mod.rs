//! The reader of any syntax that is derived: from S-expressions to phrases, led by the grammar.

mod data;
mod mismatch;
mod rivals;

use super::{
    input::{Input, SyntaxError},
    lexical::check_range,
    scanner::{Dialect, Scanner, too_deep},
    written,
};
use data::{Datum, Shape};
use denota_domain::{
    Span, Syntax,
    grammar::{Category, CategoryKey, Grouping, Production, Sort, Tree},
    with_stack,
};
use rivals::Rivals;
use std::collections::HashMap;

/// Reads a text as a `T`: one phrase, or any number of them if `T` is a sequence.
///
/// If any of its categories is `#[written(…)]`, the text is read by those templates, and one with two readings
/// is an error. Otherwise it is an S-expression: lists are in `( )` or `[ ]`, and comments are `; …`, `#| … |#`
/// and `#;datum`. If that has two readings, the first is taken, with a warning in the [`Report`](crate::Report), or
/// outside a run on standard error. Either way, brackets nest at most 10,000 deep, and keywords are not identifiers.
///
/// ```
/// use denota_domain::prelude::*;
///
/// #[derive(Debug, Syntax)]
/// enum Exp {
///     Number(Int),
///     IfZero(Phrase<Exp>, Phrase<Exp>, Phrase<Exp>),
/// }
///
/// let read = denota_workbench::read::<Phrase<Exp>>;
/// assert_eq!(read("(if-zero 0\n  1 2) ; one".into())?.to_string(), "(if-zero 0 1 2)");
/// assert_eq!(read("(if-zero 0 1)".into()).unwrap_err().message, "expected (if-zero Exp Exp Exp), and found 2 operands");
/// # Ok::<(), denota_workbench::SyntaxError>(())
/// ```
pub fn read<T: Syntax>(input: Input<'_>) -> Result<T, SyntaxError> {
    T::from_tree(&tree(T::SORT, input)?)
        .ok_or_else(|| SyntaxError::new(None, "the language's `from_tree` refuses a tree of its own sort"))
}

/// As [`read`], with the type forgotten.
pub fn tree(sort: Sort, input: Input<'_>) -> Result<Tree, SyntaxError> {
    if let Some(tree) = written::tree(sort, input) {
        return tree;
    }
    let (reader, data) = (Reader::new(sort), Scanner::<Datum>::all(input)?);
    let tree = match (sort, &data[..]) {
        (Sort::Sequence(item), _) => reader.sequence(*item, &data),
        (sort, [only]) => reader.tree(sort, only),
        (sort, []) => {
            let end = input.span(input.text().len()..input.text().len());
            Err(SyntaxError::new(end, format!("expected {}, and found nothing", mismatch::wanted(sort))).unfinished())
        }
        (sort, [_, second, ..]) => {
            Err(SyntaxError::new(second.span, format!("a program is just one {sort}, and this is a second")))
        }
    };
    tree.inspect(|tree| reader.rivals.warn_of_any(tree))
}

/// A way to write a phrase of some category.
struct Alternative {
    production: &'static Production,
    /// The productions that wrap a phrase of `production` to make a phrase of the wanted category, innermost first.
    through: Vec<&'static Production>,
}

struct Reader {
    alternatives: HashMap<CategoryKey, Vec<Alternative>>,
    keywords: Vec<&'static str>,
    /// The keywords that are phrases by themselves.
    lone_keywords: Vec<&'static str>,
    rivals: Rivals,
}

/// The ways to write a phrase of `category`, which `through` wraps. `seen` has the categories around it.
fn alternatives(
    category: &'static Category,
    through: &[&'static Production],
    seen: &mut Vec<CategoryKey>,
) -> Vec<Alternative> {
    if seen.contains(&category.key) {
        return Vec::new();
    }
    seen.push(category.key);
    let expand = |production: &'static Production| match production.transparent() {
        Some(only) if let Some(inner) = only.category() => {
            alternatives(inner, &[&[production], through].concat(), seen)
        }
        _ => vec![Alternative { production, through: through.to_vec() }],
    };
    let found = category.productions.iter().flat_map(expand).collect();
    seen.pop();
    found
}

/// Whether a production that is written as a list takes this many operands.
fn takes(production: &Production, operands: usize) -> bool {
    match production.transparent() {
        Some(Sort::Tuple(items)) => operands == items.len(),
        _ if production.rest().is_some() => operands + 1 >= production.fields.len(),
        _ if production.grouping.is_some() => operands >= 2,
        _ => operands == production.fields.len(),
    }
}

fn is_list(production: &Production) -> bool {
    !production.fields.is_empty() && matches!(production.transparent(), None | Some(Sort::Tuple(_)))
}

fn is_of(atom: &Tree, sort: Sort) -> bool {
    matches!(
        (atom, sort),
        (Tree::Integer(_), Sort::Integer(_))
            | (Tree::Boolean(_), Sort::Boolean)
            | (Tree::Identifier(_), Sort::Identifier)
            | (Tree::Text(_), Sort::Text)
    )
}

impl Reader {
    fn new(start: Sort) -> Self {
        let categories = start.categories();
        let productions = categories.iter().flat_map(|category| category.productions);
        Self {
            rivals: Rivals::default(),
            lone_keywords: productions
                .clone()
                .filter(|production| production.fields.is_empty())
                .filter_map(|production| production.keyword)
                .collect(),
            keywords: productions.filter_map(|production| production.keyword).collect(),
            alternatives: categories.iter().map(|each| (each.key, alternatives(each, &[], &mut Vec::new()))).collect(),
        }
    }

    fn keyword(&self, datum: &Datum) -> Option<&'static str> {
        datum.word().filter(|word| self.keywords.contains(word))
    }

    fn tree(&self, sort: Sort, datum: &Datum) -> Result<Tree, SyntaxError> {
        match (sort, &datum.shape) {
            _ if let Some(category) = sort.category() => {
                self.rivals.remembered(datum, category.key, || with_stack(|| self.phrase(category, datum)))
            }
            (Sort::Sequence(item), Shape::List(items)) => self.sequence(*item, items),
            (Sort::Tuple(sorts), Shape::List(items)) if sorts.len() == items.len() => {
                self.trees(sorts, items).map(Tree::List)
            }
            (Sort::Optional(item), Shape::List(items)) if items.len() <= 1 => self.sequence(*item, items),
            (Sort::Integer(Some(range)), Shape::Atom(atom @ Tree::Integer(number))) => {
                check_range(number, range, datum.span).map(|()| atom.clone())
            }
            (_, Shape::Atom(atom)) if is_of(atom, sort) && self.keyword(datum).is_none() => Ok(atom.clone()),
            _ => Err(self.unexpected(mismatch::wanted(sort), datum)),
        }
    }

    fn trees(&self, sorts: &[Sort], data: &[Datum]) -> Result<Vec<Tree>, SyntaxError> {
        sorts.iter().zip(data).map(|(sort, datum)| self.tree(*sort, datum)).collect()
    }

    fn sequence(&self, item: Sort, data: &[Datum]) -> Result<Tree, SyntaxError> {
        data.iter().map(|datum| self.tree(item, datum)).collect::<Result<_, _>>().map(Tree::List)
    }

    fn phrase(&self, category: &Category, datum: &Datum) -> Result<Tree, SyntaxError> {
        let (alternatives, items) = (&self.alternatives[&category.key], datum.items().unwrap_or_default());
        // A keyword that is a phrase by itself may head a list that has no keyword: (succ 1).
        let is_form =
            |word| alternatives.iter().any(|each| each.production.keyword == Some(word) && is_list(each.production));
        let keyword = items.first().and_then(Datum::word).filter(|word| is_form(word));
        let operands = &items[usize::from(keyword.is_some())..];
        let fits = |production: &Production| match &datum.shape {
            Shape::List(_) => is_list(production) && production.keyword == keyword && takes(production, operands.len()),
            Shape::Atom(_) if let Some(word) = self.keyword(datum) => {
                production.keyword == Some(word) && production.fields.is_empty()
            }
            Shape::Atom(atom) => production.transparent().is_some_and(|sort| is_of(atom, sort)),
        };
        // A form with just these operands comes before a form that takes any number.
        let is_inexact =
            |production: &Production| production.rest().is_some() || production.fields.len() != operands.len();
        let fitting = alternatives.iter().filter(|alternative| fits(alternative.production));
        let Some(chosen) = fitting.min_by_key(|each| is_inexact(each.production)) else {
            return Err(self.no_alternative(category, datum, keyword));
        };
        let is_rival = |other: &&Alternative| match other.production {
            _ if std::ptr::eq(*other, chosen) => false,
            // Where a keyword is a phrase too, a list that has no keyword may begin with it.
            production
                if production.keyword.is_none() && keyword.is_some_and(|word| self.lone_keywords.contains(&word)) =>
            {
                is_list(production) && takes(production, items.len())
            }
            production => fits(production) && is_inexact(production) == is_inexact(chosen.production),
        };
        let rivals: Vec<_> = alternatives.iter().filter(is_rival).collect();
        let reading =
            if rivals.is_empty() { self.alternative(chosen, datum) } else { self.among(chosen, &rivals, datum) };
        reading.map_err(|error| {
            // A misspelt keyword makes a form look like a list that has none, such as an application.
            let is_misspelt = keyword.is_none() && items.first().is_some_and(|head| self.keyword(head).is_none());
            let correction = if is_misspelt { self.correction(category, datum) } else { None };
            correction.into_iter().fold(error, SyntaxError::help)
        })
    }

    fn alternative(
        &self,
        Alternative { production, through }: &Alternative,
        datum: &Datum,
    ) -> Result<Tree, SyntaxError> {
        let operands = datum.items().map_or(&[][..], |items| &items[usize::from(production.keyword.is_some())..]);
        let inner = self.form(production, datum, operands)?;
        Ok(through.iter().fold(inner, |inner, outer| Tree::form(outer, vec![inner], Some(datum.span))))
    }

    fn form(&self, production: &'static Production, datum: &Datum, operands: &[Datum]) -> Result<Tree, SyntaxError> {
        let fields = match (production.transparent(), production.grouping, production.rest()) {
            (Some(sort), ..) => vec![self.tree(sort, datum)?],
            (_, Some(grouping), _) => return self.grouped(production, grouping, operands, datum.span),
            (_, _, Some(item)) => {
                let (first, rest) = operands.split_at(production.fields.len() - 1);
                [self.trees(production.fields, first)?, vec![self.sequence(item, rest)?]].concat()
            }
            _ => self.trees(production.fields, operands)?,
        };
        Ok(Tree::form(production, fields, Some(datum.span)))
    }

    /// Two or more operands, as nested forms that each have the place of the whole.
    fn grouped(
        &self,
        production: &'static Production,
        grouping: Grouping,
        operands: &[Datum],
        span: Span,
    ) -> Result<Tree, SyntaxError> {
        if let Some(excess) = operands.get(Datum::DEEPEST + 1) {
            return Err(too_deep(excess.span, Datum::DEEPEST));
        }
        let seconds = if grouping == Grouping::Left { 1 } else { operands.len() - 1 };
        let read = |(position, operand)| self.tree(production.fields[usize::from(position >= seconds)], operand);
        let trees = operands.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>()?.into_iter();
        let form = |left, right| Tree::form(production, vec![left, right], Some(span));
        let whole = match grouping {
            Grouping::Left => trees.reduce(form),
            _ => trees.rev().reduce(|right, left| form(left, right)),
        };
        Ok(whole.expect("the production takes at least two operands"))
    }
}
