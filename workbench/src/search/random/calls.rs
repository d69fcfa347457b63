//! Calls, whose operands mostly have the number and the kinds that their operator wants.

use super::{
    Drawing,
    chance::{one_by_share, one_of},
    weights,
};
use crate::search::{
    rules::{InitialName, Rule},
    signature::{ANY, Description, PROCEDURE, Role},
};
use denota_domain::{
    Ide,
    grammar::{Sort, Tree},
};

/// A procedure that is called by its name.
#[derive(Clone, Copy)]
pub(super) enum Callee<'a> {
    Initial(&'a InitialName),
    /// A variable or the hole, with what is known of it.
    Variable(Ide, Description),
}

impl Callee<'_> {
    fn name(self) -> Ide {
        match self {
            Self::Initial(initial) => initial.name,
            Self::Variable(name, _) => name,
        }
    }
}

impl Drawing<'_> {
    /// A call of `callee`, or else of whatever procedure comes up.
    pub(super) fn call(&mut self, rule: &Rule, callee: Option<Callee<'_>>, wanted: Description, size: isize) -> Tree {
        let &[operator_sort, operands_sort] = rule.production.fields else { return self.form(rule, wanted, size) };
        let (operand_sort, is_sequence) = match operands_sort {
            Sort::Sequence(item) => (*item, true),
            only => (only, false),
        };
        let (roles, count) = self.arguments_of(callee);
        let parameter_kinds = match callee {
            Some(Callee::Variable(_, known)) => known.parameter_kinds,
            _ => self.some_argument().kinds,
        };
        let usual_role = match rule.signature.roles[1] {
            Role::Is(Description { kinds: ANY, .. }) => Role::Is(Description::of(parameter_kinds)),
            role => role,
        };

        let operator_size = if callee.is_some() { 0 } else { size * self.random.isize(weights::OPERATOR_TENTHS) / 10 };
        let category = self.rules.category(operator_sort).unwrap_or_default();
        let operator = callee.and_then(|callee| self.use_name(callee.name(), category)).unwrap_or_else(|| {
            let arity = Some(if is_sequence { count } else { 1 });
            let procedure = Description { kinds: PROCEDURE, arity, parameter_kinds, result_kinds: wanted.kinds };
            self.phrase(category, procedure, operator_size)
        });

        let miscount = one_by_share(&mut self.random, &weights::MISCOUNTS);
        let count = if is_sequence { count.saturating_add_signed(miscount) } else { 1 };
        let sizes = self.shares(size - operator_size, count).into_iter().enumerate();
        let operands = sizes.map(|(position, size)| {
            let role = roles.get(position).or(roles.last()).copied().unwrap_or(usual_role);
            self.value(operand_sort, role, wanted, size)
        });
        let mut operands: Vec<_> = operands.collect();
        rule.form(vec![operator, if is_sequence { Tree::List(operands) } else { operands.remove(0) }])
    }

    /// A call of one of this program's initial procedures, or now and then of any other.
    pub(super) fn call_of_featured_name(&mut self, rule: &Rule, size: isize) -> Tree {
        let callee =
            self.random.choice(&self.featured_names).filter(|name| name.is_procedure && self.random.usize(..4) > 0);
        self.call(rule, callee.map(|name| Callee::Initial(name)), Description::default(), size + 1)
    }

    /// The roles of the arguments, as far as they are known, and a number of them that is right.
    fn arguments_of<'c>(&mut self, callee: Option<Callee<'c>>) -> (&'c [Role], usize) {
        match callee {
            Some(Callee::Initial(InitialName { signature, .. })) if signature.is_variadic => {
                let repeats = self.random.usize(weights::REPEATED_ARGUMENTS);
                (&signature.roles, (signature.roles.len() + repeats).saturating_sub(1))
            }
            Some(Callee::Initial(InitialName { signature, .. })) => (&signature.roles, signature.roles.len()),
            Some(Callee::Variable(_, known)) => (&[], known.arity.unwrap_or(1)),
            None => (&[], one_of(&mut self.random, &weights::OPERANDS)),
        }
    }

    /// Counts `name` as used, and gives it as a phrase of `category`, if that has variables.
    pub(super) fn use_name(&mut self, name: Ide, category: usize) -> Option<Tree> {
        self.used.push(name);
        if self.rules.hole.is_some_and(|(_, hole)| hole == name) {
            return Some(Tree::Identifier(name));
        }
        let (_, variable) = self.rules.of_category(category).find(|(_, rule)| rule.is_variable())?;
        Some(variable.form(vec![Tree::Identifier(name)]))
    }
}
