//! The names that are in scope at the place where a phrase is being drawn.

use super::Drawing;
use crate::search::signature::{Description, Role};
use denota_domain::{
    Ide,
    internal::scoping::{Name, VARIABLES},
};

/// How many names were in scope at some point, so that later ones can be taken out again.
#[derive(Clone, Copy)]
pub(super) struct ScopeSize {
    variables: usize,
    other_names: usize,
}

impl Drawing<'_> {
    pub(super) fn scope_size(&self) -> ScopeSize {
        ScopeSize { variables: self.scope.len(), other_names: self.other_names.len() }
    }

    /// Puts a variable in scope, as one that has not been used yet.
    pub(super) fn bind(&mut self, name: Ide, description: Description) {
        self.used.retain(|used| *used != name);
        self.scope.push((name, description));
    }

    /// Puts in scope names of whose values nothing is known.
    pub(super) fn enter(&mut self, names: &[Name]) {
        for &(space, name) in names {
            match space {
                VARIABLES => self.bind(name, Description::default()),
                _ => self.other_names.push((space, name)),
            }
        }
    }

    /// Takes out the names that have come in since the scope had this size, and the phrases that may use them.
    pub(super) fn leave(&mut self, ScopeSize { variables, other_names }: ScopeSize) {
        self.scope.truncate(variables);
        self.other_names.truncate(other_names);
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
