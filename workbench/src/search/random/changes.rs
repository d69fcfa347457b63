//! Small changes to a program. They go by its grammar and its binders, and know nothing of what it means.

use super::{
    Drawing,
    chance::{any_of, one_by_share, one_of},
    weights::{self, Change, Donor},
};
use crate::search::{
    corpus::Corpus,
    parts::{Piece, children, forms_in, path_to, pieces, replaced},
    rules::{Rule, is_same_category},
    signature::{Description, Role},
};
use denota_domain::{
    grammar::{Production, Sort, Tree},
    internal::scoping::{VARIABLES, exports_of_field, names_bound_in_field},
};
use std::cmp::Reverse;

/// The fields in which a form such as `let` has its name, the name's value, and its body.
#[derive(Clone, Copy)]
struct Binding<'a> {
    rule: &'a Rule,
    name: usize,
    value: usize,
    body: usize,
}

fn is_a_pair_of(production: &Production, sort: Sort) -> bool {
    matches!(production.fields, [first, second] if is_same_category(*first, sort) && is_same_category(*second, sort))
}

impl<'a> Drawing<'a> {
    /// `program` with one random change. `None` if the change that was drawn does not apply.
    pub(super) fn change(&mut self, program: &Tree, corpus: &Corpus) -> Option<Tree> {
        let change = one_by_share(&mut self.random, &weights::CHANGES);
        let can_be_made = |rule: &Rule| match (change, rule.production.fields) {
            (Change::Name, _) => !rule.production.scopes().is_empty(),
            (Change::Follow, fields) => fields.first().is_some_and(|sort| is_a_pair_of(rule.production, *sort)),
            _ => true,
        };
        self.rules.rules.iter().find(|rule| can_be_made(rule))?;
        let all = pieces(program, self.rules.generator.sort);
        let (sort, tree) = *any_of(&mut self.random, &all, |(sort, tree)| match change {
            Change::Item => matches!(sort, Sort::Sequence(_)),
            Change::Atom => !matches!(tree, Tree::Form(_) | Tree::List(_)) && !sort.is_category(),
            Change::Follow => sort.productions().iter().any(|production| is_a_pair_of(production, *sort)),
            _ => sort.is_category(),
        })?;
        let path = path_to(program, tree);
        self.enter_path(program, &path);
        let new = match (change, tree, sort) {
            (Change::Replace, ..) => self.donated(sort, &all, corpus),
            (Change::Wrap, ..) => self.wrapped((sort, tree), &all, corpus)?,
            (Change::Follow, ..) => self.followed((sort, tree), &all, corpus)?,
            (Change::Name, ..) => self.with_a_name((sort, tree))?,
            (Change::Hoist, ..) => self.copy_of_piece(&pieces(tree, sort)[1..], sort)?,
            (Change::Item, Tree::List(items), Sort::Sequence(item)) => {
                let (mut items, position) = (items.clone(), self.random.usize(..=items.len()));
                items.insert(position, self.donated(*item, &all, corpus));
                Tree::List(items)
            }
            (_, Tree::Identifier(_), _) if !self.featured_names.is_empty() && self.random.bool() => {
                Tree::Identifier(self.random.choice(&self.featured_names)?.name)
            }
            _ => self.value(sort, Role::Uses, Description::default(), 0),
        };
        Some(replaced(program, &path, new))
    }

    /// Puts in scope what is in scope at the end of `path`.
    fn enter_path(&mut self, mut tree: &Tree, path: &[usize]) {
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
        self.enter(&names_bound_in_field(rule.production, fields, position));
        for (role, field) in rule.signature.roles.iter().zip(fields).take(position) {
            if matches!(role, Role::Binds(_) | Role::Defines) {
                self.enter(&exports_of_field(field, VARIABLES));
            }
        }
    }

    fn enter_definition(&mut self, item: &Tree) {
        let Tree::Form(form) = item else { return };
        let roles = self.rules.rule(form.production).map_or(&[][..], |rule| &rule.signature.roles);
        let defined = roles.iter().zip(&form.fields).filter(|(role, _)| matches!(role, Role::Defines));
        defined.for_each(|(_, name)| self.enter(&exports_of_field(name, VARIABLES)));
    }

    fn piece_of<'t>(&mut self, all: &[Piece<'t>], sort: Sort) -> Option<&'t Tree> {
        any_of(&mut self.random, all, |(other, _)| is_same_category(*other, sort)).map(|(_, tree)| *tree)
    }

    fn copy_of_piece(&mut self, all: &[Piece<'_>], sort: Sort) -> Option<Tree> {
        self.piece_of(all, sort).cloned()
    }

    /// A value of `sort`: drawn afresh, or taken from this program or from a program of the corpus.
    fn donated(&mut self, sort: Sort, of_program: &[Piece<'_>], corpus: &Corpus) -> Tree {
        let found = match one_by_share(&mut self.random, &weights::DONORS) {
            Donor::Fresh => None,
            Donor::Use => self.use_of_a_variable(sort),
            Donor::SameProgram => self.copy_of_piece(of_program, sort),
            Donor::PartOfCorpus => {
                let kept = corpus.donor(&mut self.random);
                self.copy_of_piece(&pieces(&kept, self.rules.generator.sort), sort)
            }
            Donor::Corpus => {
                let kept = corpus.donor(&mut self.random);
                let all = pieces(&kept, self.rules.generator.sort);
                let fitting = all.iter().filter(|(other, _)| is_same_category(*other, sort));
                fitting.min_by_key(|(_, tree)| Reverse(forms_in(tree))).map(|(_, tree)| (*tree).clone())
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
        let begins_with_a_phrase = |rule: &&Rule| matches!(rule.production.fields, [first, ..] if first.is_category());
        let rules = self.rules.of_category(self.rules.category(sort)?).map(|(_, rule)| rule);
        let rule = self.random.choice(rules.filter(begins_with_a_phrase).collect::<Vec<_>>())?;
        let variable = self.use_name(name, self.rules.category(rule.production.fields[0])?)?;
        let size = rule.least_size as isize - 1 + self.random.isize(0..2);
        Some(replaced(&self.form(rule, Description::default(), size), &[0], variable))
    }

    /// A fresh form of the same category, with `part` in the place of one of the form's parts, however deep.
    fn wrapped(&mut self, (sort, part): Piece<'_>, of_program: &[Piece<'_>], corpus: &Corpus) -> Option<Tree> {
        let category = self.rules.category(sort)?;
        // A call stands for all the initial procedures.
        let is_call = !self.featured_names.is_empty() && weights::WRAPPED_IN_A_CALL.happens(&mut self.random);
        let suits = |rule: &Rule| rule.category == category && rule.has_phrases();
        let rules = &self.rules.rules;
        let call = any_of(&mut self.random, rules, |rule| is_call && suits(rule) && rule.is_call());
        let rule = call.or_else(|| any_of(&mut self.random, rules, suits))?;
        let size = rule.least_size as isize - 1 + self.random.isize(0..3);
        let fresh = match rule.is_call() {
            true => self.call_of_featured_name(rule, size),
            false => self.form(rule, Description::default(), size),
        };
        let place = path_to(&fresh, self.piece_of(&pieces(&fresh, sort)[1..], sort)?);
        let mut form = replaced(&fresh, &place, part.clone());
        for (position, (sort, _)) in children(&fresh, sort).into_iter().enumerate() {
            if position != place[0] && sort.is_category() && !rule.is_call() && self.random.bool() {
                form = replaced(&form, &[position], self.donated(sort, of_program, corpus));
            }
        }
        Some(form)
    }

    /// `part` and then another phrase, in a form of two phrases such as `_; _`.
    fn followed(&mut self, (sort, part): Piece<'_>, of_program: &[Piece<'_>], corpus: &Corpus) -> Option<Tree> {
        let category = self.rules.category(sort)?;
        let suits = |rule: &Rule| rule.category == category && is_a_pair_of(rule.production, sort);
        let rule = any_of(&mut self.random, &self.rules.rules, suits)?;
        self.enter_field(rule, &[part.clone(), part.clone()], 1);
        let usage = self.random.bool().then(|| self.use_of_a_variable(sort)).flatten();
        Some(rule.form(vec![part.clone(), usage.unwrap_or_else(|| self.donated(sort, of_program, corpus))]))
    }

    /// The forms that are like `let x = e in b`, by their declarations.
    fn bindings(&self, category: usize) -> Vec<Binding<'a>> {
        let binding = |rule: &'a Rule| {
            let ([scope], fields) = (rule.production.scopes(), rule.production.fields) else { return None };
            let body = *scope.fields.last().filter(|body| self.rules.category(fields[**body]) == Some(category))?;
            let value = (0..fields.len()).find(|field| *field != body && fields[*field].is_category())?;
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
    fn repeated(&mut self, all: &[Piece<'_>], sort: Sort) -> Option<Tree> {
        let drawn = (0..weights::DRAWS_FOR_A_REPEAT).filter_map(|_| self.piece_of(all, sort));
        let is_repeated = |tree: &&Tree| all.iter().filter(|(_, other)| other.is_same(tree)).count() > 1;
        drawn.filter(is_repeated).max_by_key(|tree| forms_in(tree)).cloned()
    }

    /// `part` with one of its phrases bound to a name and so worked out once, which shows what is shared.
    pub(super) fn with_a_name(&mut self, (sort, part): Piece<'_>) -> Option<Tree> {
        let Binding { rule, name, value, body } = self.random.choice(self.bindings(self.rules.category(sort)?))?;
        let (inside, sort) = (pieces(part, sort), rule.production.fields[value]);
        let shared = self.repeated(&inside, sort).or_else(|| self.copy_of_piece(&inside, sort))?;
        let new = one_of(&mut self.random, &self.rules.variables);
        let variable = self.use_name(new, self.rules.category(sort)?)?;
        let Tree::Form(form) = self.form(rule, Description::default(), 0) else { return None };
        let mut fields = form.fields.clone();
        fields[body] = substituted(part, &shared, &variable);
        (fields[name], fields[value]) = (Tree::Identifier(new), shared);
        Some(rule.form(fields))
    }
}

/// `tree` with `new` in the place of each copy of `old`.
fn substituted(tree: &Tree, old: &Tree, new: &Tree) -> Tree {
    let all = |trees: &[Tree]| trees.iter().map(|tree| substituted(tree, old, new)).collect();
    match tree {
        _ if tree.is_same(old) => new.clone(),
        Tree::Form(form) => Tree::form(form.production, all(&form.fields), None),
        Tree::List(items) => Tree::List(all(items)),
        atom => atom.clone(),
    }
}
