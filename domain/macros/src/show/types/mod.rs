//! The types of an equation's parts, as far as declarations tell them.
//!
//! A method or an operator gets a paper's symbol only on a type for which that is right. A macro cannot ask the
//! compiler, so types flow from the signatures, fields and annotations in the source. What does not follow from those
//! is `Unknown`, and keeps its Rust name.

mod declared;
pub mod methods;
pub mod toolkit;

use crate::{notation::types::is_number_type, sources::FoundItem};
use std::rc::Rc;

/// The type of a numeral with no suffix, which is whichever of Rust's integers its place asks for.
pub const INTEGER_LITERAL: &str = "{integer}";

/// What is known of a type. A reference `&T` counts as `T`.
#[derive(Clone, Default, PartialEq)]
pub enum KnownType {
    #[default]
    Unknown,
    /// A type of the toolkit or of the standard library, by its name.
    Toolkit(String, Vec<KnownType>),
    /// An enum or a struct of this crate, or of a crate whose source is at hand.
    Declared(Rc<FoundItem>, Vec<KnownType>),
    /// A type from a language that Denota ships, such as Scm's `U`. The declaration is out of sight.
    Shipped,
    /// A type of any other crate.
    Foreign,
    /// A type parameter of the equation, or an associated type of such a parameter. Such a type has only the methods of
    /// traits.
    Parameter(String),
    /// A type parameter in the signature of a function that the equation calls.
    Variable(String),
}

impl KnownType {
    /// The type of the toolkit or of the standard library that is called `name`.
    pub fn of(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Toolkit(name.to_owned(), arguments.into_iter().collect())
    }

    /// The type of several parameters together: a tuple, or the type of the only parameter.
    pub fn together(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::of("Tuple", parts) }
    }

    /// The types of `count` parameters that together have this type.
    pub fn split_into(&self, count: usize) -> Vec<Self> {
        if count == 1 { vec![self.clone()] } else { (0..count).map(|position| self.component(position)).collect() }
    }

    /// The type inside any pointers, whose methods and fields are those of the pointer too.
    pub fn pointee(&self) -> &Self {
        match self {
            Self::Toolkit(name, inner) if let ("Phrase" | "Shared" | "Box" | "Rc", [inner]) = (&**name, &inner[..]) => {
                inner.pointee()
            }
            _ => self,
        }
    }

    /// The toolkit's name for the pointee, or "".
    pub fn name(&self) -> &str {
        if let Self::Toolkit(name, _) = self.pointee() { name } else { "" }
    }

    /// The type argument at `position`.
    pub fn argument(&self, position: usize) -> Self {
        match self.pointee() {
            Self::Toolkit(_, arguments) | Self::Declared(_, arguments) => {
                arguments.get(position).cloned().unwrap_or_default()
            }
            Self::Shipped => Self::Shipped,
            _ => Self::Unknown,
        }
    }

    /// The type argument at `position`, if the type's name is among `names`.
    pub fn inside(&self, names: &[&str], position: usize) -> Self {
        if names.contains(&self.name()) || *self == Self::Shipped { self.argument(position) } else { Self::Unknown }
    }

    /// The type of a tuple's component.
    pub fn component(&self, position: usize) -> Self {
        self.inside(&["Tuple"], position)
    }

    /// What a sequence holds, or what indexing gives.
    pub fn item(&self) -> Self {
        self.inside(&["Seq", "List", "Vec", "Phrases", "Env", "State", "Store"], 0)
    }

    /// What a computation passes on.
    pub fn passed(&self) -> Self {
        self.inside(&["Comp", "Lifted"], 0)
    }

    /// The type of a computation that passes on `passed`, and has the same store as this type.
    pub fn passing(&self, passed: Self) -> Self {
        Self::of("Comp", [passed, self.inside(&["Comp"], 1)])
    }

    /// The type of a function's argument, and the type of the function's application.
    pub fn argument_and_result(&self) -> [Self; 2] {
        match self.name() {
            "Function" | "StrictFunction" => [self.argument(0), self.argument(1)],
            "Fun" => [self.argument(0), Self::of("Comp", [self.argument(1), self.argument(2)])],
            "Comp" => [Self::together(Vec::new()), self.clone()],
            // A projection is applied in the same way as the function inside the projection.
            "Lifted" => self.argument(0).argument_and_result(),
            _ => [self.inside(&[], 0), self.inside(&[], 1)],
        }
    }

    pub fn is_number(&self) -> bool {
        is_number_type(self.name()) || matches!(self.name(), "Int" | "Rational" | INTEGER_LITERAL)
    }

    pub fn is_sequence(&self) -> bool {
        matches!(self.name(), "Seq" | "List")
    }

    pub fn has_foreign_part(&self) -> bool {
        match self {
            Self::Toolkit(_, arguments) => arguments.iter().any(Self::has_foreign_part),
            Self::Declared(found, _) => found.module.is_foreign(),
            _ => *self == Self::Foreign,
        }
    }

    /// Whether both are the same type of the toolkit or of this crate, whatever their arguments are.
    pub fn has_same_constructor(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Toolkit(first, _), Self::Toolkit(second, _)) => first == second,
            (Self::Declared(first, _), Self::Declared(second, _)) => first == second,
            _ => false,
        }
    }

    /// Whether a value of this type may be passed where a `wanted` is declared.
    pub fn may_be(&self, wanted: &Self) -> bool {
        match self.name() {
            INTEGER_LITERAL => is_number_type(wanted.name()) && !wanted.name().starts_with('f'),
            _ => *self == Self::Unknown || self.has_same_constructor(wanted),
        }
    }

    /// This type, with its unknown parts filled in from `other`, a second account of the same type.
    pub fn or(self, other: &Self) -> Self {
        match self {
            Self::Unknown => other.clone(),
            _ if self.has_same_constructor(other) => {
                self.map_arguments(|position, argument| argument.or(&other.argument(position)))
            }
            _ => self,
        }
    }

    fn map_arguments(mut self, mut change: impl FnMut(usize, Self) -> Self) -> Self {
        if let Self::Toolkit(_, arguments) | Self::Declared(_, arguments) = &mut self {
            *arguments =
                arguments.drain(..).enumerate().map(|(position, argument)| change(position, argument)).collect();
        }
        self
    }
}

/// The types of a function or a constructor, and what a particular call has shown of the type variables.
#[derive(Clone, Default)]
pub struct Signature {
    /// Each type variable with what is known so far. The declared variables come first, in the order of a turbofish.
    variables: Vec<(String, KnownType)>,
    parameters: Vec<KnownType>,
    result: KnownType,
}

impl Signature {
    /// The signature of a function from a language that Denota ships.
    pub fn shipped(count: usize) -> Self {
        Self { variables: Vec::new(), parameters: vec![KnownType::Shipped; count], result: KnownType::Shipped }
    }

    pub fn arity(&self) -> usize {
        self.parameters.len()
    }

    pub fn parameter(&self, position: usize) -> KnownType {
        self.parameters.get(position).map(|parameter| self.filled(parameter)).unwrap_or_default()
    }

    pub fn result(&self) -> KnownType {
        self.filled(&self.result)
    }

    /// Takes in the types that a call names, as in `check::<Loc>`.
    pub fn instantiate(&mut self, types: Vec<KnownType>) {
        self.variables.iter_mut().zip(types).for_each(|((_, known), named)| *known = named);
    }

    /// Learns about the type variables from the `actual` type of an argument.
    pub fn learn_parameter(&mut self, position: usize, actual: &KnownType) {
        self.learn(&self.parameters.get(position).cloned().unwrap_or_default(), actual);
    }

    /// Learns about the type variables from the type that the result should have.
    pub fn learn_result(&mut self, actual: &KnownType) {
        self.learn(&self.result.clone(), actual);
    }

    /// Matches a `declared` type against an `actual` type. What was learnt earlier is kept, and only gaps are filled.
    fn learn(&mut self, declared: &KnownType, actual: &KnownType) {
        match declared.pointee() {
            KnownType::Variable(name) => match self.variables.iter_mut().find(|(variable, _)| variable == name) {
                Some((_, known)) => *known = std::mem::take(known).or(actual),
                None => self.variables.push((name.clone(), actual.clone())),
            },
            whole @ (KnownType::Toolkit(_, arguments) | KnownType::Declared(_, arguments)) => {
                let is_computation = |known: &KnownType| matches!(known.name(), "Comp" | "Lifted");
                let corresponds = whole.has_same_constructor(actual.pointee())
                    || *actual == KnownType::Shipped
                    || (is_computation(whole) && is_computation(actual))
                    || (whole.is_sequence() && actual.is_sequence());
                for (position, argument) in arguments.iter().enumerate().filter(|_| corresponds) {
                    self.learn(argument, &actual.argument(position));
                }
            }
            _ => {}
        }
    }

    /// A declared type, with each type variable replaced by what has been learnt.
    fn filled(&self, declared: &KnownType) -> KnownType {
        match declared {
            KnownType::Variable(name) => self
                .variables
                .iter()
                .find(|(variable, _)| variable == name)
                .map(|(_, known)| known.clone())
                .unwrap_or_default(),
            _ => declared.clone().map_arguments(|_, argument| self.filled(&argument)),
        }
    }
}
