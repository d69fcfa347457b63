//! Random programs that know their scopes and kinds.
//!
//! A program is drawn from the top down. Each phrase is given a size and a description of what is wanted
//! of it, and is chosen among all that could stand there, with more weight on what suits.
//!
//! Each program has a few favourite productions and procedures, and almost none of some others.
//! That finds what needs several uses of one feature far sooner than even chances do.
//!
//! `fields` draws a value of any sort, `phrases` chooses a phrase, and `calls` or `forms` fill the phrase in, while
//! `scope` keeps the names in scope. `changes` and `typed` make a new program from old programs. `weights` has the
//! numbers, and `chance` draws by them. All of these use `rules` and `signature`, and run nothing.
//! A seed's programs depend on the order of the draws, so any change here may change them all.

mod calls;
mod chance;
mod changes;
mod fields;
mod forms;
mod phrases;
mod scope;
mod typed;
mod weights;

use super::{
    corpus::Corpus,
    rules::{InitialName, Rule, Rules},
    signature::{Description, PROCEDURE, Role, SHOWN},
};
use chance::{one_of, pick};
use denota_domain::{Ide, grammar::Tree};
use fastrand::Rng;
use phrases::EarlierPhrase;

/// The productions and initial names, by position, that clauses not yet reached are named after.
#[derive(Default)]
pub(super) struct Favourites {
    pub(super) rules: Vec<usize>,
    pub(super) names: Vec<usize>,
}

/// One program, while it is being drawn.
struct Drawing<'a> {
    rules: &'a Rules,
    random: Rng,
    /// The weight of each production in this program.
    rule_weights: Vec<f32>,
    /// The few initial names that this program is about.
    featured_names: Vec<&'a InitialName>,
    /// The variables in scope, each with what is known of its value. A later variable hides an earlier namesake.
    scope: Vec<(Ide, Description)>,
    /// The labels and the like that are in scope, each with its name space.
    other_names: Vec<(&'static str, Ide)>,
    /// The variables that have been used since they were bound. The others are likelier.
    used: Vec<Ide>,
    /// Small phrases whose variables are still in scope. Two copies of a phrase show whether they share anything.
    earlier: Vec<EarlierPhrase>,
    /// If the program is a context, what it takes the phrase in its hole to be.
    hole: Description,
}

/// A program of about `size` forms.
pub(super) fn program(rules: &Rules, favourites: &Favourites, size: usize, random: Rng) -> Tree {
    Drawing::new(rules, favourites, random).value(
        rules.generator.sort,
        Role::Result,
        Description::of(SHOWN),
        size as isize,
    )
}

/// The written form of a closed phrase's type, if it has one.
type TypeOf<'a> = &'a dyn Fn(&Tree) -> Option<String>;

/// A program of the corpus, with a few small changes.
pub(super) fn changed(
    rules: &Rules,
    favourites: &Favourites,
    corpus: &Corpus,
    type_of: TypeOf<'_>,
    random: Rng,
) -> Tree {
    let mut drawing = Drawing::new(rules, favourites, random);
    if corpus.is_typed() && weights::BY_TYPES.happens(&mut drawing.random) {
        return drawing.pieced_together(corpus, type_of);
    }
    let (program, count) = (corpus.choose(&mut drawing.random), one_of(&mut drawing.random, &weights::CHANGES_AT_ONCE));
    (0..count).fold(program, |program, _| {
        (0..weights::DRAWS_OF_A_CHANGE).find_map(|_| drawing.change(&program, corpus)).unwrap_or(program)
    })
}

fn rule_weights(rules: &Rules, favourites: &Favourites, random: &mut Rng) -> Vec<f32> {
    let weigh = |(position, rule): (usize, &Rule)| {
        // Variables, literals and calls are the stuff of every program, so no program goes without them.
        let is_basic = rule.production.transparent().is_some() || rule.is_call();
        let luck = if is_basic { 1.0 } else { one_of(random, &weights::PRODUCTION_LUCK) };
        let favour = if favourites.rules.contains(&position) { weights::UNREACHED_PRODUCTION } else { 1.0 };
        rule.weight * luck * favour
    };
    rules.rules.iter().enumerate().map(weigh).collect()
}

fn featured_names<'a>(rules: &'a Rules, favourites: &Favourites, random: &mut Rng) -> Vec<&'a InitialName> {
    let favourite = random.choice(&favourites.names).map(|position| &rules.initial_names[*position]);
    let mut names = Vec::from_iter(favourite);
    for _ in 0..random.usize(weights::FEATURED_NAMES) {
        names.extend(pick(random, rules.initial_names.iter().map(|name| (name, name.weight))));
    }
    names
}

impl<'a> Drawing<'a> {
    fn new(rules: &'a Rules, favourites: &Favourites, mut random: Rng) -> Self {
        let (rule_weights, featured_names) =
            (rule_weights(rules, favourites, &mut random), featured_names(rules, favourites, &mut random));
        let (scope, other_names, used, earlier, hole) = Default::default();
        let mut drawing = Self { rules, random, rule_weights, featured_names, scope, other_names, used, earlier, hole };
        drawing.hole = drawing.describe_new_variable();
        drawing
    }

    /// What one of this program's procedures wants of an argument.
    fn some_argument(&mut self) -> Description {
        let roles = self.random.choice(&self.featured_names).map_or(&[][..], |name| &name.signature.roles);
        if let Some(Role::Is(wanted)) = self.random.choice(roles) { *wanted } else { Description::default() }
    }

    /// A new variable is something that the program can use: an argument for its procedures, or a procedure.
    fn describe_new_variable(&mut self) -> Description {
        let is_procedure =
            weights::VARIABLE_IS_PROCEDURE.happens(&mut self.random) && self.rules.rules.iter().any(Rule::is_call);
        if !is_procedure {
            return self.some_argument();
        }
        let parameter_kinds = self.some_argument().kinds;
        let result_kinds = self.some_argument().kinds;
        let arity = Some(self.random.usize(weights::PARAMETERS));
        Description { kinds: PROCEDURE, arity, parameter_kinds, result_kinds }
    }
}
