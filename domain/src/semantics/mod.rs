//! A semantics as a table of named clauses, which variations can replace one by one. This module may use all the
//! others.

pub(crate) mod applied;
pub(crate) mod building;
pub mod definition;
pub(crate) mod draft;

use crate::{
    equation::{Equation, Term},
    functions::{
        fixed_point::{Bounded, Fix, Recursive},
        function::Function,
    },
    heap::{
        marking::{Storable, Trace, Tracer},
        shared::Shared,
        stack::with_stack,
    },
    machine::thread::DenotationKey,
};
use building::{Building, Saving};
use definition::{Definition, Functional, Kind};
use denota_macros::Trace;
use draft::Draft;
use indexmap::IndexSet;
use std::{
    any::{Any, TypeId},
    rc::Rc,
};

/// The name of a semantic function of the language `L`, such as ℰ.
///
/// [`semantics`](macro@crate::semantics) declares a unit struct for each, and implements this.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a semantic function of `{L}`")]
pub trait SemanticFunction<L>: Copy + Default + 'static {
    /// The name, as the equations spell it.
    const NAME: &'static str;
    /// The syntactic domain.
    type Phrase: 'static;
    /// The domain of denotations.
    type Denotation: 'static;

    /// The denotation of a phrase for which no clause applies: ⊥, if the domain is one of functions or computations.
    /// For any other domain a missing clause is a fault in the definition, and panics.
    fn undefined(reason: String) -> Self::Denotation;

    /// How to save a denotation that is wanted more than once, if the types allow saving.
    #[doc(hidden)]
    fn saving() -> Option<Saving<Self::Phrase, Self::Denotation>> {
        None
    }
}

/// Takes a [`Function`] apart, so that the notation knows the domain of each part of a curried equation.
#[diagnostic::on_unimplemented(
    message = "a closure that gives a closure is a `Function`, and this should be a `{Self}`",
    note = "to give a function as the result of a computation, write `send(|x| …)`"
)]
pub trait FunctionType {
    /// `B`, for `Function<A, B>`.
    type Result;
}

impl<A, B> FunctionType for Function<A, B> {
    type Result = B;
}

/// A group of equations: a base language, an extension or a variation.
///
/// [`semantics`](macro@crate::semantics) implements this.
pub trait Equations<L = Self>: 'static {
    /// Adds the equations to `semantics`.
    fn add_to(semantics: &mut Draft<L>) -> Result<(), DefinitionError>;
}

/// Equations that do not fit the semantics to which they were added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DefinitionError {
    /// `#[replace]` named a clause that is not there.
    #[error("{function} has no clause `{clause}` to replace")]
    #[non_exhaustive]
    NoSuchClause {
        /// The semantic function.
        function: &'static str,
        /// The name of the clause.
        clause: &'static str,
    },
    /// A clause was added twice.
    #[error("{function} already has a clause `{clause}`: mark the function `#[replace]` to replace it")]
    #[non_exhaustive]
    DuplicateClause {
        /// The semantic function.
        function: &'static str,
        /// The name of the clause.
        clause: &'static str,
    },
}

/// The value of a parameter, with its type forgotten.
trait Parameter: Any + Trace {}

impl<T: Any + Trace> Parameter for T {}

/// Works out a parameter from the clauses of a semantics.
type ParameterRule<L> = Rc<dyn Fn(&Semantics<L>) -> Box<dyn Parameter>>;

/// The semantic functions of the language `L`.
///
/// Every `⟦ ⟧` in a clause goes through the semantics in which the clause is used, so a
/// replacement takes effect in the recursive calls of all the other clauses too.
pub struct Semantics<L: 'static> {
    draft: Rc<Draft<L>>,
    /// The values of the parameters, newest first.
    parameters: Option<Shared<Parameters>>,
}

#[derive(Trace)]
struct Parameters {
    value: Box<dyn Parameter>,
    older: Option<Shared<Parameters>>,
}

impl<L> Semantics<L> {
    /// The semantics that consists of `equations`.
    pub fn new<Q: Equations<L>>(_equations: Q) -> Result<Self, DefinitionError> {
        Self::of::<Q>()
    }

    /// As [`new`](Self::new), for code that has the type of the equations and no value of that type.
    pub fn of<Q: Equations<L>>() -> Result<Self, DefinitionError> {
        Self::adding::<Q>(Draft::new())
    }

    /// This semantics, extended or varied by more equations.
    ///
    /// Parameters from [`deriving`](Self::deriving) are worked out anew. Those from
    /// [`given`](Self::given) belong to the old clauses, and are dropped.
    pub fn with<Q: Equations<L>>(&self, _equations: Q) -> Result<Self, DefinitionError> {
        Self::adding::<Q>(Draft::clone(&self.draft))
    }

    fn adding<Q: Equations<L>>(mut draft: Draft<L>) -> Result<Self, DefinitionError> {
        Q::add_to(&mut draft)?;
        draft.groups.push(TypeId::of::<Q>());
        Ok(Self::from_draft(draft, None))
    }

    fn from_draft(draft: Draft<L>, parameters: Option<Shared<Parameters>>) -> Self {
        let draft = Rc::new(draft);
        let bare = Self { draft: Rc::clone(&draft), parameters };
        draft.parameter_rules.iter().fold(bare, |semantics, rule| semantics.given_boxed(rule(&semantics)))
    }

    /// The names of the fixed points, once each. A fixed point in a clause has the clause's name in lower case.
    pub fn fixed_points(&self) -> Vec<&'static str> {
        let in_clauses = self.equations().filter_map(|equation| equation.fixed_point);
        in_clauses.chain(self.draft.fixed_points.iter().copied()).collect::<IndexSet<_>>().into_iter().collect()
    }

    /// This semantics with `fⁿ(⊥)` in place of each `fix f` that is called `name`, if there is any.
    ///
    /// Parameters are treated as by [`with`](Self::with).
    pub fn approximating(&self, name: &str, n: usize) -> Option<Self> {
        let name = self.fixed_points().into_iter().find(|known| *known == name)?;
        let mut draft = Draft::clone(&self.draft);
        draft.bounds.push((name, Bounded(n)));
        Some(Self::from_draft(draft, None))
    }

    /// This semantics, telling `watcher` of each clause that gives its value at once, and so is no step of a run.
    #[must_use]
    #[doc(hidden)]
    pub fn watched(&self, watcher: impl Fn(&'static Equation) + 'static) -> Self {
        Self::from_draft(
            Draft { watcher: Some(Rc::new(watcher)), ..Draft::clone(&self.draft) },
            self.parameters.clone(),
        )
    }

    /// How the fixed point called `name` is read.
    pub fn reading(&self, name: &str) -> Option<Bounded> {
        self.draft.bounds.iter().rfind(|(known, _)| *known == name).map(|(_, bound)| *bound)
    }

    /// Whether `equations` were added.
    pub fn includes<Q: Equations<L>>(&self, _equations: Q) -> bool {
        self.draft.groups.contains(&TypeId::of::<Q>())
    }

    /// Gives a value to the parameter of type `T`.
    ///
    /// A semantic function may declare parameters after its phrase. Each clause passes them down
    /// unchanged, without mentioning them.
    #[must_use]
    pub fn given<T: Storable>(&self, value: T) -> Self {
        self.given_boxed(Box::new(value))
    }

    /// As [`given`](Self::given), for a value that depends on the clauses and must follow their variations.
    #[must_use]
    pub fn deriving<T: Storable>(&self, rule: fn(&Self) -> T) -> Self {
        self.with_rule(Draft::clone(&self.draft), Rc::new(move |semantics| Box::new(rule(semantics))))
    }

    /// As [`deriving`](Self::deriving), for the fixed point of a functional. The fixed point is called `name`.
    #[must_use]
    pub fn deriving_fix<T: Recursive>(
        &self,
        name: &'static str,
        functional: impl Fn(&Self) -> Function<T, T> + 'static,
    ) -> Self {
        let mut draft = Draft::clone(&self.draft);
        draft.fixed_points.push(name);
        draft.functionals.push((TypeId::of::<T>(), definition::function_name(&functional)));
        self.with_rule(draft, Rc::new(move |clauses| Box::new(clauses.reading(name).fix(functional(clauses)))))
    }

    /// The semantics of `draft`, with a parameter that `rule` works out now and after every variation.
    fn with_rule(&self, mut draft: Draft<L>, rule: ParameterRule<L>) -> Self {
        let value = rule(self);
        draft.parameter_rules.push(rule);
        Self { draft: Rc::new(draft), ..self.given_boxed(value) }
    }

    fn given_boxed(&self, value: Box<dyn Parameter>) -> Self {
        let parameters = Parameters { value, older: self.parameters.clone() };
        Self { draft: Rc::clone(&self.draft), parameters: Some(Shared::new(parameters)) }
    }

    /// The parameter of type `T`, if it was given.
    pub fn parameter<T: Storable>(&self) -> Option<&T> {
        std::iter::successors(self.parameters.as_deref(), |parameters| parameters.older.as_deref())
            .find_map(|parameters| (&*parameters.value as &dyn Any).downcast_ref())
    }

    /// `F⟦phrase⟧`. The denotations of all its subphrases are built now, once.
    pub fn denote<F: SemanticFunction<L>>(&self, _function: F, phrase: &F::Phrase) -> F::Denotation {
        let building = Building::start();
        let Some(saving) = F::saving() else { return self.apply_clause::<F>(phrase) };
        let key = || self.key::<F>((saving.address)(phrase));
        if let Some(denotation) = building.saved(key, saving.copy_denotation) {
            return denotation;
        }
        let denotation = self.apply_clause::<F>(phrase);
        if building.is_worth_saving() {
            building.save(key(), (saving.copy_denotation)(&denotation), (self.clone(), (saving.copy_phrase)(phrase)));
        }
        denotation
    }

    fn key<F: 'static>(&self, phrase: usize) -> DenotationKey {
        let parameters = self.parameters.as_deref().map_or(0, |newest| std::ptr::from_ref(newest).addr());
        (phrase, TypeId::of::<F>(), [Rc::as_ptr(&self.draft).addr(), parameters])
    }

    fn apply_clause<F: SemanticFunction<L>>(&self, phrase: &F::Phrase) -> F::Denotation {
        let (equations, clauses) = self.draft.equations_and_clauses::<F>();
        let mut clauses = clauses.iter().enumerate();
        let found = with_stack(|| clauses.find_map(|(position, clause)| Some((position, clause(self, phrase)?))));
        if let (Some(watcher), Some((position, _))) = (&self.draft.watcher, &found) {
            // A clause of the notation tells the watcher itself. A hand-written clause does not, so its equation has to
            // show whether it takes a step.
            let clause = equations[*position];
            if clause.origins.is_none() && clause.fixed_point.is_none() && !matches!(clause.right, Term::Lambda(..)) {
                watcher(clause);
            }
        }
        let denotation = found.map(|(_, denotation)| denotation);
        denotation.unwrap_or_else(|| F::undefined(format!("{} has no clause for this phrase", F::NAME)))
    }

    /// `F` as a value: `λphrase. F⟦phrase⟧`.
    pub fn function<F: SemanticFunction<L> + Trace>(&self, function: F) -> Function<F::Phrase, F::Denotation> {
        Function::new((self.clone(), function), |(semantics, function), phrase| semantics.denote(*function, &phrase))
    }

    /// The clauses of every semantic function, in the order of their definition.
    pub fn equations(&self) -> impl Iterator<Item = &'static Equation> {
        let mut tables: Vec<_> = self.draft.tables.values().map(|(table, _)| table).collect();
        tables.sort_by_key(|table| table.number);
        tables.into_iter().flat_map(|table| &table.equations).copied()
    }

    /// The clauses with their grammar, their domains and their auxiliary functions.
    #[doc(hidden)]
    pub fn definition(&self) -> Definition {
        let mut seen = IndexSet::new();
        let all = self.draft.declarations.iter().chain(&definition::PRIMITIVES).copied();
        // A group that only builds phrases of a category takes it for a domain.
        let categories = all.clone().filter(|declared| matches!(declared.kind, Kind::Category { .. }));
        let categories: IndexSet<_> = categories.map(|category| (category.name, category.file)).collect();
        let declarations = all.filter(|declared| {
            !matches!(declared.kind, Kind::Domain(_)) || !categories.contains(&(declared.name, declared.file))
        });
        let functionals = self.draft.functionals.iter().filter_map(|&(domain, name)| {
            let uses = self.draft.passed_down.iter().filter(|(used, ..)| *used == domain);
            let clauses = uses.clone().map(|(.., clause)| *clause).collect();
            uses.map(|(_, parameter, _)| parameter).next().map(|parameter| Functional { name, parameter, clauses })
        });
        Definition {
            declarations: declarations.filter(|declared| seen.insert((declared.name, declared.file))).collect(),
            clauses: self.equations().collect(),
            functionals: functionals.collect(),
            style: self.draft.style,
            bounds: self.fixed_points().into_iter().filter_map(|name| Some((name, self.reading(name)?.0))).collect(),
        }
    }
}

impl<L> Clone for Semantics<L> {
    fn clone(&self) -> Self {
        Self { draft: Rc::clone(&self.draft), parameters: self.parameters.clone() }
    }
}

impl<L> Trace for Semantics<L> {
    fn trace(&self, tracer: &mut Tracer) {
        self.parameters.trace(tracer);
    }
}
