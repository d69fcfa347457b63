//! Forms whose syntax declares their binders. Those fields are drawn first, wherever they stand.

use super::Drawing;
use crate::search::{
    rules::{Rule, has_phrases},
    signature::{Description, Role},
};
use denota_domain::{
    Ide,
    grammar::Tree,
    internal::{VARIABLES, offered_names},
};

/// How many variables were in scope at some point, and how many other names.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize, usize);

impl Drawing<'_> {
    /// What it `declares` stays in scope, until the form around it says otherwise.
    pub(super) fn declared_form(&mut self, rule: &Rule, wanted: Description, size: isize) -> Tree {
        let (production, outside) = (rule.production, self.mark());
        let mut sizes = self.shares(size, rule.fields().filter(|(sort, _)| has_phrases(*sort)).count());
        let mut order: Vec<_> = (0..production.fields.len()).collect();
        order.sort_by_key(|position| !production.has_binders(*position));
        let (mut fields, mut offered) = (vec![Tree::List(Vec::new()); order.len()], vec![Vec::new(); order.len()]);
        for position in order {
            for scope in production.scopes().iter().filter(|scope| scope.fields.contains(&position)) {
                self.enter(&offered[scope.binder]);
            }
            let size = if has_phrases(production.fields[position]) { sizes.pop().unwrap_or(0) } else { 0 };
            fields[position] = self.field(rule, position, wanted, size);
            if production.has_binders(position) {
                offered[position] = offered_names(&fields[position], production.space(position));
            }
            self.leave(outside);
        }
        for position in production.details.map_or(&[][..], |details| details.declares) {
            self.enter(&offered[*position]);
        }
        rule.form(fields)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.scope.len(), self.other_names.len())
    }

    pub(super) fn enter(&mut self, names: &[(&'static str, Ide)]) {
        for &(space, name) in names {
            match space {
                VARIABLES => self.bind([(name, Description::default())]),
                _ => self.other_names.push((space, name)),
            }
        }
    }

    pub(super) fn leave(&mut self, Mark(variables, others): Mark) {
        self.scope.truncate(variables);
        self.other_names.truncate(others);
        self.earlier.retain(|earlier| earlier.scope_length <= variables);
    }

    /// A name in scope that an identifier in this role could use.
    pub(super) fn name_in_scope(&mut self, role: Role) -> Option<Ide> {
        let Role::Names(wanted) = role else {
            return self.random.choice(&self.scope).filter(|_| matches!(role, Role::Uses)).map(|(name, _)| *name);
        };
        let names: Vec<_> = self.other_names.iter().filter(|(space, _)| *space == wanted).collect();
        self.random.choice(names).map(|(_, name)| *name)
    }
}
