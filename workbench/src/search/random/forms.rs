//! Forms other than calls: their fields, and the names that these put in scope.

use super::{Drawing, weights};
use crate::search::{
    rules::{Rule, has_phrases},
    signature::{ANY, Description, Role},
};
use denota_domain::{
    Ide,
    grammar::{Sort, Tree},
    internal::scoping::{exports_of_form, names_bound_in_field},
};

impl Drawing<'_> {
    pub(super) fn form(&mut self, rule: &Rule, wanted: Description, size: isize) -> Tree {
        match rule.signature.roles.iter().any(|role| matches!(role, Role::Declares(_))) {
            true => self.form_by_declarations(rule, wanted, size),
            false => self.form_by_advice(rule, wanted, size),
        }
    }

    /// A form whose syntax declares its binders. The fields of binders are drawn first, wherever they stand.
    ///
    /// The names that the form exports stay in scope, until the form around it takes them out.
    fn form_by_declarations(&mut self, rule: &Rule, wanted: Description, size: isize) -> Tree {
        let (production, outside) = (rule.production, self.scope_size());
        let mut sizes = self.shares(size, rule.fields().filter(|(sort, _)| has_phrases(*sort)).count());
        // A field that has not been drawn yet is an empty list, which exports nothing.
        let mut fields = vec![Tree::List(Vec::new()); production.fields.len()];
        let mut order: Vec<_> = (0..fields.len()).collect();
        order.sort_by_key(|position| !production.has_binders(*position));
        for position in order {
            self.enter(&names_bound_in_field(production, &fields, position));
            let size = if has_phrases(production.fields[position]) { sizes.pop().unwrap_or(0) } else { 0 };
            fields[position] = self.field(rule, position, wanted, size);
            self.leave(outside);
        }
        self.enter(&exports_of_form(production, &fields));
        rule.form(fields)
    }

    /// A form whose fields are drawn from left to right, by the roles that the generator's advice gives them.
    ///
    /// What the form binds leaves the scope at its end. What the form only defines stays, for the forms after it.
    fn form_by_advice(&mut self, rule: &Rule, wanted: Description, size: isize) -> Tree {
        let mut sizes = self.shares(size, rule.fields().filter(|(sort, _)| has_phrases(*sort)).count());
        let (mut fields, mut first_bound, mut defined) = (Vec::new(), None, None);
        for (position, (sort, role)) in rule.fields().enumerate() {
            let size = if has_phrases(sort) { sizes.pop().unwrap_or(0) } else { 0 };
            let field = match (role, defined.take()) {
                (Role::Binds(kinds), _) => {
                    let first = *first_bound.get_or_insert(self.scope.len());
                    let each = Description::of(if kinds == ANY { wanted.parameter_kinds } else { kinds });
                    self.binders(sort, each, first, wanted.arity, size)
                }
                (Role::Defines, _) => Tree::Identifier(*defined.insert(self.identifier(role))),
                (_, Some(name)) => self.defined_value(name, sort, wanted, size),
                _ => self.field(rule, position, wanted, size),
            };
            fields.push(field);
        }
        if let Some(first) = first_bound {
            self.scope.truncate(first);
        }
        self.earlier.retain(|earlier| earlier.scope_length <= self.scope.len());
        rule.form(fields)
    }

    /// The value in a definition of `name`, which is then in scope.
    fn defined_value(&mut self, name: Ide, sort: Sort, wanted: Description, size: isize) -> Tree {
        let description = self.describe_new_variable();
        if weights::RECURSIVE_DEFINITION.happens(&mut self.random) {
            self.scope.push((name, description));
        }
        let value = self.value(sort, Role::Is(description), wanted, size);
        self.bind(name, description);
        value
    }

    /// A field that puts names in scope, perhaps each with its value.
    ///
    /// The scope from `first` on is what the form has bound so far. Those names are not bound again, and
    /// they count towards its `arity`.
    fn binders(&mut self, sort: Sort, each: Description, first: usize, arity: Option<usize>, size: isize) -> Tree {
        let taken = &self.scope[first..];
        let is_free = |name: &Ide| taken.iter().all(|(bound, _)| bound != name);
        let mut free: Vec<_> = self.rules.variables.iter().copied().filter(is_free).collect();
        self.random.shuffle(&mut free);
        let (item, count) = match (sort, arity) {
            (Sort::Sequence(Sort::Identifier), Some(arity)) => (Sort::Identifier, arity.saturating_sub(taken.len())),
            (Sort::Sequence(Sort::Identifier), None) => (Sort::Identifier, self.random.usize(weights::PARAMETERS)),
            (Sort::Sequence(item), _) => (*item, self.random.usize(weights::BINDINGS)),
            (only, _) => (only, 1),
        };
        let (mut items, mut bound) = (Vec::new(), Vec::new());
        for size in self.shares(size, count) {
            let name = free.pop().unwrap_or(self.rules.spare_variable);
            let (item, description) = match item {
                Sort::Tuple([Sort::Identifier, value]) => {
                    let description = self.describe_new_variable();
                    let value = self.value(*value, Role::Is(description), description, size);
                    (Tree::List(vec![Tree::Identifier(name), value]), description)
                }
                Sort::Identifier => (Tree::Identifier(name), each),
                other => (self.value(other, Role::Is(each), each, size), each),
            };
            items.push(item);
            bound.push((name, description));
        }
        bound.into_iter().for_each(|(name, description)| self.bind(name, description));
        if matches!(sort, Sort::Sequence(_)) { Tree::List(items) } else { items.remove(0) }
    }
}
