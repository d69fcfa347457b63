//! The templates of `syntax-rules`.

use super::{
    Budget, Expanded, NODE,
    datum::{Datum, Key, Name, Syntax},
    pattern::{Match, Variables},
    rules::Specification,
};
use denota_domain::prelude::*;
use denota_workbench::SyntaxError;
use foldhash::HashMap;

#[derive(Trace)]
pub(super) struct Template {
    whole: Part,
    /// The identifiers that are not pattern variables.
    inserted: Vec<Name>,
    /// How many matches the pattern and the repetitions need.
    positions: usize,
}

#[derive(Trace)]
enum Part {
    Variable(usize),
    Inserted(usize),
    Constant(Syntax),
    Sequence(Shared<Sequence>),
}

#[derive(Trace)]
struct Sequence {
    is_vector: bool,
    /// Each with a repetition for each ellipsis after it, outermost first.
    items: Vec<(Part, Vec<Repetition>)>,
    tail: Option<Part>,
}

/// For each variable that an ellipsis runs through: the position of its matches, and of the current one.
type Repetition = Vec<(usize, usize)>;

struct Reader<'a> {
    specification: &'a Specification<'a>,
    variables: Variables,
    inserted: HashMap<Key, usize>,
    template: Template,
    /// Those around the current part.
    repetitions: Vec<Repetition>,
    budget: &'a mut Budget,
}

impl Template {
    pub(super) fn new(
        form: &Syntax,
        specification: &Specification<'_>,
        variables: Variables,
        budget: &mut Budget,
    ) -> Expanded<Self> {
        let template = Self { whole: Part::Variable(0), inserted: Vec::new(), positions: variables.depths.len() };
        let mut reader = Reader {
            specification,
            variables,
            inserted: HashMap::default(),
            template,
            repetitions: Vec::new(),
            budget,
        };
        let whole = reader.part(form, true)?;
        Ok(Self { whole, ..reader.template })
    }

    pub(super) fn blank_matches(&self) -> Vec<Match> {
        vec![Match::Nothing; self.positions]
    }

    /// The expansion of `form`. What the template adds is placed at `form`, so that errors point there.
    pub(super) fn fill(
        &self,
        matches: Vec<Match>,
        form: &Syntax,
        depth: usize,
        budget: &mut Budget,
    ) -> Expanded<Syntax> {
        budget.spend(2 * NODE * self.inserted.len() as u64, form)?;
        let renamed = self.inserted.iter().map(|name| Syntax::new(Datum::Name(name.renamed(depth)), form.span(), None));
        Filler { matches, renamed: renamed.collect(), form, budget }.part(&self.whole)
    }
}

impl Reader<'_> {
    /// Within `(... form)`, ellipses are not `active`.
    fn part(&mut self, form: &Syntax, active: bool) -> Expanded<Part> {
        let specification = self.specification;
        let is_ellipsis = |form: &Syntax| active && specification.is_ellipsis(form);
        let refuse = |place: &Syntax, message: &str| Err(specification.used.error(place, message));
        self.budget.spend(NODE, form)?;
        let (forms, tail) = match &**form {
            Datum::Name(_) if is_ellipsis(form) => return refuse(form, "an ellipsis follows a subtemplate"),
            Datum::Name(name) => return self.name(name, form),
            Datum::Atom(_) | Datum::String(_) => return Ok(Part::Constant(form.clone())),
            Datum::List(forms, None)
                if let [marker, escaped] = &forms[..]
                    && is_ellipsis(marker) =>
            {
                return self.part(escaped, false);
            }
            Datum::List(forms, tail) => (forms, tail.as_ref()),
            Datum::Vector(forms) => (forms, None),
        };
        let (mut items, mut forms, outside) = (Vec::new(), forms.iter().peekable(), self.repetitions.len());
        while let Some(item) = forms.next() {
            while forms.next_if(|next| is_ellipsis(next)).is_some() {
                self.repetitions.push(Vec::new());
            }
            let (part, repetitions) = (with_stack(|| self.part(item, active))?, self.repetitions.split_off(outside));
            if repetitions.iter().any(Vec::is_empty) {
                return refuse(item, "more ellipses follow this than follow any of its variables in the pattern");
            }
            items.push((part, repetitions));
        }
        let tail = tail.map(|tail| with_stack(|| self.part(tail, active))).transpose()?;
        Ok(Part::Sequence(Shared::new(Sequence { is_vector: matches!(**form, Datum::Vector(_)), items, tail })))
    }

    fn name(&mut self, name: &Name, form: &Syntax) -> Expanded<Part> {
        let Some(mut position) = self.variables.positions.get(&name.key()).copied() else {
            return Ok(Part::Inserted(*self.inserted.entry(name.key()).or_insert_with(|| {
                self.template.inserted.push(name.clone());
                self.template.inserted.len() - 1
            })));
        };
        // Under more ellipses than in the pattern, a variable goes with the innermost ones.
        let Some(outermost) = self.repetitions.len().checked_sub(self.variables.depths[position]) else {
            let message = format!("fewer ellipses follow `{}` here than in the pattern", name.symbol);
            return Err(self.specification.used.error(form, message));
        };
        for repetition in &mut self.repetitions[outermost..] {
            self.budget.spend(1, form)?;
            repetition.push((position, self.template.positions));
            position = self.template.positions;
            self.template.positions += 1;
        }
        Ok(Part::Variable(position))
    }
}

struct Filler<'a> {
    matches: Vec<Match>,
    renamed: Vec<Syntax>,
    form: &'a Syntax,
    budget: &'a mut Budget,
}

impl Filler<'_> {
    fn part(&mut self, part: &Part) -> Expanded<Syntax> {
        let span = self.form.span();
        self.budget.spend(if matches!(part, Part::Variable(_) | Part::Inserted(_)) { 1 } else { NODE }, self.form)?;
        let sequence = match part {
            Part::Variable(position) => match &self.matches[*position] {
                Match::One(form) => return Ok(form.clone()),
                _ => unreachable!("the reader gave the variable a repetition for each of its ellipses"),
            },
            Part::Inserted(position) => return Ok(self.renamed[*position].clone()),
            Part::Constant(constant) => {
                self.budget.spend(constant.size(), self.form)?;
                return Ok(Syntax::new((**constant).clone(), span, constant.value().cloned()));
            }
            Part::Sequence(sequence) => sequence,
        };
        let mut items = Vec::new();
        for (item, repetitions) in &sequence.items {
            self.repeat(item, repetitions, &mut items)?;
        }
        if sequence.is_vector {
            return Ok(Syntax::new(Datum::Vector(items), span, None));
        }
        let tail = sequence.tail.as_ref().map(|tail| with_stack(|| self.part(tail))).transpose()?;
        self.budget.spend(tail.as_ref().map_or(0, |tail| tail.items_before_dot().len() as u64), self.form)?;
        Ok(Syntax::list(items, tail, span))
    }

    fn repeat(&mut self, part: &Part, repetitions: &[Repetition], items: &mut Vec<Syntax>) -> Expanded<()> {
        let Some((repetition, inner)) = repetitions.split_first() else {
            return with_stack(|| self.part(part)).map(|item| items.push(item));
        };
        let columns = repetition.iter().filter_map(|(all, current)| match &self.matches[*all] {
            Match::Many(column) => Some((column.clone(), *current)),
            _ => None,
        });
        let columns: Vec<_> = columns.collect();
        let count = columns.first().map_or(0, |(column, _)| column.len());
        if columns.iter().any(|(column, _)| column.len() != count) {
            let message = "this use of a macro gives lists of different lengths to variables under one ellipsis";
            return Err(SyntaxError::new(self.form.span(), message));
        }
        self.budget.spend((columns.len() * count.max(1)) as u64, self.form)?;
        for index in 0..count {
            columns.iter().for_each(|(column, current)| self.matches[*current] = column[index].clone());
            with_stack(|| self.repeat(part, inner, items))?;
        }
        Ok(())
    }
}
