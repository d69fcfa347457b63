//! The patterns of `syntax-rules`.

use super::{
    Budget, Expanded, NODE,
    datum::{Datum, Key, Name, Syntax},
    rules::Specification,
    scopes::Scopes,
};
use crate::r5rs::procedures::same;
use denota_domain::prelude::*;
use foldhash::HashMap;

#[derive(Trace)]
pub(super) enum Pattern {
    /// A position among the matches.
    Variable(usize),
    Literal(Name),
    Constant(Syntax),
    Sequence(Shared<Sequence>),
}

/// `(before … repeated ... after … . tail)`, or a vector.
#[derive(Trace)]
pub(super) struct Sequence {
    is_vector: bool,
    before: Vec<Pattern>,
    /// With the first position of its variables, and the one after the last.
    repeated: Option<(Pattern, usize, usize)>,
    after: Vec<Pattern>,
    tail: Option<Pattern>,
}

/// The variables of a pattern.
#[derive(Default)]
pub(super) struct Variables {
    pub(super) positions: HashMap<Key, usize>,
    /// How many ellipses follow each.
    pub(super) depths: Vec<usize>,
}

/// What a variable has matched: a form, or under an ellipsis a match for each repetition.
#[derive(Clone)]
pub(super) enum Match {
    Nothing,
    One(Syntax),
    Many(Shared<Vec<Match>>),
}

impl Pattern {
    pub(super) fn new(
        form: &Syntax,
        specification: &Specification<'_>,
        variables: &mut Variables,
        budget: &mut Budget,
    ) -> Expanded<Self> {
        let refuse = |place: &Syntax, message: &str| Err(specification.used.error(place, message));
        budget.spend(NODE, form)?;
        let (items, tail) = match &**form {
            Datum::Name(_) if specification.is_ellipsis(form) => {
                return refuse(form, "an ellipsis follows a subpattern, and a list has at most one");
            }
            Datum::Name(name) if specification.is_literal(name) => return Ok(Self::Literal(name.clone())),
            Datum::Name(name) => {
                let position = variables.depths.len();
                variables.depths.push(0);
                // The report has no wildcard, but programs use `_` as one.
                if variables.positions.insert(name.key(), position).is_some() && name.symbol.name() != "_" {
                    return refuse(form, &format!("`{}` appears twice in this pattern", name.symbol));
                }
                return Ok(Self::Variable(position));
            }
            Datum::Atom(_) | Datum::String(_) => return Ok(Self::Constant(form.clone())),
            Datum::List(items, tail) => (items, tail.as_ref()),
            Datum::Vector(items) => (items, None),
        };
        let is_vector = matches!(**form, Datum::Vector(_));
        let mut sequence = Sequence { is_vector, before: Vec::new(), repeated: None, after: Vec::new(), tail: None };
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            let first = variables.depths.len();
            let pattern = with_stack(|| Self::new(item, specification, variables, budget))?;
            if sequence.repeated.is_some() {
                sequence.after.push(pattern);
            } else if items.next_if(|next| specification.is_ellipsis(next)).is_some() {
                budget.spend((variables.depths.len() - first) as u64, form)?;
                variables.depths[first..].iter_mut().for_each(|depth| *depth += 1);
                sequence.repeated = Some((pattern, first, variables.depths.len()));
            } else {
                sequence.before.push(pattern);
            }
        }
        sequence.tail =
            tail.map(|tail| with_stack(|| Self::new(tail, specification, variables, budget))).transpose()?;
        Ok(Self::Sequence(Shared::new(sequence)))
    }
}

pub(super) struct Matcher<'a> {
    pub(super) scopes: &'a Scopes,
    /// The depth of the scope in which the macro was defined.
    pub(super) depth: usize,
    pub(super) matches: Vec<Match>,
    pub(super) budget: &'a mut Budget,
}

impl Matcher<'_> {
    pub(super) fn matches(&mut self, pattern: &Pattern, form: &Syntax) -> Expanded<bool> {
        self.budget.spend(1, form)?;
        Ok(match (pattern, &**form) {
            (Pattern::Variable(position), _) => {
                self.matches[*position] = Match::One(form.clone());
                true
            }
            (Pattern::Literal(literal), Datum::Name(name)) => {
                self.scopes.resolve(name) == self.scopes.resolve_at(literal, self.depth)
            }
            (Pattern::Constant(constant), datum) => match (&**constant, datum) {
                (Datum::Atom(left), Datum::Atom(right)) => same(left, right),
                (Datum::String(left), Datum::String(right)) => left == right,
                _ => false,
            },
            (Pattern::Sequence(sequence), Datum::Vector(items)) if sequence.is_vector => {
                with_stack(|| self.sequence(sequence, (items, None), form))?
            }
            (Pattern::Sequence(sequence), _) if !sequence.is_vector => {
                with_stack(|| self.sequence(sequence, form.as_pairs(), form))?
            }
            _ => false,
        })
    }

    fn sequence(
        &mut self,
        sequence: &Sequence,
        (items, tail): (&[Syntax], Option<&Syntax>),
        form: &Syntax,
    ) -> Expanded<bool> {
        let Some(spare) = items.len().checked_sub(sequence.before.len() + sequence.after.len()) else {
            return Ok(false);
        };
        let (before, rest) = items.split_at(sequence.before.len());
        let (repeated, rest) = rest.split_at(if sequence.repeated.is_some() { spare } else { 0 });
        let (after, rest) = rest.split_at(sequence.after.len());
        if sequence.tail.is_none() && (tail.is_some() || !rest.is_empty()) {
            return Ok(false);
        }
        for (pattern, item) in sequence.before.iter().zip(before).chain(sequence.after.iter().zip(after)) {
            if !self.matches(pattern, item)? {
                return Ok(false);
            }
        }
        if let Some((pattern, first, end)) = &sequence.repeated {
            self.budget.spend(((end - first) * (repeated.len() + 1)) as u64, form)?;
            let mut columns = vec![Vec::new(); end - first];
            for item in repeated {
                if !self.matches(pattern, item)? {
                    return Ok(false);
                }
                columns.iter_mut().zip(&self.matches[*first..]).for_each(|(column, found)| column.push(found.clone()));
            }
            for (column, slot) in columns.into_iter().zip(&mut self.matches[*first..]) {
                *slot = Match::Many(Shared::new(column));
            }
        }
        let Some(pattern) = &sequence.tail else { return Ok(true) };
        self.budget.spend(rest.len() as u64, form)?;
        self.matches(pattern, &Syntax::list(rest.to_vec(), tail.cloned(), form.span()))
    }
}
