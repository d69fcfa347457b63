//! A grammar together with its [`Generator`]'s advice, as tables.

use super::{
    parts::is_deeper_than,
    signature::{ANY, Description, KindNames, PROCEDURE, Role, Signature, split_entry},
};
use crate::{
    language::generator::Generator,
    text::{reader, readings::listening, written},
};
use denota_domain::{
    Ide,
    grammar::{Category, Production, Sort, Tree},
    internal::scoping::{FieldScoping, VARIABLES, has_identifiers},
};

/// The search recurses over its programs, and shrinking one takes memory for the square of its depth.
const DEEPEST_SEED: usize = 400;
/// The size of a sort that has no finite phrase.
pub(super) const ENDLESS: usize = 1 << 20;

/// Stands for the expressions that `equiv` compares. No reader takes it for a word.
pub(super) const HOLE: &str = "\0";

/// Variables are called by the first of these that are not keywords.
const NAMES: &str = "xyzwvutsrqponmlkjihgfedcba";
const USUAL_VARIABLES: usize = 3;

/// A production, with the advice about it.
pub(super) struct Rule {
    pub(super) production: &'static Production,
    pub(super) category: usize,
    pub(super) signature: Signature,
    /// For each field, whether it is a list that cannot be written empty.
    pub(super) needs_an_item: Vec<bool>,
    pub(super) template: Option<&'static str>,
    pub(super) weight: f32,
    /// How many forms the production's smallest phrase has.
    pub(super) least_size: usize,
    pub(super) shape: Shape,
}

/// What the choice of a production depends on, worked out once.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// Only the use of a name.
    Variable,
    Call,
    /// The form has the value of one of its parts. It is transparent if it is written as that part alone.
    PassesOn {
        is_transparent: bool,
    },
    Other {
        is_leaf: bool,
        uses_a_name: bool,
    },
}

pub(super) fn has_phrases(sort: Sort) -> bool {
    match sort {
        Sort::Category(_) | Sort::Made(_) => true,
        Sort::Sequence(item) | Sort::Optional(item) => has_phrases(*item),
        Sort::Tuple(sorts) => sorts.iter().any(|sort| has_phrases(*sort)),
        _ => false,
    }
}

pub(super) fn is_same_category(one: Sort, other: Sort) -> bool {
    one.category().zip(other.category()).is_some_and(|(one, other)| one.key == other.key)
}

/// An initial procedure, or a constant if it has no arguments to speak of.
pub(super) struct InitialName {
    pub(super) name: Ide,
    pub(super) signature: Signature,
    pub(super) is_procedure: bool,
    pub(super) weight: f32,
}

/// All that programs are made from. Categories, rules and initial names are known by their positions here.
pub(super) struct Rules {
    pub(super) generator: Generator,
    pub(super) categories: Vec<&'static Category>,
    pub(super) rules: Vec<Rule>,
    pub(super) initial_names: Vec<InitialName>,
    /// The names that programs give to the variables that they bind.
    pub(super) variables: Vec<Ide>,
    /// The name of a variable once a form has bound all the usual ones.
    pub(super) spare_variable: Ide,
    /// Where `-` is an operator before one operand, `-1` is not a numeral.
    pub(super) has_negative_numerals: bool,
    /// The category whose phrases can be the hole, and the name that stands for the hole, if programs are contexts.
    pub(super) hole: Option<(usize, Ide)>,
    /// The forms in the smallest phrase of each category.
    least_sizes: Vec<usize>,
}

impl Rule {
    fn find_shape(&self) -> Shape {
        let (only, roles) = (self.production.transparent(), &self.signature.roles[..]);
        match (only, roles) {
            (Some(Sort::Identifier), [Role::Uses]) => Shape::Variable,
            (_, [Role::Operator, _]) => Shape::Call,
            _ if roles.iter().any(|role| matches!(role, Role::Result)) => {
                Shape::PassesOn { is_transparent: only.is_some() }
            }
            _ => Shape::Other {
                is_leaf: !self.has_phrases(),
                uses_a_name: roles.iter().any(|role| matches!(role, Role::Uses)),
            },
        }
    }

    /// How many productions the rule stands for, if it only `extends` another category.
    pub(super) fn extended_productions(&self) -> Option<usize> {
        self.production.details.filter(|details| details.extends).map(|_| self.production.fields[0].productions().len())
    }

    pub(super) fn is_variable(&self) -> bool {
        self.shape == Shape::Variable
    }

    pub(super) fn has_phrases(&self) -> bool {
        has_phrases(Sort::Tuple(self.production.fields))
    }

    pub(super) fn is_call(&self) -> bool {
        self.shape == Shape::Call
    }

    pub(super) fn form(&self, fields: Vec<Tree>) -> Tree {
        Tree::form(self.production, fields, None)
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = (Sort, Role)> + Clone {
        self.production.fields.iter().copied().zip(self.signature.roles.iter().copied())
    }
}

impl InitialName {
    pub(super) fn as_procedure(&self) -> Description {
        let arity = (!self.signature.is_variadic).then_some(self.signature.roles.len());
        Description { kinds: PROCEDURE, arity, parameter_kinds: ANY, result_kinds: self.signature.gives }
    }
}

/// The role of a field for which there is no advice.
fn usual_role(production: &Production, sort: Sort) -> Role {
    match sort {
        Sort::Identifier if production.transparent().is_some() => Role::Uses,
        Sort::Identifier | Sort::Sequence(Sort::Identifier | Sort::Tuple([Sort::Identifier, _])) => Role::Binds(ANY),
        _ => Role::Is(Description::default()),
    }
}

/// As [`usual_role`], where the syntax declares its binders or is written. There an identifier is a use, unless it
/// is declared to be a binder.
fn declared_role(production: &Production, field: usize) -> Role {
    let scoping = FieldScoping::of(production, field);
    match scoping.space {
        _ if scoping.has_binders => Role::Declares(scoping),
        _ if !has_identifiers(production.fields[field]) => Role::Is(Description::default()),
        VARIABLES => Role::Uses,
        space => Role::Names(space),
    }
}

impl Rules {
    /// The rules for programs, or for contexts of any `expressions`. An error is a fault in the advice.
    pub(super) fn new(generator: &Generator, expressions: Option<&[String; 2]>) -> Result<Self, String> {
        written::fault(generator.sort).map_or(Ok(()), Err)?;
        let (categories, grammar) = (generator.sort.categories(), &generator.written_grammar());
        let is_declared = grammar.is_some() || generator.has_binders();
        let mut names =
            NAMES.chars().map(String::from).filter(|name| !generator.sort.is_keyword(name)).map(|name| Ide::new(&name));
        let rules = categories.iter().enumerate().flat_map(|(category, Category { productions, .. })| {
            productions.iter().map(move |production| {
                let fields = 0..production.fields.len();
                let role = |field| match is_declared {
                    true => declared_role(production, field),
                    false => usual_role(production, production.fields[field]),
                };
                let needs_an_item =
                    |field| grammar.as_ref().is_some_and(|grammar| grammar.needs_an_item(production, field));
                let roles = fields.clone().map(role).collect();
                let signature = Signature { roles, ..Signature::default() };
                Rule {
                    production,
                    category,
                    signature,
                    needs_an_item: fields.map(needs_an_item).collect(),
                    template: None,
                    weight: 1.0,
                    least_size: ENDLESS,
                    shape: Shape::Call,
                }
            })
        });
        let mut this = Self {
            generator: generator.clone(),
            rules: rules.collect(),
            least_sizes: vec![ENDLESS; categories.len()],
            categories,
            initial_names: Vec::new(),
            variables: (0..USUAL_VARIABLES).map(|_| names.next().unwrap_or(Ide::new("x1"))).collect(),
            spare_variable: names.next().unwrap_or(Ide::new("x2")),
            has_negative_numerals: grammar.as_ref().is_none_or(|grammar| !grammar.has_prefix("-")),
            hole: None,
        };
        this.take_advice(generator)?;
        if let Some(expressions) = expressions {
            this.prepare_for_contexts(expressions);
        }
        this.find_shapes_and_sizes();
        Ok(this)
    }

    fn rules_named(&mut self, name: &str) -> Result<Vec<&mut Rule>, String> {
        let rules: Vec<_> = self.rules.iter_mut().filter(|rule| rule.production.name == name).collect();
        if rules.is_empty() { Err(format!("the grammar has no production `{name}`")) } else { Ok(rules) }
    }

    fn take_advice(&mut self, generator: &Generator) -> Result<(), String> {
        let mut kinds = KindNames::default();
        for entry in &generator.forms {
            let (names, text) = split_entry(entry)?;
            for name in names {
                for rule in self.rules_named(name)? {
                    rule.signature = kinds.signature(text)?;
                    if rule.signature.roles.len() != rule.production.fields.len() {
                        return Err(format!("`{entry}` needs a word for each field of {}", rule.production));
                    }
                }
            }
        }
        for entry in &generator.templates {
            let (names, template) = split_entry(entry)?;
            for name in names {
                self.rules_named(name)?.into_iter().for_each(|rule| rule.template = Some(template));
            }
        }
        for (entries, is_procedure) in [(&generator.procedures, true), (&generator.constants, false)] {
            for entry in entries {
                let (names, text) = split_entry(entry)?;
                let signature = match is_procedure {
                    true => kinds.signature(text)?,
                    false => Signature { gives: kinds.kinds(text)?, ..Signature::default() },
                };
                let named = |name| InitialName {
                    name: Ide::new(name),
                    signature: signature.clone(),
                    is_procedure,
                    weight: 1.0,
                };
                self.initial_names.extend(names.map(named));
            }
        }
        for (name, factor) in &generator.weights {
            match self.initial_names.iter_mut().find(|known| known.name.name() == *name) {
                Some(known) => known.weight *= factor,
                None => self.rules_named(name)?.into_iter().for_each(|rule| rule.weight *= factor),
            }
        }
        let signatures =
            self.rules.iter().map(|rule| &rule.signature).chain(self.initial_names.iter().map(|name| &name.signature));
        kinds.refuse_misspellings(signatures)?;
        self.initial_names.retain(|name| name.weight > 0.0);
        Ok(())
    }

    /// The least sizes depend on each other, so they are lowered in passes, one for each category and one more.
    fn find_shapes_and_sizes(&mut self) {
        self.rules.retain(|rule| rule.weight > 0.0);
        self.rules.iter_mut().for_each(|rule| rule.shape = rule.find_shape());
        for _ in 0..=self.categories.len() {
            for position in 0..self.rules.len() {
                let fields =
                    self.rules[position].fields().zip(&self.rules[position].needs_an_item).map(|field| match field {
                        ((Sort::Sequence(item), Role::Result | Role::Body), _) | ((Sort::Sequence(item), _), true) => {
                            self.least_size(*item)
                        }
                        ((sort, _), _) => self.least_size(sort),
                    });
                let (category, least) = (self.rules[position].category, ENDLESS.min(1 + fields.sum::<usize>()));
                (self.rules[position].least_size, self.least_sizes[category]) =
                    (least, least.min(self.least_sizes[category]));
            }
        }
    }

    pub(super) fn seeds(&self) -> Result<Vec<Tree>, String> {
        let read = |text: &String| {
            let tree = listening(|| reader::tree(self.generator.sort, text.as_str().into())).0;
            match tree.map_err(|error| format!("the seed `{}` cannot be read: {error}", text.trim()))? {
                tree if is_deeper_than(DEEPEST_SEED, &tree) => {
                    Err(format!("a seed is nested more than {DEEPEST_SEED} levels deep, which is too deep to build on"))
                }
                tree => Ok(tree),
            }
        };
        self.generator.seeds.iter().filter(|_| self.hole.is_none()).map(read).collect()
    }

    /// The category of expressions, as `equiv` and `--against` understand them.
    pub(super) fn expression_category(&self) -> usize {
        self.generator.hole.and_then(|sort| self.category(sort)).unwrap_or(0)
    }

    pub(super) fn category(&self, sort: Sort) -> Option<usize> {
        let category = sort.category()?;
        self.categories.iter().position(|known| known.key == category.key)
    }

    pub(super) fn of_category(&self, category: usize) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(move |(_, rule)| rule.category == category)
    }

    pub(super) fn rule(&self, production: &Production) -> Option<&Rule> {
        self.rules.iter().find(|rule| std::ptr::eq(rule.production, production))
    }

    /// The forms in the smallest value of `sort`.
    pub(super) fn least_size(&self, sort: Sort) -> usize {
        match sort {
            Sort::Category(_) | Sort::Made(_) => {
                self.category(sort).map_or(ENDLESS, |category| self.least_sizes[category])
            }
            Sort::Tuple(sorts) => sorts.iter().map(|sort| self.least_size(*sort)).sum(),
            _ => 0,
        }
    }
}
