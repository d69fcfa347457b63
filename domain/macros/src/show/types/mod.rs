//! The types of an equation's parts, as far as declarations tell them.
//!
//! A method or an operator gets a paper's symbol only on a type for which that is right. A macro cannot ask the
//! compiler, so types flow from the signatures, fields and annotations in the source. What does not follow from those
//! is `Unknown`, and keeps its Rust name.

mod declared;
pub mod methods;
pub mod toolkit;

use crate::{notation::types::is_number_type, sources::Found};
use std::rc::Rc;

/// The type of a numeral with no suffix, which is whichever of Rust's integers its place asks for.
pub const INTEGER_LITERAL: &str = "{integer}";

/// What is known of a type. A reference is the type that it refers to.
#[derive(Clone, Default, PartialEq)]
pub enum Known {
    #[default]
    Unknown,
    /// A type of the toolkit or of the standard library, by its name.
    Toolkit(String, Vec<Known>),
    /// An enum or a struct of this crate, or of one whose source is at hand.
    Declared(Rc<Found>, Vec<Known>),
    /// A type from one of Denota's own languages, such as Scm's `U`. Its declaration is out of sight.
    Shipped,
    /// A type of any other crate.
    Foreign,
    /// A type parameter of the equation, or a type that belongs to one. It has only the methods of traits.
    Parameter(String),
    /// A type parameter in the signature of a function that the equation calls.
    Variable(String),
}

impl Known {
    pub fn of(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Toolkit(name.to_owned(), arguments.into_iter().collect())
    }

    /// The type of several parameters, which is that of the parameter if there is just one.
    pub fn together(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::of("Tuple", parts) }
    }

    /// The types of `count` parameters that together have this one.
    pub fn spread(&self, count: usize) -> Vec<Self> {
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

    pub fn argument(&self, position: usize) -> Self {
        match self.pointee() {
            Self::Toolkit(_, arguments) | Self::Declared(_, arguments) => {
                arguments.get(position).cloned().unwrap_or_default()
            }
            Self::Shipped => Self::Shipped,
            _ => Self::Unknown,
        }
    }

    /// An argument of the type, if the type has one of these names.
    pub fn inside(&self, names: &[&str], position: usize) -> Self {
        if names.contains(&self.name()) || *self == Self::Shipped { self.argument(position) } else { Self::Unknown }
    }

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

    /// A computation on the same store as this one, which passes on `passed`.
    pub fn passing(&self, passed: Self) -> Self {
        Self::of("Comp", [passed, self.inside(&["Comp"], 1)])
    }

    /// What a function takes, and the type of its application.
    pub fn sides(&self) -> [Self; 2] {
        match self.name() {
            "Function" | "StrictFunction" => [self.argument(0), self.argument(1)],
            "Fun" => [self.argument(0), Self::of("Comp", [self.argument(1), self.argument(2)])],
            "Comp" => [Self::together(Vec::new()), self.clone()],
            // A projection is applied as what it holds is.
            "Lifted" => self.argument(0).sides(),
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
    pub fn has_head_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Toolkit(ours, _), Self::Toolkit(theirs, _)) => ours == theirs,
            (Self::Declared(ours, _), Self::Declared(theirs, _)) => ours == theirs,
            _ => false,
        }
    }

    /// Whether a value of this type may be passed where a `wanted` is declared.
    pub fn may_be(&self, wanted: &Self) -> bool {
        match self.name() {
            INTEGER_LITERAL => is_number_type(wanted.name()) && !wanted.name().starts_with('f'),
            _ => *self == Self::Unknown || self.has_head_of(wanted),
        }
    }

    /// This type, with its gaps filled from another account of it.
    pub fn or(self, other: &Self) -> Self {
        match self {
            Self::Unknown => other.clone(),
            _ if self.has_head_of(other) => self.map_arguments(|position, own| own.or(&other.argument(position))),
            _ => self,
        }
    }

    fn map_arguments(mut self, mut change: impl FnMut(usize, Self) -> Self) -> Self {
        if let Self::Toolkit(_, arguments) | Self::Declared(_, arguments) = &mut self {
            *arguments = arguments.drain(..).enumerate().map(|(position, own)| change(position, own)).collect();
        }
        self
    }
}

/// The types of a function or a constructor, and what one call has shown of its variables.
#[derive(Clone, Default)]
pub struct Signature {
    /// The first are in the order of a turbofish.
    variables: Vec<(String, Known)>,
    parameters: Vec<Known>,
    result: Known,
}

impl Signature {
    /// The signature of a function from one of Denota's own languages.
    pub fn shipped(count: usize) -> Self {
        Self { variables: Vec::new(), parameters: vec![Known::Shipped; count], result: Known::Shipped }
    }

    pub fn arity(&self) -> usize {
        self.parameters.len()
    }

    pub fn parameter(&self, position: usize) -> Known {
        self.parameters.get(position).map(|parameter| self.filled(parameter)).unwrap_or_default()
    }

    pub fn result(&self) -> Known {
        self.filled(&self.result)
    }

    /// Takes in the types that a call names, as in `check::<Loc>`.
    pub fn instantiate(&mut self, types: Vec<Known>) {
        self.variables.iter_mut().zip(types).for_each(|((_, known), named)| *known = named);
    }

    pub fn learn_parameter(&mut self, position: usize, actual: &Known) {
        self.learn(&self.parameters.get(position).cloned().unwrap_or_default(), actual);
    }

    pub fn learn_result(&mut self, actual: &Known) {
        self.learn(&self.result.clone(), actual);
    }

    /// What was learnt earlier is kept, and only its gaps are filled.
    fn learn(&mut self, declared: &Known, actual: &Known) {
        match declared.pointee() {
            Known::Variable(name) => match self.variables.iter_mut().find(|(own, _)| own == name) {
                Some((_, known)) => *known = std::mem::take(known).or(actual),
                None => self.variables.push((name.clone(), actual.clone())),
            },
            whole @ (Known::Toolkit(_, arguments) | Known::Declared(_, arguments)) => {
                let is_computation = |known: &Known| matches!(known.name(), "Comp" | "Lifted");
                let corresponds = whole.has_head_of(actual.pointee())
                    || *actual == Known::Shipped
                    || (is_computation(whole) && is_computation(actual))
                    || (whole.is_sequence() && actual.is_sequence());
                for (position, argument) in arguments.iter().enumerate().filter(|_| corresponds) {
                    self.learn(argument, &actual.argument(position));
                }
            }
            _ => {}
        }
    }

    fn filled(&self, declared: &Known) -> Known {
        match declared {
            Known::Variable(name) => {
                self.variables.iter().find(|(own, _)| own == name).map(|(_, known)| known.clone()).unwrap_or_default()
            }
            _ => declared.clone().map_arguments(|_, argument| self.filled(&argument)),
        }
    }
}
