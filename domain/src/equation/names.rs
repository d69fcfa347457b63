//! Chooses what each variable is called, so that a reader finds the binder that Rust does.

use super::{
    Style,
    expression::{Arm, Expression, Identity, Source, Variable},
};
use indexmap::IndexSet;
use std::collections::HashSet;

/// These would be read as the metalanguage's even in an equation that has no other use of them.
const WORDS: [&str; 6] = ["λ", "let", "in", "case", "of", "if"];

pub(super) fn primed(name: &str) -> String {
    name.strip_suffix('′').map_or_else(|| format!("{name}′"), |stem| format!("{stem}″"))
}

/// The same for names that look the same, as κ″ and κ′′ do.
pub(super) fn appearance(name: &str) -> String {
    name.replace(['″', 'ʺ'], "′′").replace('ʹ', "′")
}

/// Which variables may not share a name, and what else has a name in an equation.
pub(super) struct Clashes<'a> {
    variables: &'a [Variable],
    /// For each variable, those from which it must differ.
    rivals: Vec<HashSet<Identity>>,
    /// The variables that are shown: parameters, and then the others in the order of their binders.
    order: IndexSet<Identity>,
    /// The binders around the expression that is being visited, innermost last.
    scope: Vec<Identity>,
    /// The appearances of functions, constants and words.
    reserved: HashSet<String>,
    /// The names in Rust text that could be a variable's.
    in_rust: HashSet<&'static str>,
}

impl<'a> Clashes<'a> {
    pub(super) fn new(variables: &'a [Variable]) -> Self {
        let parameters = (0..variables.len()).filter(|identity| variables[*identity].source == Source::Parameter);
        let mut clashes = Self {
            variables,
            rivals: vec![HashSet::new(); variables.len()],
            order: IndexSet::new(),
            scope: Vec::new(),
            reserved: WORDS.map(str::to_owned).into(),
            in_rust: HashSet::new(),
        };
        clashes.bind(parameters.collect());
        clashes
    }

    fn separate(&mut self, first: Identity, second: Identity) {
        self.rivals[first].insert(second);
        self.rivals[second].insert(first);
    }

    /// Brings variables into scope together.
    fn bind(&mut self, binders: IndexSet<Identity>) {
        let start = self.scope.len();
        for binder in binders {
            for position in 0..self.scope.len() {
                let outer = self.scope[position];
                let [new, old] = [binder, outer].map(|identity| &self.variables[identity]);
                let is_added = new.source == Source::Added || old.source == Source::Added;
                let is_shadowing = position < start && new.written == old.written && !is_added;
                if !is_shadowing {
                    self.separate(binder, outer);
                }
            }
            self.scope.push(binder);
            self.order.insert(binder);
        }
    }

    fn under<'e>(&mut self, patterns: &[Expression], bodies: impl IntoIterator<Item = &'e Expression>) {
        let (start, mut binders) = (self.scope.len(), IndexSet::new());
        for pattern in patterns {
            self.visit(pattern);
            pattern.each(&mut |part| {
                if let Expression::Binder(identity) = part {
                    binders.insert(*identity);
                }
            });
        }
        self.bind(binders);
        bodies.into_iter().for_each(|body| self.visit(body));
        self.scope.truncate(start);
    }

    pub(super) fn visit_arm(&mut self, arm: &Arm) {
        self.under(std::slice::from_ref(&arm.pattern), arm.guard.iter().chain([&arm.body]));
    }

    pub(super) fn visit(&mut self, expression: &Expression) {
        match expression {
            Expression::Use(used) => {
                let between = self.scope.iter().rev().take_while(|binder| *binder != used);
                for binder in between.copied().collect::<Vec<_>>() {
                    self.separate(binder, *used);
                }
            }
            Expression::Lambda(parameters, body) => self.under(parameters, [&**body]),
            Expression::Let(_, parts) => {
                let [pattern, value, body] = &**parts;
                self.visit(value);
                self.under(std::slice::from_ref(pattern), [body]);
            }
            Expression::Case(subject, arms) => {
                self.visit(subject);
                arms.iter().for_each(|arm| self.visit_arm(arm));
            }
            _ => {
                self.reserve(expression);
                expression.parts().into_iter().for_each(|part| self.visit(part));
            }
        }
    }

    fn reserve(&mut self, expression: &Expression) {
        match expression {
            Expression::Token(Style::Function | Style::Constant, name) => {
                self.reserved.insert(appearance(name));
            }
            Expression::Brackets(name, _) | Expression::Infix(name, _) => {
                self.reserved.insert(appearance(name));
            }
            Expression::Rust(text) => {
                let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
                self.in_rust.extend(words.filter(|word| !word.starts_with(|first: char| first.is_ascii_uppercase())));
            }
            _ => {}
        }
    }

    /// The name of each variable. No binder is given one of `outside`, which are shown in its scope.
    pub(super) fn names(&self, outside: &[&str]) -> Vec<String> {
        let (added, users): (Vec<Identity>, Vec<_>) =
            self.order.iter().partition(|identity| self.variables[**identity].source == Source::Added);
        let mut names = vec![String::new(); self.variables.len()];
        let mut users_names: HashSet<_> =
            users.iter().map(|user| appearance(&self.variables[*user].preferred)).collect();
        let preferred_by_users = users_names.clone();
        for identity in users.into_iter().chain(added) {
            let Variable { written, preferred, source } = &self.variables[identity];
            let is_taken = |name: &str| {
                let looks = appearance(name);
                let is_a_users = match source {
                    Source::Added => users_names.contains(&looks),
                    _ => name != preferred && preferred_by_users.contains(&looks),
                };
                is_a_users
                    || self.reserved.contains(&looks)
                    || self.rivals[identity].iter().any(|rival| appearance(&names[*rival]) == looks)
                    || (name != *written && self.in_rust.contains(name))
                    || (*source != Source::Parameter && outside.contains(&name))
            };
            let mut name = preferred.clone();
            while is_taken(&name) {
                name = primed(&name);
            }
            if *source != Source::Added {
                users_names.insert(appearance(&name));
            }
            names[identity] = name;
        }
        names
    }
}
