//! The tables of clauses, and how equations are added to them.

use super::{DefinitionError, Equations, ParameterRule, SemanticFunction, Semantics, definition::Declaration};
use crate::{
    equation::{Equation, EquationStyle, Term, shape::Shape},
    functions::fixed_point::Bounded,
};
use std::{
    any::{Any, TypeId},
    collections::HashMap,
    hash::{BuildHasherDefault, Hasher},
    ops::Range,
    rc::Rc,
};

/// Builds the denotation of a phrase from those of its parts, if the clause applies to it.
pub type Clause<L, F> =
    fn(&Semantics<L>, &<F as SemanticFunction<L>>::Phrase) -> Option<<F as SemanticFunction<L>>::Denotation>;

/// As a [`Clause`], but a closure, so that it can capture the `Likely` values of other clauses.
type Builder<L, F> =
    Rc<dyn Fn(&Semantics<L>, &<F as SemanticFunction<L>>::Phrase) -> Option<<F as SemanticFunction<L>>::Denotation>>;

/// The clauses of one semantic function, in the order in which they are tried.
#[derive(Clone)]
pub(super) struct Table {
    /// How many functions were defined before this function.
    pub(super) number: usize,
    pub(super) equations: Vec<&'static Equation>,
    /// For each clause, the shape that it is sure to match. Nothing is known of a clause that has a guard or is written
    /// by hand.
    shapes: Vec<Option<Shape>>,
    /// The latest group that added clauses, and their positions.
    latest_group: Option<(usize, Range<usize>)>,
}

impl Table {
    /// Where an added clause goes: before the first clause that would always be chosen in its place, or before a last
    /// `_ if …`.
    fn position_for(&self, shape: &Shape) -> usize {
        let is_in_the_way = |position: &usize| {
            let (clause, is_last) = (self.equations[*position], position + 1 == self.equations.len());
            let is_otherwise =
                clause.name == Equation::OTHERWISE && (is_last || !matches!(clause.left, Term::Infix(..)));
            is_otherwise || self.shapes[*position].is_some_and(|matched| matched.covers(shape))
        };
        (0..self.equations.len()).find(is_in_the_way).unwrap_or(self.equations.len())
    }
}

/// What the notation knows of the pattern of a clause.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Pattern {
    pub shape: Shape,
    /// Whether the clause applies to every phrase of that shape.
    pub is_total: bool,
}

/// A hasher that passes its input through, as a `TypeId` is a hash already.
#[derive(Default)]
pub(super) struct IdentityHasher(u64);

impl Hasher for IdentityHasher {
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
    /// The table of each semantic function `F`, by the `TypeId` of `F`. Beside the table is a `Vec<Builder<L, F>>`,
    /// with a builder for each equation.
    pub(super) tables: HashMap<TypeId, (Table, Rc<dyn Any>), BuildHasherDefault<IdentityHasher>>,
    /// The groups of equations that have been added.
    pub(super) groups: Vec<TypeId>,
    /// How to work out each derived parameter, which is done anew after every variation.
    pub(super) parameter_rules: Vec<ParameterRule<L>>,
    /// The names of the fixed points among the parameter rules. A fixed point in a clause is named in its equation.
    pub(super) fixed_points: Vec<&'static str>,
    /// The fixed points that are read as approximants, by name. The last entry for a name holds.
    pub(super) bounds: Vec<(&'static str, Bounded)>,
    /// Is told of each clause that gives its value at once, and so takes no step.
    pub(super) watcher: Option<Rc<dyn Fn(&'static Equation)>>,
    pub(super) declarations: Vec<Declaration>,
    /// Each parameter of each clause, with its name there.
    pub(super) passed_down: Vec<(TypeId, &'static str, &'static Equation)>,
    /// The parameters that are fixed points, each with the name of its functional.
    pub(super) functionals: Vec<(TypeId, &'static str)>,
    pub(super) style: EquationStyle,
}

impl<L> Clone for Draft<L> {
    fn clone(&self) -> Self {
        Self {
            tables: self.tables.clone(),
            groups: self.groups.clone(),
            parameter_rules: self.parameter_rules.clone(),
            fixed_points: self.fixed_points.clone(),
            bounds: self.bounds.clone(),
            watcher: self.watcher.clone(),
            declarations: self.declarations.clone(),
            passed_down: self.passed_down.clone(),
            functionals: self.functionals.clone(),
            style: self.style,
        }
    }
}

impl<L> Draft<L> {
    pub(super) fn new() -> Self {
        Self {
            tables: HashMap::default(),
            groups: vec![],
            parameter_rules: vec![],
            fixed_points: vec![],
            bounds: vec![],
            watcher: None,
            declarations: vec![],
            passed_down: vec![],
            functionals: vec![],
            style: EquationStyle::default(),
        }
    }

    /// Adds a clause to `F`: after the others, but before a clause that matches every phrase.
    pub fn add<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        let position = self.table::<F>().0.position_for(&Shape::Anything);
        self.insert::<F>(position, equation, None, Rc::new(clause))
    }

    /// As [`add`](Self::add), but the clauses that one group adds to `F` stay together and in order, as in a `match`.
    #[doc(hidden)]
    pub fn add_in_order<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        pattern: Pattern,
        clause: Builder<L, F>,
    ) -> Result<(), DefinitionError> {
        let group = self.groups.len();
        let (table, clauses) = self.table::<F>();
        let place = table.position_for(&pattern.shape);
        let mut group_range = table
            .latest_group
            .take()
            .filter(|(latest_group, _)| *latest_group == group)
            .map_or(place..place, |(_, group_range)| group_range);
        if place < group_range.start {
            table.equations[place..group_range.end].rotate_right(group_range.len());
            table.shapes[place..group_range.end].rotate_right(group_range.len());
            clauses[place..group_range.end].rotate_right(group_range.len());
            group_range = place..place + group_range.len();
        }
        table.latest_group = Some((group, group_range.start..group_range.end + 1));
        self.insert::<F>(group_range.end, equation, pattern.is_total.then_some(pattern.shape), clause)
    }

    fn insert<F: SemanticFunction<L>>(
        &mut self,
        position: usize,
        equation: &'static Equation,
        shape: Option<Shape>,
        clause: Builder<L, F>,
    ) -> Result<(), DefinitionError> {
        let (table, clauses) = self.table::<F>();
        if table.equations.iter().any(|known| known.name == equation.name) {
            return Err(DefinitionError::DuplicateClause { function: F::NAME, clause: equation.name });
        }
        table.equations.insert(position, equation);
        table.shapes.insert(position, shape);
        clauses.insert(position, clause);
        Ok(())
    }

    /// Replaces the clause of `F` that has the same name.
    pub fn replace<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        clause: Clause<L, F>,
    ) -> Result<(), DefinitionError> {
        self.replace_with_pattern::<F>(equation, Pattern { shape: Shape::Anything, is_total: false }, Rc::new(clause))
    }

    /// As [`replace`](Self::replace), for a clause of the notation.
    #[doc(hidden)]
    pub fn replace_with_pattern<F: SemanticFunction<L>>(
        &mut self,
        equation: &'static Equation,
        pattern: Pattern,
        clause: Builder<L, F>,
    ) -> Result<(), DefinitionError> {
        let (table, clauses) = self.table::<F>();
        let position = table.equations.iter().position(|known| known.name == equation.name);
        let position = position.ok_or(DefinitionError::NoSuchClause { function: F::NAME, clause: equation.name })?;
        (table.equations[position], clauses[position]) = (equation, clause);
        table.shapes[position] = pattern.is_total.then_some(pattern.shape);
        Ok(())
    }

    /// Adds to what a typeset definition shows besides the clauses.
    #[doc(hidden)]
    pub fn declare(&mut self, declarations: impl IntoIterator<Item = Declaration>) {
        self.declarations.extend(declarations);
    }

    /// Adds a group of equations, unless the group is there already.
    #[doc(hidden)]
    pub fn include<Q: Equations<L>>(&mut self) -> Result<(), DefinitionError> {
        if !self.groups.contains(&TypeId::of::<Q>()) {
            Q::add_to(self)?;
            self.groups.push(TypeId::of::<Q>());
        }
        Ok(())
    }

    /// Says how the language is shown.
    #[doc(hidden)]
    pub fn show_in(&mut self, style: EquationStyle) {
        self.style = style;
    }

    /// Notes that a clause has a parameter of type `T`, which it calls `name`.
    #[doc(hidden)]
    pub fn pass_down<T: 'static>(&mut self, equation: &'static Equation, name: &'static str) {
        self.passed_down.push((TypeId::of::<T>(), name, equation));
    }

    #[inline(always)]
    pub(super) fn equations_and_clauses<F: SemanticFunction<L>>(&self) -> (&[&'static Equation], &[Builder<L, F>]) {
        let Some((table, clauses)) = self.tables.get(&TypeId::of::<F>()) else { return (&[], &[]) };
        (&table.equations, clauses.downcast_ref::<Vec<Builder<L, F>>>().map_or(&[], Vec::as_slice))
    }

    /// The table and the clauses of `F`, no longer shared with the semantics from which this draft was copied.
    fn table<F: SemanticFunction<L>>(&mut self) -> (&mut Table, &mut Vec<Builder<L, F>>) {
        let (copy, number) = (Rc::new(self.equations_and_clauses::<F>().1.to_vec()), self.tables.len());
        let empty =
            || (Table { number, equations: vec![], shapes: vec![], latest_group: None }, Rc::new(()) as Rc<dyn Any>);
        let (table, clauses) = self.tables.entry(TypeId::of::<F>()).or_insert_with(empty);
        *clauses = copy;
        (table, Rc::get_mut(clauses).and_then(<dyn Any>::downcast_mut).expect("the copy was just made"))
    }
}
