//! Random programs that know their scopes and kinds.
//!
//! Each program has its own few favourite productions and procedures, and none of some others. That
//! finds what needs several uses of one feature far sooner than even chances do.

use super::{
    rules::{Name, Rule, Rules, Shape, has_phrases},
    signature::{EFFECT, Kind, Kinds, PROCEDURE, Role, SHOWN},
};
use denota_domain::{
    Ide, Int,
    grammar::{Sort, Tree},
};
use fastrand::Rng;

/// How much likelier a production is while a clause of its name has not been reached.
const FAVOUR: f32 = 5.0;

/// The productions and initial names, by position, that clauses not yet reached are named after.
#[derive(Default)]
pub(super) struct Favourites {
    pub(super) rules: Vec<usize>,
    pub(super) names: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Choice<'a> {
    Rule(&'a Rule),
    /// A use of this name, by this production.
    Variable(&'a Rule, Ide),
    /// A call by this production.
    Call(&'a Rule, Callee<'a>),
    Hole(Ide),
    /// The phrase at this position among the earlier ones.
    Again(usize),
}

#[derive(Clone, Copy)]
enum Callee<'a> {
    Initial(&'a Name),
    /// A variable or the hole, with what is known of it.
    Known(Ide, Kind),
}

struct Earlier {
    category: usize,
    kind: Kind,
    /// How many variables were in scope.
    scope: usize,
    phrase: Tree,
}

pub(super) struct Draw<'a> {
    rules: &'a Rules,
    random: Rng,
    weights: Vec<f32>,
    names: Vec<&'a Name>,
    scope: Vec<(Ide, Kind)>,
    /// The variables that have been used since they were bound. The others are likelier.
    used: Vec<Ide>,
    /// Small phrases whose variables are still in scope. Two uses of one show whether they share anything.
    earlier: Vec<Earlier>,
    /// What this context takes its hole for.
    hole: Kind,
}

/// How well something that `gives` these kinds suits what is wanted.
fn suits(gives: Kinds, wanted: Kinds) -> f32 {
    match (gives, wanted) {
        (PROCEDURE | EFFECT, SHOWN) => 0.03,
        (EFFECT, 0) => 0.25,
        (_, 0 | SHOWN) => 1.0,
        _ if gives & wanted != 0 => 3.0,
        (0, EFFECT) => 0.7,
        (_, EFFECT) => 0.05,
        (0 | SHOWN, _) => 0.08,
        _ => 0.002,
    }
}

/// As [`suits`], for what may be a procedure with its own arity.
fn suits_kind(known: Kind, wanted: Kind) -> f32 {
    let has_other_arity = known.arity.zip(wanted.arity).is_some_and(|(own, wanted)| own != wanted);
    let result = if matches!(wanted.result, 0 | SHOWN) || wanted.result & known.result != 0 { 1.0 } else { 0.1 };
    suits(known.kinds, wanted.kinds) * if has_other_arity { 0.004 } else { result }
}

impl<'a> Draw<'a> {
    /// A program of about `size` forms.
    pub(super) fn program(rules: &'a Rules, favourites: &Favourites, size: usize, mut random: Rng) -> Tree {
        let weights = rules.rules.iter().enumerate().map(|(position, rule)| {
            let luck = if rule.production.transparent().is_some() || rule.is_call() {
                1.0
            } else {
                [0.02, 0.02, 1.0, 1.0, 1.0, 4.0][random.usize(..6)]
            };
            rule.weight * luck * if favourites.rules.contains(&position) { FAVOUR } else { 1.0 }
        });
        let weights = weights.collect();
        let mut names: Vec<_> =
            random.choice(&favourites.names).map(|position| &rules.names[*position]).into_iter().collect();
        for _ in 0..random.usize(1..=6) {
            names.extend(pick(&mut random, rules.names.iter().map(|name| (name, name.weight))));
        }
        let mut draw = Self {
            rules,
            random,
            weights,
            names,
            scope: Vec::new(),
            used: Vec::new(),
            earlier: Vec::new(),
            hole: Kind::default(),
        };
        draw.hole = draw.some_kind();
        draw.value(rules.generator.sort, Role::Result, Kind::of(SHOWN), size as isize)
    }

    /// What one of this program's procedures wants of an argument.
    fn wanted_by_a_name(&mut self) -> Kind {
        let roles = self.random.choice(&self.names).map_or(&[][..], |name| &name.signature.roles);
        if let Some(Role::Is(kind)) = self.random.choice(roles) { *kind } else { Kind::default() }
    }

    /// A kind for a new variable.
    fn some_kind(&mut self) -> Kind {
        if self.random.u8(..5) > 1 || !self.rules.rules.iter().any(Rule::is_call) {
            return self.wanted_by_a_name();
        }
        let [parameters, result] = [(); 2].map(|()| self.wanted_by_a_name().kinds);
        Kind { kinds: PROCEDURE, arity: Some(self.random.usize(..3)), parameters, result }
    }

    /// A value of `sort` in the `role` that it has in a form of which `wanted` is wanted.
    fn value(&mut self, sort: Sort, role: Role, wanted: Kind, size: isize) -> Tree {
        match sort {
            Sort::Integer(bounds) => Tree::Integer(self.integer(bounds)),
            Sort::Boolean => Tree::Boolean(self.random.bool()),
            Sort::Text => Tree::Text(["", "a", "ab", "a b"][self.random.usize(..4)].to_owned()),
            Sort::Identifier => Tree::Identifier(self.identifier(role)),
            Sort::Category(_) => {
                let wanted = match role {
                    Role::Is(Kind { kinds: 0, .. }) if self.random.u8(..3) > 0 => Kind::of(SHOWN),
                    Role::Is(kind) => kind,
                    Role::Result => wanted,
                    Role::Body => Kind::of(wanted.result),
                    _ => Kind::default(),
                };
                self.phrase(self.rules.category(sort).unwrap_or_default(), wanted, size)
            }
            Sort::Tuple(sorts) => {
                let sizes = self.shares(size, sorts.len());
                Tree::List(sorts.iter().zip(sizes).map(|(sort, size)| self.value(*sort, role, wanted, size)).collect())
            }
            Sort::Sequence(item) => {
                let ends_in_result = matches!(role, Role::Result | Role::Body);
                let least = self.rules.least(*item).max(1) as isize;
                let fewest = usize::from(ends_in_result || (size >= least && self.random.u8(..5) > 0));
                let count = self.random.usize(fewest..=(size / (2 * least)).clamp(fewest as isize, 4) as usize);
                let items = self.shares(size, count).into_iter().enumerate().map(|(position, size)| {
                    let role = if ends_in_result && position + 1 < count { Role::Is(Kind::of(EFFECT)) } else { role };
                    self.value(*item, role, wanted, size)
                });
                Tree::List(items.collect())
            }
            _ => unreachable!("the crates are released together, and this one knows every sort"),
        }
    }

    fn integer(&mut self, bounds: Option<(i128, i128)>) -> Int {
        let (least, most) = bounds.unwrap_or((i128::MIN, i128::MAX));
        let number = match self.random.u8(..40) {
            0 => [i64::MIN, i64::MAX, 255, 1000][self.random.usize(..4)],
            1..6 => self.random.i64(-9..10),
            _ => self.random.i64(0..4),
        };
        Int::from(i128::from(number).clamp(least, most) as i64)
    }

    fn identifier(&mut self, role: Role) -> Ide {
        let known = self.random.choice(&self.scope).filter(|_| matches!(role, Role::Uses)).map(|(name, _)| *name);
        let stray = self.rules.variables[self.random.usize(..self.rules.variables.len())];
        known.filter(|_| self.random.f32() * (1.0 + self.rules.generator.unbound) < 1.0).unwrap_or(stray)
    }

    /// `size`, split at random into `count` parts.
    fn shares(&mut self, size: isize, count: usize) -> Vec<isize> {
        let parts: Vec<_> = (0..count).map(|_| self.random.isize(1..=6).pow(2)).collect();
        let total: isize = parts.iter().sum();
        parts.into_iter().map(|part| if size > 0 { (size * part + total / 2) / total } else { size }).collect()
    }

    fn phrase(&mut self, category: usize, wanted: Kind, size: isize) -> Tree {
        let choices = self.choices(category, wanted, size);
        let smallest =
            || self.rules.of_category(category).min_by_key(|(_, rule)| rule.least).map(|(_, rule)| Choice::Rule(rule));
        let phrase = match pick(&mut self.random, choices.iter().copied()).or_else(smallest) {
            None => return Tree::List(Vec::new()),
            Some(Choice::Hole(hole)) => {
                self.used.push(hole);
                return Tree::Identifier(hole);
            }
            Some(Choice::Again(position)) => return self.earlier[position].phrase.clone(),
            Some(Choice::Variable(rule, name)) => {
                self.used.push(name);
                return rule.form(vec![Tree::Identifier(name)]);
            }
            Some(Choice::Call(rule, callee)) => self.call(rule, Some(callee), wanted, size - 1),
            Some(Choice::Rule(rule)) if rule.is_call() => self.call(rule, None, wanted, size - 1),
            Some(Choice::Rule(rule)) => self.form(rule, wanted, size - 1),
        };
        if (2..=6).contains(&size) && wanted.kinds != EFFECT {
            self.earlier.push(Earlier { category, kind: wanted, scope: self.scope.len(), phrase: phrase.clone() });
        }
        phrase
    }

    fn choices(&mut self, category: usize, wanted: Kind, size: isize) -> Vec<(Choice<'a>, f32)> {
        let (rules, mut choices) = (self.rules, Vec::with_capacity(48));
        // With room for more, a leaf would waste it. With none, only the wanted kind is worth a form.
        let leaf = if size > 1 { 1.0 / (size * size) as f32 } else { 1.0 };
        let room = |least: usize, fit: f32| f32::from(least as isize <= size || (fit > 1.0 && size >= 0 && least < 8));
        let hole = rules.hole.filter(|(own, _)| *own == category).map(|(_, hole)| (hole, self.hole));
        let keenness = |name| if self.used.contains(&name) { 2.0 } else { 8.0 };
        choices.extend(
            hole.map(|(hole, kind)| (Choice::Hole(hole), keenness(hole) * leaf.sqrt() * suits_kind(kind, wanted))),
        );
        let makers = rules.names.iter().filter(|name| name.signature.gives & wanted.kinds & !EFFECT != 0);
        let maker = (wanted.kinds & !SHOWN != 0)
            .then(|| pick(&mut self.random, makers.map(|name| (name, name.weight))))
            .flatten();
        let names = self.names.iter().copied().chain(maker);
        let is_visible = |(position, (name, _)): &(usize, &(Ide, Kind))| {
            self.scope[position + 1..].iter().all(|(later, _)| later != name)
        };
        let scope = self.scope.iter().enumerate().filter(is_visible).map(|(_, variable)| *variable);
        let again = self.earlier.iter().enumerate().rev().filter(|(_, earlier)| earlier.category == category).take(2);
        choices
            .extend(again.map(|(position, earlier)| (Choice::Again(position), 0.7 * suits_kind(earlier.kind, wanted))));
        for (position, rule) in rules.of_category(category) {
            let (weight, signature) = (self.weights[position], &rule.signature);
            if rule.is_variable() {
                let uses = scope.clone().map(|(name, kind)| (name, keenness(name) * suits_kind(kind, wanted)));
                let initial = names.clone().map(|name| match name.is_procedure {
                    true => (name.name, 0.1 * suits_kind(name.kind(), wanted)),
                    false => (name.name, suits(name.signature.gives, wanted.kinds)),
                });
                let stray = rules.variables[self.random.usize(..rules.variables.len())];
                let all = uses.chain(initial).chain([(stray, 2.0 * rules.generator.unbound * suits(0, wanted.kinds))]);
                choices.extend(all.map(|(name, fit)| (Choice::Variable(rule, name), weight * leaf * fit)));
                continue;
            }
            if rule.is_call() {
                let initial = names.clone().filter(|name| name.is_procedure);
                let initial = initial.map(|name| (Callee::Initial(name), suits(name.signature.gives, wanted.kinds)));
                let known = scope.clone().chain(hole).filter(|(_, kind)| kind.kinds == PROCEDURE);
                let known = known.map(|(name, kind)| {
                    (Callee::Known(name, kind), keenness(name) * suits(kind.result, wanted.kinds).max(0.4))
                });
                choices.extend(
                    initial.chain(known).map(|(callee, fit)| (Choice::Call(rule, callee), weight * fit * room(2, fit))),
                );
            }
            let fit = match rule.shape {
                Shape::PassesOn { is_transparent: true } => 2.0,
                Shape::Other { uses_a_name: true, .. } if self.scope.is_empty() => {
                    suits(signature.gives, wanted.kinds) * rules.generator.unbound
                }
                Shape::Other { .. } => suits(signature.gives, wanted.kinds),
                _ => 0.5,
            };
            let is_leaf = matches!(rule.shape, Shape::Other { is_leaf: true, .. });
            choices.push((Choice::Rule(rule), weight * fit * if is_leaf { leaf } else { room(rule.least, fit) }));
        }
        choices
    }

    /// A call of `callee`, or else of whatever procedure comes up.
    fn call(&mut self, rule: &Rule, callee: Option<Callee<'_>>, wanted: Kind, size: isize) -> Tree {
        let &[operator_sort, operands_sort] = rule.production.fields else { return self.form(rule, wanted, size) };
        let (operand_sort, is_sequence) = match operands_sort {
            Sort::Sequence(item) => (*item, true),
            only => (only, false),
        };
        let (roles, count) = match callee {
            Some(Callee::Initial(Name { signature, .. })) if signature.is_variadic => {
                (&signature.roles[..], (signature.roles.len() + self.random.usize(..=3)).saturating_sub(1))
            }
            Some(Callee::Initial(Name { signature, .. })) => (&signature.roles[..], signature.roles.len()),
            Some(Callee::Known(_, kind)) => (&[][..], kind.arity.unwrap_or(1)),
            None => (&[][..], [0, 1, 1, 1, 2, 2, 3][self.random.usize(..7)]),
        };
        let parameters = match callee {
            Some(Callee::Known(_, kind)) => kind.parameters,
            _ => self.wanted_by_a_name().kinds,
        };
        let usual = match rule.signature.roles[1] {
            Role::Is(Kind { kinds: 0, .. }) => Role::Is(Kind::of(parameters)),
            own => own,
        };
        let operator_size = if callee.is_some() { 0 } else { size * self.random.isize(4..=9) / 10 };
        let category = self.rules.category(operator_sort).unwrap_or_default();
        let named = callee.map(|callee| match callee {
            Callee::Initial(Name { name, .. }) => *name,
            Callee::Known(name, _) => name,
        });
        self.used.extend(named);
        let variable = self.rules.of_category(category).map(|(_, rule)| rule).find(|rule| rule.is_variable());
        let operator = match (named, variable) {
            (Some(name), _) if self.rules.hole.is_some_and(|(_, hole)| hole == name) => Tree::Identifier(name),
            (Some(name), Some(variable)) => variable.form(vec![Tree::Identifier(name)]),
            _ => {
                let arity = Some(if is_sequence { count } else { 1 });
                self.phrase(category, Kind { kinds: PROCEDURE, arity, parameters, result: wanted.kinds }, operator_size)
            }
        };
        let count = match self.random.u8(..100) {
            _ if !is_sequence => 1,
            0 => count + 1,
            1 => count.saturating_sub(1),
            _ => count,
        };
        let sizes = self.shares(size - operator_size, count).into_iter().enumerate();
        let operands = sizes.map(|(position, size)| {
            let role = roles.get(position).or(roles.last()).copied().unwrap_or(usual);
            self.value(operand_sort, role, wanted, size)
        });
        let mut operands: Vec<_> = operands.collect();
        rule.form(vec![operator, if is_sequence { Tree::List(operands) } else { operands.remove(0) }])
    }

    fn form(&mut self, rule: &Rule, wanted: Kind, size: isize) -> Tree {
        let mut sizes = self.shares(size, rule.fields().filter(|(sort, _)| has_phrases(*sort)).count());
        let (mut fields, mut outside, mut defined) = (Vec::new(), None, None);
        for (sort, role) in rule.fields() {
            let size = if has_phrases(sort) { sizes.pop().unwrap_or(0) } else { 0 };
            let field = match (role, defined.take()) {
                (Role::Binds(kinds), _) => {
                    let first = *outside.get_or_insert(self.scope.len());
                    self.binders(
                        sort,
                        Kind::of(if kinds == 0 { wanted.parameters } else { kinds }),
                        (first, wanted.arity),
                        size,
                    )
                }
                (Role::Defines, _) => Tree::Identifier(*defined.insert(self.identifier(role))),
                (_, Some(name)) => {
                    let (kind, is_recursive) = (self.some_kind(), self.random.u8(..8) == 0);
                    self.scope.extend(is_recursive.then_some((name, kind)));
                    let value = self.value(sort, Role::Is(kind), wanted, size);
                    self.bind([(name, kind)]);
                    value
                }
                _ => self.value(sort, role, wanted, size),
            };
            fields.push(field);
        }
        self.scope.truncate(outside.unwrap_or(usize::MAX));
        self.earlier.retain(|earlier| earlier.scope <= self.scope.len());
        rule.form(fields)
    }

    fn bind(&mut self, variables: impl IntoIterator<Item = (Ide, Kind)>) {
        for (name, kind) in variables {
            self.used.retain(|used| *used != name);
            self.scope.push((name, kind));
        }
    }

    /// Names that are put in scope, apart from those that the form has put there since `first`.
    fn binders(&mut self, sort: Sort, kind: Kind, (first, arity): (usize, Option<usize>), size: isize) -> Tree {
        let free =
            self.rules.variables.iter().filter(|name| self.scope[first..].iter().all(|(bound, _)| bound != *name));
        let mut free: Vec<_> = free.copied().collect();
        self.random.shuffle(&mut free);
        let (item, count) = match sort {
            Sort::Sequence(item @ Sort::Identifier) => {
                let own = self.scope.len() - first;
                (*item, Some(arity.map_or_else(|| self.random.usize(..3), |arity| arity.saturating_sub(own))))
            }
            Sort::Sequence(item) => (*item, Some(self.random.usize(1..=2))),
            only => (only, None),
        };
        let (mut items, mut bound) = (Vec::new(), Vec::new());
        for size in self.shares(size, count.unwrap_or(1)) {
            let name = free.pop().unwrap_or_else(|| Ide::new("w"));
            let (item, kind) = match item {
                Sort::Tuple([Sort::Identifier, value]) => {
                    let kind = self.some_kind();
                    (Tree::List(vec![Tree::Identifier(name), self.value(*value, Role::Is(kind), kind, size)]), kind)
                }
                Sort::Identifier => (Tree::Identifier(name), kind),
                other => (self.value(other, Role::Is(kind), kind, size), kind),
            };
            items.push(item);
            bound.push((name, kind));
        }
        self.bind(bound);
        if count.is_some() { Tree::List(items) } else { items.remove(0) }
    }
}

impl Name {
    fn kind(&self) -> Kind {
        let arity = (!self.signature.is_variadic).then_some(self.signature.roles.len());
        Kind { kinds: PROCEDURE, arity, parameters: 0, result: self.signature.gives }
    }
}

/// One of `choices`, in proportion to their weights.
fn pick<T>(random: &mut Rng, choices: impl Iterator<Item = (T, f32)> + Clone) -> Option<T> {
    let mut rest = random.f32() * choices.clone().map(|(_, weight)| weight).sum::<f32>();
    let mut possible = choices.filter(|(_, weight)| *weight > 0.0);
    possible.find_map(|(choice, weight)| {
        rest -= weight;
        (rest <= 0.0).then_some(choice)
    })
}
