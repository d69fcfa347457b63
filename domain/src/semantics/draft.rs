//! The tables of clauses, and how equations are added to them.

use super::{DefinitionError, Rule, SemanticFunction, Semantics, definition::Declaration};
use crate::{
    equation::{Equation, Term},
    functions::fixed_point::Bounded,
};
use std::{
    any::{Any, TypeId},
    collections::HashMap,
    hash::{BuildHasherDefault, Hasher},
    rc::Rc,
};

/// Builds the denotation of a phrase from those of its parts, if the clause applies to it.
pub type Clause<L, F> =
    fn(&Semantics<L>, &<F as SemanticFunction<L>>::Phrase) -> Option<<F as SemanticFunction<L>>::Denotation>;

/// The clauses of one semantic function, in the order in which they are tried.
#[derive(Clone)]
pub(super) struct Table {
    /// How many functions were defined before this one.
    pub(super) number: usize,
    pub(super) equations: Vec<&'static Equation>,
    /// A `Vec<Clause<L, F>>`, with one for each equation.
    clauses: Rc<dyn Any>,
    /// The latest group that added a clause, and the position after that clause.
    latest: Option<(usize, usize)>,
}

impl Table {
    /// Where an extension's clauses go: before the first that matches every phrase, or before a last `_ if …`.
    fn end_of_particular_clauses(&self) -> usize {
        let is_general = |(position, clause): &(usize, &&Equation)| {
            let is_guarded = matches!(clause.left, Term::Infix(..));
            let matches_all = matches!(clause.brackets(), Some((_, Term::Variable(..) | Term::Symbol("_"))));
            match clause.name == Equation::OTHERWISE {
                true => !is_guarded || position + 1 == self.equations.len(),
                false => !is_guarded && matches_all,
            }
        };
        self.equations.iter().enumerate().find(is_general).map_or(self.equations.len(), |(position, _)| position)
    }
}

/// A `TypeId` is a hash already.
#[derive(Default)]
pub(super) struct Unchanged(u64);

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

/// A semantics while [`Equations`](crate::Equations) are being added to it.
pub struct Draft<L: 'static> {
    /// By the type that names the function.
    pub(super) tables: HashMap<TypeId, Table, BuildHasherDefault<Unchanged>>,
    pub(super) groups: Vec<TypeId>,
    pub(super) rules: Vec<Rule<L>>,
    /// The names of the fixed points among the rules. Those of clauses are in their equations.
    pub(super) fixed_points: Vec<&'static str>,
    pub(super) bounds: Vec<(&'static str, Bounded)>,
    pub(super) watcher: Option<Rc<dyn Fn(&'static Equation)>>,
    pub(super) declarations: Vec<Declaration>,
    /// Each parameter of each clause, with its name there.
    pub(super) passed_down: Vec<(TypeId, &'static str, &'static Equation)>,
    /// The parameters that are fixed points, each with the name of its functional.
    pub(super) functionals: Vec<(TypeId, &'static str)>,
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
    pub(super) fn new() -> Self {
        Self {
            tables: HashMap::default(),
            groups: vec![],
            rules: vec![],
            fixed_points: vec![],
            bounds: vec![],
            watcher: None,
            declarations: vec![],
            passed_down: vec![],
            functionals: vec![],
        }
    }

    /// Adds a clause to `F`: after the others, but before one that matches every phrase.
    pub fn add<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let position = self.tables.get(&TypeId::of::<F>()).map_or(0, Table::end_of_particular_clauses);
        self.insert::<F>(position, equation, clause)
    }

    /// As [`add`](Self::add), but straight after any clause that this group has added to `F`, as in a `match`.
    #[doc(hidden)]
    pub fn add_in_order<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        match self.tables.get(&TypeId::of::<F>()).and_then(|table| table.latest) {
            Some((group, position)) if group == self.groups.len() => self.insert::<F>(position, equation, clause),
            _ => self.add::<F>(equation, clause),
        }
    }

    fn insert<F: SemanticFunction<L>>(
        &mut self,
        position: usize,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let (equations, clauses) = self.table::<F>();
        if equations.iter().any(|known| known.name == equation.name) {
            return Err(DefinitionError::DuplicateClause { function: F::NAME, clause: equation.name });
        }
        equations.insert(position, equation);
        clauses.insert(position, clause);
        let latest = Some((self.groups.len(), position + 1));
        self.tables.entry(TypeId::of::<F>()).and_modify(|table| table.latest = latest);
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
    #[doc(hidden)]
    pub fn declare(&mut self, declarations: impl IntoIterator<Item = Declaration>) {
        self.declarations.extend(declarations);
    }

    /// Notes that a clause has a parameter of type `T`, which it calls `name`.
    #[doc(hidden)]
    pub fn pass_down<T: 'static>(&mut self, equation: &'static Equation, name: &'static str) {
        self.passed_down.push((TypeId::of::<T>(), name, equation));
    }

    #[inline(always)]
    pub(super) fn clauses<F: SemanticFunction<L>>(&self) -> &[Clause<L, F>] {
        let table = self.tables.get(&TypeId::of::<F>());
        table.and_then(|table| table.clauses.downcast_ref::<Vec<Clause<L, F>>>()).map_or(&[], Vec::as_slice)
    }

    /// The equations and clauses of `F`, no longer shared with the semantics that this one varies.
    fn table<F: SemanticFunction<L>>(&mut self) -> (&mut Vec<&'static Equation>, &mut Vec<Clause<L, F>>) {
        let copy = Rc::new(self.clauses::<F>().to_vec());
        let empty = Table { number: self.tables.len(), equations: vec![], clauses: Rc::new(()), latest: None };
        let Table { equations, clauses, .. } = self.tables.entry(TypeId::of::<F>()).or_insert(empty);
        *clauses = copy;
        (equations, Rc::get_mut(clauses).and_then(<dyn Any>::downcast_mut).expect("the copy was just made"))
    }
}
