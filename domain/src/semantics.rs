//! A semantics as a table of named clauses, which variations can replace one by one.

use crate::{
    Bounded, Equation, Fix, Function, Recursive, Shared, Storable, Trace, Tracer,
    definition::{self, Declaration, Definition, Functional, Kind},
    with_stack,
};
use indexmap::{IndexMap, IndexSet};
use std::{
    any::{Any, TypeId},
    hash::{BuildHasherDefault, Hasher},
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

    /// The denotation of a phrase for which no clause applies: ⊥, if the domain is one of
    /// functions or computations. For any other it is a fault in the definition, and panics.
    fn undefined(reason: String) -> Self::Denotation;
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

/// A group of equations: a language's own, an extension or a variation.
///
/// [`semantics`](macro@crate::semantics) implements this.
pub trait Equations<L = Self>: 'static {
    /// Adds the equations to `semantics`.
    fn add_to(semantics: &mut Draft<L>) -> Result<(), DefinitionError>;
}

/// Equations that do not fit the semantics to which they were added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum DefinitionError {
    /// `#[replace]` named a clause that is not there.
    #[error("{function} has no clause `{clause}` to replace")]
    NoSuchClause { function: &'static str, clause: &'static str },
    /// A clause was added twice.
    #[error("{function} already has a clause `{clause}`: mark the function `#[replace]` to replace it")]
    DuplicateClause { function: &'static str, clause: &'static str },
}

/// Builds the denotation of a phrase from those of its parts, if the clause applies to it.
pub type Clause<L, F> =
    fn(&Semantics<L>, &<F as SemanticFunction<L>>::Phrase) -> Option<<F as SemanticFunction<L>>::Denotation>;

/// The clauses of one semantic function, in the order in which they are tried.
#[derive(Clone)]
struct Table {
    equations: Vec<&'static Equation>,
    /// A `Vec<Clause<L, F>>`, with one for each equation.
    clauses: Rc<dyn Any>,
}

/// A `TypeId` is a hash already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|byte| self.0 = self.0.rotate_left(8) ^ u64::from(*byte));
    }

    #[inline]
    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

trait Parameter: Any + Trace {}

impl<T: Any + Trace> Parameter for T {}

type Rule<L> = Rc<dyn Fn(&Semantics<L>) -> Box<dyn Parameter>>;

/// A semantics while [`Equations`] are being added to it.
pub struct Draft<L: 'static> {
    /// By the type that names the function.
    tables: IndexMap<TypeId, Table, BuildHasherDefault<Unchanged>>,
    groups: Vec<TypeId>,
    rules: Vec<Rule<L>>,
    /// The names of the fixed points among the rules. Those of clauses are in their equations.
    fixed_points: Vec<&'static str>,
    bounds: Vec<(&'static str, Bounded)>,
    watcher: Option<Rc<dyn Fn(&'static Equation)>>,
    declarations: Vec<Declaration>,
    /// Each parameter of each clause, with its name there.
    passed_down: Vec<(TypeId, &'static str, &'static Equation)>,
    /// The parameters that are fixed points, each with the name of its functional.
    functionals: Vec<(TypeId, &'static str)>,
}

impl<L> Clone for Draft<L> {
    fn clone(&self) -> Self {
        Self {
            tables: self.tables.clone(),
            groups: self.groups.clone(),
            rules: self.rules.clone(),
            fixed_points: self.fixed_points.clone(),
            bounds: self.bounds.clone(),
            watcher: self.watcher.clone(),
            declarations: self.declarations.clone(),
            passed_down: self.passed_down.clone(),
            functionals: self.functionals.clone(),
        }
    }
}

impl<L> Draft<L> {
    /// Adds a clause to `F`: after the others, but before one that matches every phrase.
    pub fn add<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let (equations, clauses) = self.table::<F>();
        if equations.iter().any(|known| known.name == equation.name) {
            return Err(DefinitionError::DuplicateClause { function: F::NAME, clause: equation.name });
        }
        let position = equations.iter().position(|known| known.name == Equation::OTHERWISE).unwrap_or(equations.len());
        equations.insert(position, equation);
        clauses.insert(position, clause);
        Ok(())
    }

    /// Replaces the clause of `F` that has the same name.
    pub fn replace<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let (equations, clauses) = self.table::<F>();
        let position = equations.iter().position(|known| known.name == equation.name);
        let position = position.ok_or(DefinitionError::NoSuchClause { function: F::NAME, clause: equation.name })?;
        (equations[position], clauses[position]) = (equation, clause);
        Ok(())
    }

    /// Adds to what a typeset definition shows besides the clauses.
    pub fn declare(&mut self, declarations: impl IntoIterator<Item = Declaration>) {
        self.declarations.extend(declarations);
    }

    /// Notes that a clause has a parameter of type `T`, which it calls `name`.
    pub fn pass_down<T: 'static>(&mut self, equation: &'static Equation, name: &'static str) {
        self.passed_down.push((TypeId::of::<T>(), name, equation));
    }

    fn clauses<F: SemanticFunction<L>>(&self) -> &[Clause<L, F>] {
        let table = self.tables.get(&TypeId::of::<F>());
        table.and_then(|table| table.clauses.downcast_ref::<Vec<Clause<L, F>>>()).map_or(&[], Vec::as_slice)
    }

    /// The equations and clauses of `F`, no longer shared with the semantics that this one varies.
    fn table<F: SemanticFunction<L>>(&mut self) -> (&mut Vec<&'static Equation>, &mut Vec<Clause<L, F>>) {
        let (copy, empty) = (Rc::new(self.clauses::<F>().to_vec()), Table { equations: vec![], clauses: Rc::new(()) });
        let Table { equations, clauses } = self.tables.entry(TypeId::of::<F>()).or_insert(empty);
        *clauses = copy;
        (equations, Rc::get_mut(clauses).and_then(<dyn Any>::downcast_mut).expect("the copy was just made"))
    }
}

/// The semantic functions of the language `L`.
///
/// Every `⟦ ⟧` in a clause goes through the semantics in which the clause is used, so a
/// replacement takes effect in the recursive calls of all the other clauses too.
pub struct Semantics<L: 'static> {
    draft: Rc<Draft<L>>,
    /// Newest first.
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

    /// As [`new`](Self::new), for code that has the type of the equations and no value of it.
    pub fn of<Q: Equations<L>>() -> Result<Self, DefinitionError> {
        let draft = Draft {
            tables: IndexMap::default(),
            groups: vec![],
            rules: vec![],
            fixed_points: vec![],
            bounds: vec![],
            watcher: None,
            declarations: vec![],
            passed_down: vec![],
            functionals: vec![],
        };
        Self::adding::<Q>(draft)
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
        Ok(Self::from_draft(draft))
    }

    fn from_draft(draft: Draft<L>) -> Self {
        let draft = Rc::new(draft);
        let bare = Self { draft: Rc::clone(&draft), parameters: None };
        draft.rules.iter().fold(bare, |semantics, rule| semantics.given_boxed(rule(&semantics)))
    }

    /// The names of the fixed points, once each. One in a clause has the clause's name in lower case.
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
        Some(Self::from_draft(draft))
    }

    /// This semantics, telling `watcher` of each clause with which it builds a denotation.
    ///
    /// Parameters are treated as by [`with`](Self::with).
    #[must_use]
    pub fn watched(&self, watcher: impl Fn(&'static Equation) + 'static) -> Self {
        Self::from_draft(Draft { watcher: Some(Rc::new(watcher)), ..Draft::clone(&self.draft) })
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
        self.following(Draft::clone(&self.draft), Rc::new(move |semantics| Box::new(rule(semantics))))
    }

    /// As [`deriving`](Self::deriving), for the fixed point of a functional. It is called `name`.
    #[must_use]
    pub fn deriving_fix<T: Recursive>(
        &self,
        name: &'static str,
        functional: impl Fn(&Self) -> Function<T, T> + 'static,
    ) -> Self {
        let mut draft = Draft::clone(&self.draft);
        draft.fixed_points.push(name);
        draft.functionals.push((TypeId::of::<T>(), definition::function_name(&functional)));
        self.following(draft, Rc::new(move |clauses| Box::new(clauses.reading(name).fix(functional(clauses)))))
    }

    fn following(&self, mut draft: Draft<L>, rule: Rule<L>) -> Self {
        let value = rule(self);
        draft.rules.push(rule);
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
        let mut clauses = self.draft.clauses::<F>().iter().enumerate();
        let found = with_stack(|| clauses.find_map(|(position, clause)| Some((position, clause(self, phrase)?))));
        if let (Some(watcher), Some((position, _))) = (&self.draft.watcher, &found) {
            watcher(self.draft.tables[&TypeId::of::<F>()].equations[*position]);
        }
        let denotation = found.map(|(_, denotation)| denotation);
        denotation.unwrap_or_else(|| {
            F::undefined(format!("{} has no clause for this phrase, or lacks a parameter that it needs", F::NAME))
        })
    }

    /// `F` as a value: `λphrase. F⟦phrase⟧`.
    pub fn function<F: SemanticFunction<L> + Trace>(&self, function: F) -> Function<F::Phrase, F::Denotation> {
        Function::new((self.clone(), function), |(semantics, function), phrase| semantics.denote(*function, &phrase))
    }

    /// The clauses of every semantic function, in the order of their definition.
    pub fn equations(&self) -> impl Iterator<Item = &'static Equation> {
        self.draft.tables.values().flat_map(|table| &table.equations).copied()
    }

    /// The clauses with their grammar, their domains and their auxiliary functions.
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
