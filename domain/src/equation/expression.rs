//! A term as it is shown: its continuations are explicit, and each variable is known by its binder.

use super::Style;

/// The place of a [`Variable`] among those of its equation.
pub(super) type Identity = usize;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    /// It is not bound in the equation, as ℰ′ is not.
    Parameter,
    /// The user's pattern binds it.
    Pattern,
    /// It is a continuation that the notation leaves implicit.
    Added,
}

pub(super) struct Variable {
    /// Its name in Rust, or "" if it has none.
    pub(super) written: &'static str,
    /// What it is called unless that would mislead.
    pub(super) preferred: String,
    pub(super) source: Source,
}

#[derive(Clone)]
pub(super) enum Expression {
    /// A variable in a pattern.
    Binder(Identity),
    Use(Identity),
    Token(Style, String),
    /// A piece of `Code`.
    Rust(&'static str),
    Code(Vec<Self>),
    Form(Vec<Self>),
    Brackets(&'static str, Box<Self>),
    Apply(Box<[Self; 2]>),
    /// A function such as `single`, applied to a continuation.
    Adapted(Box<[Self; 2]>),
    /// `κ♯`.
    Strict(Box<Self>),
    Infix(&'static str, Box<[Self; 2]>),
    Prefix(&'static str, Box<Self>),
    Postfix(Box<Self>, &'static str),
    Update(Box<[Self; 3]>),
    /// `ρ[ρ′]`.
    Extended(Box<[Self; 2]>),
    /// Items between two brackets.
    Listed([&'static str; 2], Vec<Self>),
    Lambda(Vec<Self>, Box<Self>),
    Cond(Box<[Self; 3]>),
    Case(Box<Self>, Vec<Arm>),
    Let(&'static str, Box<[Self; 3]>),
}

/// One case, or a whole equation. The pattern binds in the guard and in the body.
#[derive(Clone)]
pub(super) struct Arm {
    pub(super) pattern: Expression,
    pub(super) guard: Option<Expression>,
    pub(super) body: Expression,
}

impl Arm {
    pub(super) fn parts(&self) -> impl Iterator<Item = &Expression> {
        [&self.pattern, &self.body].into_iter().chain(&self.guard)
    }
}

impl Expression {
    pub(super) fn applied_to(self, argument: Self) -> Self {
        Self::Apply(Box::new([self, argument]))
    }

    pub(super) fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Binder(_) | Self::Use(_) | Self::Token(..) | Self::Rust(_) => Vec::new(),
            Self::Brackets(_, only) | Self::Strict(only) | Self::Prefix(_, only) | Self::Postfix(only, _) => vec![only],
            Self::Code(parts) | Self::Form(parts) | Self::Listed(_, parts) => parts.iter().collect(),
            Self::Apply(parts) | Self::Adapted(parts) | Self::Extended(parts) | Self::Infix(_, parts) => {
                parts.iter().collect()
            }
            Self::Update(parts) | Self::Cond(parts) | Self::Let(_, parts) => parts.iter().collect(),
            Self::Lambda(parameters, body) => parameters.iter().chain([&**body]).collect(),
            Self::Case(subject, arms) => [&**subject].into_iter().chain(arms.iter().flat_map(Arm::parts)).collect(),
        }
    }

    /// Calls `visit` on this expression and on every one inside it.
    pub(super) fn each<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.parts().into_iter().for_each(|part| part.each(visit));
    }
}
