//! A semantics as a table of named clauses, which variations can replace one by one.

use crate::{Equation, Function, Shared, Storable, Trace, Tracer, with_stack};
use std::{
    any::{Any, TypeId},
    rc::Rc,
};

/// The name of a semantic function of the language `L`, such as ℰ.
///
/// [`semantics`](macro@crate::semantics) declares a unit struct for each, and implements this.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a semantic function of `{L}`")]
pub trait SemanticFunction<L>: Copy + 'static {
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
    function: TypeId,
    /// Each is a `Clause<L, F>`.
    clauses: Vec<(&'static Equation, Rc<dyn Any>)>,
}

trait Parameter: Any + Trace {}

impl<T: Any + Trace> Parameter for T {}

type Rule<L> = Rc<dyn Fn(&Semantics<L>) -> Box<dyn Parameter>>;

/// A semantics while [`Equations`] are being added to it.
pub struct Draft<L: 'static> {
    tables: Vec<Table>,
    groups: Vec<TypeId>,
    rules: Vec<Rule<L>>,
}

impl<L> Clone for Draft<L> {
    fn clone(&self) -> Self {
        Self { tables: self.tables.clone(), groups: self.groups.clone(), rules: self.rules.clone() }
    }
}

impl<L> Draft<L> {
    /// Adds a clause to `F`: after the others, but before one that matches every phrase.
    pub fn add<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let clauses = self.clauses(TypeId::of::<F>());
        if clauses.iter().any(|(known, _)| known.name == equation.name) {
            return Err(DefinitionError::DuplicateClause { function: F::NAME, clause: equation.name });
        }
        let position = clauses.iter().position(|(known, _)| known.name == Equation::OTHERWISE);
        clauses.insert(position.unwrap_or(clauses.len()), (equation, Rc::new(clause)));
        Ok(())
    }

    /// Replaces the clause of `F` that has the same name.
    pub fn replace<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let old = self.clauses(TypeId::of::<F>()).iter_mut().find(|(known, _)| known.name == equation.name);
        *old.ok_or(DefinitionError::NoSuchClause { function: F::NAME, clause: equation.name })? =
            (equation, Rc::new(clause));
        Ok(())
    }

    fn clauses(&mut self, function: TypeId) -> &mut Vec<(&'static Equation, Rc<dyn Any>)> {
        let position = self.tables.iter().position(|table| table.function == function).unwrap_or_else(|| {
            self.tables.push(Table { function, clauses: Vec::new() });
            self.tables.len() - 1
        });
        &mut self.tables[position].clauses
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
    pub fn new(equations: impl Equations<L>) -> Result<Self, DefinitionError> {
        let draft = Draft { tables: Vec::new(), groups: Vec::new(), rules: Vec::new() };
        Self { draft: Rc::new(draft), parameters: None }.with(equations)
    }

    /// This semantics, extended or varied by more equations.
    ///
    /// Parameters from [`deriving`](Self::deriving) are worked out anew. Those from
    /// [`given`](Self::given) belong to the old clauses, and are dropped.
    pub fn with<Q: Equations<L>>(&self, _equations: Q) -> Result<Self, DefinitionError> {
        let mut draft = Draft::clone(&self.draft);
        Q::add_to(&mut draft)?;
        draft.groups.push(TypeId::of::<Q>());
        let draft = Rc::new(draft);
        let bare = Self { draft: Rc::clone(&draft), parameters: None };
        Ok(draft.rules.iter().fold(bare, |semantics, rule| semantics.given_boxed(rule(&semantics))))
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
        let mut draft = Draft::clone(&self.draft);
        draft.rules.push(Rc::new(move |semantics| Box::new(rule(semantics))));
        Self { draft: Rc::new(draft), ..self.given(rule(self)) }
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
        let table = self.draft.tables.iter().find(|table| table.function == TypeId::of::<F>());
        let mut clauses = table.iter().flat_map(|table| &table.clauses);
        with_stack(|| clauses.find_map(|(_, clause)| clause.downcast_ref::<Clause<L, F>>()?(self, phrase)))
            .unwrap_or_else(|| {
                F::undefined(format!("{} has no clause for this phrase, or lacks a parameter that it needs", F::NAME))
            })
    }

    /// `F` as a value: `λphrase. F⟦phrase⟧`.
    pub fn function<F: SemanticFunction<L> + Trace>(&self, function: F) -> Function<F::Phrase, F::Denotation> {
        Function::new((self.clone(), function), |(semantics, function), phrase| semantics.denote(*function, &phrase))
    }

    /// The clauses of every semantic function, in the order of their definition.
    pub fn equations(&self) -> impl Iterator<Item = &'static Equation> {
        self.draft.tables.iter().flat_map(|table| &table.clauses).map(|(equation, _)| *equation)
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
