//! Which phrase stands in a place: each choice is given a weight, and one is drawn.

use super::{
    Drawing,
    calls::Callee,
    chance::{one_of, pick},
    weights,
};
use crate::search::{
    parts::forms_in,
    rules::{InitialName, Rule, Shape},
    signature::{ANY, Description, EFFECT, Kinds, PROCEDURE, Role, SHOWN},
};
use denota_domain::{Ide, grammar::Tree};

/// An operator, and the call around it.
const SMALLEST_CALL: usize = 2;
/// Room for the choices of most places, so that their list seldom grows.
const USUAL_CHOICES: usize = 48;

#[derive(Clone, Copy)]
enum Choice<'a> {
    Rule(&'a Rule),
    /// A use of this name, by this production.
    Variable(&'a Rule, Ide),
    /// A call by this production.
    Call(&'a Rule, Callee<'a>),
    Hole(Ide),
    /// The phrase at this position among the earlier phrases.
    Repeat(usize),
}

/// A phrase that may be repeated.
pub(super) struct EarlierPhrase {
    category: usize,
    description: Description,
    /// How many variables were in scope.
    pub(super) scope_length: usize,
    phrase: Tree,
}

/// How well something that `gives` these kinds suits what is wanted.
fn kinds_suit(gives: Kinds, wanted: Kinds) -> f32 {
    match (gives, wanted) {
        (PROCEDURE | EFFECT, SHOWN) => weights::HIDDEN_FOR_SHOWN,
        (EFFECT, ANY) => weights::EFFECT_FOR_ANY,
        (_, ANY | SHOWN) => 1.0,
        _ if gives & wanted != 0 => weights::RIGHT_KIND,
        (ANY, EFFECT) => weights::UNKNOWN_FOR_EFFECT,
        (_, EFFECT) => weights::VALUE_FOR_EFFECT,
        (ANY | SHOWN, _) => weights::UNKNOWN_KIND,
        _ => weights::WRONG_KIND,
    }
}

/// As [`kinds_suit`], for what may be a procedure with an arity and a result.
fn suits(known: Description, wanted: Description) -> f32 {
    let has_other_arity = known.arity.zip(wanted.arity).is_some_and(|(known, wanted)| known != wanted);
    let has_right_result = matches!(wanted.result_kinds, ANY | SHOWN) || wanted.result_kinds & known.result_kinds != 0;
    let as_procedure = match (has_other_arity, has_right_result) {
        (true, _) => weights::WRONG_ARITY,
        (false, false) => weights::WRONG_RESULT,
        (false, true) => 1.0,
    };
    kinds_suit(known.kinds, wanted.kinds) * as_procedure
}

/// The weight of a leaf. With room for more, a leaf would waste it.
fn leaf_weight(size: isize) -> f32 {
    if size > 1 { 1.0 / (size * size) as f32 } else { 1.0 }
}

/// 1 if a form that `needs` so many forms may stand in a place of this `size`, and otherwise 0.
///
/// Where there is too little room, only the wanted kind is worth a form.
fn room_weight(needs: usize, size: isize, fit: f32) -> f32 {
    let may_overrun = fit > 1.0 && size >= 0 && needs < weights::OVERRUN_BELOW;
    f32::from(needs as isize <= size || may_overrun)
}

impl<'a> Drawing<'a> {
    /// A phrase of about `size` forms.
    pub(super) fn phrase(&mut self, category: usize, wanted: Description, size: isize) -> Tree {
        let choices = self.choices(category, wanted, size);
        let smallest = || {
            let rules = self.rules.of_category(category).map(|(_, rule)| rule);
            rules.min_by_key(|rule| rule.least_size).map(Choice::Rule)
        };
        let phrase = match pick(&mut self.random, choices.iter().copied()).or_else(smallest) {
            None => return Tree::List(Vec::new()),
            Some(Choice::Hole(hole)) => {
                self.used.push(hole);
                return Tree::Identifier(hole);
            }
            Some(Choice::Repeat(position)) => return self.earlier[position].phrase.clone(),
            Some(Choice::Variable(rule, name)) => {
                self.used.push(name);
                return rule.form(vec![Tree::Identifier(name)]);
            }
            Some(Choice::Call(rule, callee)) => self.call(rule, Some(callee), wanted, size - 1),
            Some(Choice::Rule(rule)) if rule.is_call() => self.call(rule, None, wanted, size - 1),
            Some(Choice::Rule(rule)) if rule.extended_productions().is_some() => self.form(rule, wanted, size),
            Some(Choice::Rule(rule)) => self.form(rule, wanted, size - 1),
        };
        if weights::REPEATABLE_SIZES.contains(&size)
            && wanted.kinds != EFFECT
            && forms_in(&phrase) <= weights::LARGEST_REPEAT
        {
            let scope_length = self.scope.len();
            self.earlier.push(EarlierPhrase { category, description: wanted, scope_length, phrase: phrase.clone() });
        }
        phrase
    }

    /// All that could stand in the place, each with its weight.
    fn choices(&mut self, category: usize, wanted: Description, size: isize) -> Vec<(Choice<'a>, f32)> {
        let (rules, leaf) = (self.rules, leaf_weight(size));
        let hole = rules.hole.filter(|(of_hole, _)| *of_hole == category).map(|(_, hole)| (hole, self.hole));
        let giver = self.name_that_gives(wanted.kinds);

        let mut choices = Vec::with_capacity(USUAL_CHOICES);
        if let Some((hole, known)) = hole {
            // A context is of no use without its hole, so that is held back less than other leaves are.
            choices.push((Choice::Hole(hole), self.variable_weight(hole) * leaf.sqrt() * suits(known, wanted)));
        }
        choices.extend(self.repeats(category, wanted));
        for (position, rule) in rules.of_category(category) {
            let weight = self.rule_weights[position];
            if let Some(count) = rule.extended_productions() {
                choices.push((Choice::Rule(rule), weight * count as f32));
                continue;
            }
            if rule.is_variable() {
                let stray = one_of(&mut self.random, &rules.variables);
                let names = self.names_as_values(giver, stray, wanted);
                choices.extend(names.map(|(name, fit)| (Choice::Variable(rule, name), weight * leaf * fit)));
                continue;
            }
            if rule.is_call() {
                choices.extend(self.callees(giver, hole, wanted.kinds).map(|(callee, fit)| {
                    (Choice::Call(rule, callee), weight * fit * room_weight(SMALLEST_CALL, size, fit))
                }));
            }
            let fit = self.production_suits(rule, wanted.kinds);
            let is_leaf = matches!(rule.shape, Shape::Other { is_leaf: true, .. });
            let for_size = if is_leaf { leaf } else { room_weight(rule.least_size, size, fit) };
            choices.push((Choice::Rule(rule), weight * fit * for_size));
        }
        choices
    }

    /// An initial name that gives the wanted kind, since the program's featured names may not.
    fn name_that_gives(&mut self, wanted: Kinds) -> Option<&'a InitialName> {
        if wanted & !SHOWN == ANY {
            return None;
        }
        let givers = self.rules.initial_names.iter().filter(|name| name.signature.gives & wanted & !EFFECT != 0);
        pick(&mut self.random, givers.map(|name| (name, name.weight)))
    }

    fn repeats(&self, category: usize, wanted: Description) -> impl Iterator<Item = (Choice<'a>, f32)> {
        let latest = self.earlier.iter().enumerate().rev().filter(move |(_, earlier)| earlier.category == category);
        latest.take(weights::REPEATABLE_PHRASES).map(move |(position, earlier)| {
            (Choice::Repeat(position), weights::REPEATED_PHRASE * suits(earlier.description, wanted))
        })
    }

    /// The names that could be used as variables, and how well each suits.
    fn names_as_values(
        &self,
        giver: Option<&'a InitialName>,
        stray: Ide,
        wanted: Description,
    ) -> impl Iterator<Item = (Ide, f32)> {
        let variables = self
            .visible_variables()
            .map(move |(name, known)| (name, self.variable_weight(name) * suits(known, wanted)));
        let initial = self.featured_names.iter().copied().chain(giver).map(move |name| match name.is_procedure {
            true => (name.name, weights::UNCALLED_PROCEDURE * suits(name.as_procedure(), wanted)),
            false => (name.name, kinds_suit(name.signature.gives, wanted.kinds)),
        });
        let stray_fit = weights::STRAY_VARIABLE * self.rules.generator.unbound * kinds_suit(ANY, wanted.kinds);
        variables.chain(initial).chain([(stray, stray_fit)])
    }

    /// The procedures that could be called by name, and how well the result of each suits.
    fn callees(
        &self,
        giver: Option<&'a InitialName>,
        hole: Option<(Ide, Description)>,
        wanted: Kinds,
    ) -> impl Iterator<Item = (Callee<'a>, f32)> {
        let initial = self.featured_names.iter().copied().chain(giver).filter(|name| name.is_procedure);
        let initial = initial.map(move |name| (Callee::Initial(name), kinds_suit(name.signature.gives, wanted)));
        let variables = self.visible_variables().chain(hole).filter(|(_, known)| known.kinds == PROCEDURE);
        initial.chain(variables.map(move |(name, known)| {
            let fit = kinds_suit(known.result_kinds, wanted).max(weights::BOUND_PROCEDURE_AT_LEAST);
            (Callee::Variable(name, known), self.variable_weight(name) * fit)
        }))
    }

    fn production_suits(&self, rule: &Rule, wanted: Kinds) -> f32 {
        let is_unknown = |role: &Role| match role {
            Role::Names(space) => self.other_names.iter().all(|(known, _)| known != space),
            _ => false,
        };
        match rule.shape {
            _ if rule.signature.roles.iter().any(is_unknown) => {
                kinds_suit(rule.signature.gives, wanted) * self.rules.generator.unbound
            }
            Shape::PassesOn { is_transparent: true } => weights::TRANSPARENT_PRODUCTION,
            Shape::Other { uses_a_name: true, .. } if self.scope.is_empty() => {
                kinds_suit(rule.signature.gives, wanted) * self.rules.generator.unbound
            }
            Shape::Other { .. } => kinds_suit(rule.signature.gives, wanted),
            _ => weights::KIND_FROM_PARTS,
        }
    }

    /// The variables in scope that no later variable hides.
    fn visible_variables(&self) -> impl Iterator<Item = (Ide, Description)> {
        let is_visible = |(position, (name, _)): &(usize, &(Ide, Description))| {
            self.scope[position + 1..].iter().all(|(later, _)| later != name)
        };
        self.scope.iter().enumerate().filter(is_visible).map(|(_, variable)| *variable)
    }

    fn variable_weight(&self, name: Ide) -> f32 {
        if self.used.contains(&name) { weights::USED_VARIABLE } else { weights::UNUSED_VARIABLE }
    }
}
