//! Small changes to a program. They go by its grammar and its binders, and know nothing of what it means.

use super::{
    Drawing,
    chance::{one_by_share, one_of},
    weights::{self, Change, Donor},
};
use crate::search::{
    corpus::Corpus,
    parts::{Part, children, parts, replaced},
    rules::Rule,
    signature::{Description, Role},
};
use denota_domain::{
    Ide,
    grammar::{Sort, Tree},
    internal::{VARIABLES, offered_names},
};

/// Where a binding form has its name, the value of that, and its body.
#[derive(Clone, Copy)]
struct Binding<'a> {
    rule: &'a Rule,
    name: usize,
    value: usize,
    body: usize,
}

/// The names directly in a field.
fn names(field: &Tree) -> Vec<(&'static str, Ide)> {
    offered_names(field, VARIABLES)
}

impl<'a> Drawing<'a> {
    /// `None` if the change that was drawn does not apply.
    pub(super) fn change(&mut self, program: &Tree, corpus: &Corpus) -> Option<Tree> {
        let (all, change) =
            (parts(program, self.rules.generator.sort), one_by_share(&mut self.random, &weights::CHANGES));
        let suits = |part: &&Part<'_>| match change {
            Change::Item => matches!(part.sort, Sort::Sequence(_)),
            Change::Atom => {
                !matches!(part.tree, Tree::Form(_) | Tree::List(_)) && !matches!(part.sort, Sort::Category(_))
            }
            _ => matches!(part.sort, Sort::Category(_)),
        };
        let part = self.random.choice(all.iter().filter(suits).collect::<Vec<_>>())?;
        self.go_to(program, &part.path);
        let new = match (change, part.tree, part.sort) {
            (Change::Replace, ..) => self.donated(part.sort, &all, corpus),
            (Change::Wrap, ..) => self.wrapped(part, &all, corpus)?,
            (Change::Name, ..) => self.with_a_name(part)?,
            (Change::Hoist, ..) => self.part_of(&parts(part.tree, part.sort)[1..], part.sort)?,
            (Change::Item, Tree::List(items), Sort::Sequence(item)) => {
                let (mut items, position) = (items.clone(), self.random.usize(..=items.len()));
                items.insert(position, self.donated(*item, &all, corpus));
                Tree::List(items)
            }
            (_, Tree::Identifier(_), _) if !self.own_names.is_empty() && self.random.bool() => {
                Tree::Identifier(self.random.choice(&self.own_names)?.name)
            }
            _ => self.value(part.sort, Role::Uses, Description::default(), 0),
        };
        Some(replaced(program, &part.path, new))
    }

    /// Puts in scope what is in scope at the end of `path`.
    fn go_to(&mut self, mut tree: &Tree, path: &[usize]) {
        (self.scope, self.other_names, self.used, self.earlier) = Default::default();
        for &position in path {
            tree = match tree {
                Tree::Form(form) => {
                    self.rules
                        .rule(form.production)
                        .into_iter()
                        .for_each(|rule| self.enter_field(rule, &form.fields, position));
                    &form.fields[position]
                }
                Tree::List(items) => {
                    items[..position].iter().for_each(|earlier| self.enter_definition(earlier));
                    &items[position]
                }
                _ => return,
            };
        }
    }

    fn enter_field(&mut self, rule: &Rule, fields: &[Tree], position: usize) {
        for scope in rule.production.scopes().iter().filter(|scope| scope.fields.contains(&position)) {
            self.enter(&offered_names(&fields[scope.binder], rule.production.space(scope.binder)));
        }
        for (role, field) in rule.signature.roles.iter().zip(fields).take(position) {
            if matches!(role, Role::Binds(_) | Role::Defines) {
                self.enter(&names(field));
            }
        }
    }

    fn enter_definition(&mut self, item: &Tree) {
        let Tree::Form(form) = item else { return };
        let roles = self.rules.rule(form.production).map_or(&[][..], |rule| &rule.signature.roles);
        let defined = roles.iter().zip(&form.fields).filter(|(role, _)| matches!(role, Role::Defines));
        defined.for_each(|(_, name)| self.enter(&names(name)));
    }

    fn part_of(&mut self, all: &[Part<'_>], sort: Sort) -> Option<Tree> {
        let category = self.rules.category(sort)?;
        let fitting = all.iter().filter(|part| self.rules.category(part.sort) == Some(category));
        self.random.choice(fitting.collect::<Vec<_>>()).map(|part| part.tree.clone())
    }

    /// A value of `sort`: a fresh one, one from this program, or one from another that was kept.
    fn donated(&mut self, sort: Sort, own: &[Part<'_>], corpus: &Corpus) -> Tree {
        let found = match one_by_share(&mut self.random, &weights::DONORS) {
            Donor::Fresh => None,
            Donor::Use => self.use_of_a_variable(sort),
            Donor::Own => self.part_of(own, sort),
            donor => {
                let kept = corpus.choose(&mut self.random);
                let all = parts(&kept, self.rules.generator.sort);
                let outermost = all.iter().position(|part| self.rules.category(part.sort) == self.rules.category(sort));
                self.part_of(
                    &all[..outermost.filter(|_| matches!(donor, Donor::Kept)).map_or(all.len(), |own| own + 1)],
                    sort,
                )
            }
        };
        found.unwrap_or_else(|| {
            let size = one_of(&mut self.random, &weights::FRESH_SIZES);
            self.value(sort, Role::Result, Description::default(), size)
        })
    }

    /// A small form whose first part is a variable in scope.
    fn use_of_a_variable(&mut self, sort: Sort) -> Option<Tree> {
        let name = self.random.choice(&self.scope)?.0;
        let begins_with_a_phrase = |rule: &&Rule| matches!(rule.production.fields, [Sort::Category(_), ..]);
        let rules = self.rules.of_category(self.rules.category(sort)?).map(|(_, rule)| rule);
        let rule = self.random.choice(rules.filter(begins_with_a_phrase).collect::<Vec<_>>())?;
        let variable = self.use_name(name, self.rules.category(rule.production.fields[0])?)?;
        let size = rule.least_size as isize - 1 + self.random.isize(0..2);
        Some(replaced(&self.form(rule, Description::default(), size), &[0], variable))
    }

    /// A fresh form of the same category, with `part` in the place of one of its own parts, however deep.
    fn wrapped(&mut self, part: &Part<'_>, own: &[Part<'_>], corpus: &Corpus) -> Option<Tree> {
        let category = self.rules.category(part.sort)?;
        let rules = self.rules.of_category(category).map(|(_, rule)| rule).filter(|rule| rule.has_phrases());
        let rule = self.random.choice(rules.collect::<Vec<_>>())?;
        let size = rule.least_size as isize - 1 + self.random.isize(0..3);
        let mut form = match rule.is_call() {
            true => self.call_of_own_name(rule, size),
            false => self.form(rule, Description::default(), size),
        };
        let places: Vec<_> =
            parts(&form, part.sort).into_iter().skip(1).map(|inner| (inner.path, inner.sort)).collect();
        let fitting = places.iter().filter(|(_, sort)| self.rules.category(*sort) == Some(category));
        let (place, _) = self.random.choice(fitting.collect::<Vec<_>>())?;
        for (position, (sort, _)) in children(&form.clone(), part.sort).into_iter().enumerate() {
            if position != place[0] && matches!(sort, Sort::Category(_)) && !rule.is_call() && self.random.bool() {
                form = replaced(&form, &[position], self.donated(sort, own, corpus));
            }
        }
        Some(replaced(&form, place, part.tree.clone()))
    }

    /// The forms that are like `let x = e in b`, by their declarations.
    fn bindings(&self, category: usize) -> Vec<Binding<'a>> {
        let binding = |rule: &'a Rule| {
            let ([scope], fields) = (rule.production.scopes(), rule.production.fields) else { return None };
            let body = *scope.fields.last().filter(|body| self.rules.category(fields[**body]) == Some(category))?;
            let value = (0..fields.len()).find(|own| *own != body && matches!(fields[*own], Sort::Category(_)))?;
            matches!(fields[scope.binder], Sort::Identifier).then_some(Binding {
                rule,
                name: scope.binder,
                value,
                body,
            })
        };
        self.rules.of_category(category).filter_map(|(_, rule)| binding(rule)).collect()
    }

    /// The largest phrase that is there twice, of a few that are drawn.
    fn repeated(&mut self, all: &[Part<'_>], sort: Sort) -> Option<Tree> {
        let drawn: Vec<_> = (0..weights::DRAWS_FOR_A_REPEAT).filter_map(|_| self.part_of(all, sort)).collect();
        let is_repeated = |tree: &Tree| all.iter().filter(|part| part.tree.is_same(tree)).count() > 1;
        drawn.into_iter().filter(is_repeated).max_by_key(|tree| parts(tree, sort).len())
    }

    /// `part` with a phrase in it worked out once, which shows what is shared.
    pub(super) fn with_a_name(&mut self, part: &Part<'_>) -> Option<Tree> {
        let Binding { rule, name, value, body } = self.random.choice(self.bindings(self.rules.category(part.sort)?))?;
        let (inside, sort) = (parts(part.tree, part.sort), rule.production.fields[value]);
        let shared = self.repeated(&inside, sort).or_else(|| self.part_of(&inside, sort))?;
        let new = one_of(&mut self.random, &self.rules.variables);
        let variable = self.use_name(new, self.rules.category(sort)?)?;
        let copies = inside.iter().filter(|inner| inner.tree.is_same(&shared));
        let Tree::Form(form) = self.form(rule, Description::default(), 0) else { return None };
        let mut fields = form.fields.clone();
        fields[body] = copies.fold(part.tree.clone(), |whole, copy| replaced(&whole, &copy.path, variable.clone()));
        (fields[name], fields[value]) = (Tree::Identifier(new), shared);
        Some(rule.form(fields))
    }
}
