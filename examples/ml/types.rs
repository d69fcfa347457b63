//! Types and their unification. A type variable is a location, so the store is the substitution found so far.

use denota::textbook::*;
use std::fmt;

/// T, types. `τ list` is the constant `list` applied to τ, and the arrow is applied twice.
#[derive(Clone, Trace)]
pub enum T {
    Unknown(Loc),
    Constant(&'static str),
    Applied(Shared<(T, T)>),
}

/// Link, what is known of a type variable.
#[derive(Clone, Sum, Trace)]
pub enum Link {
    Free,
    Bound(T),
    Bottom(Bottom),
}

/// Scheme, a type with its generic variables.
#[derive(Clone, Trace)]
pub struct Scheme(pub Vec<Loc>, pub T);

/// A, assumptions: the scheme of each variable, and the types whose variables are not generic.
#[derive(Clone, Trace)]
pub struct A(pub Env<Option<Scheme>>, pub T);

/// `int`
pub const INT: T = T::Constant("int");
/// `bool`
pub const BOOL: T = T::Constant("bool");

fn applied(τ1: T, τ2: T) -> T {
    T::Applied(Shared::new((τ1, τ2)))
}

/// `(_ ⟶ _)`
pub fn arrow(τ1: T, τ2: T) -> T {
    applied(applied(T::Constant("->"), τ1), τ2)
}

pub fn list(τ: T) -> T {
    applied(T::Constant("list"), τ)
}

pub fn cell(τ: T) -> T {
    applied(T::Constant("ref"), τ)
}

/// The variables of a type, from left to right and each once.
pub fn variables(τ: T) -> Vec<Loc> {
    let (mut found, mut rest) = (Vec::new(), vec![&τ]);
    while let Some(part) = rest.pop() {
        match part {
            T::Unknown(α) if !found.contains(α) => found.push(*α),
            T::Applied(pair) => rest.extend([&pair.1, &pair.0]),
            _ => {}
        }
    }
    found
}

/// The variables of the first type that the second has not.
pub fn only_in(τ: T, τʹ: T) -> Vec<Loc> {
    let others = variables(τʹ);
    variables(τ).into_iter().filter(|α| !others.contains(α)).collect()
}

/// `_(_)`
pub fn scheme(a: A, x: Ide) -> Option<Scheme> {
    a.0[x].clone()
}

/// The assumptions with `x` of the type τ, whose variables are then not generic.
#[notation]
pub fn assuming(a: A, x: Ide, τ: T) -> A {
    A(a.0.update(x, Some(Scheme(Vec::new(), τ))), applied(a.1, τ))
}

/// The assumptions with `x` of the type τ, for all those of its variables that are in no assumption.
#[notation]
pub fn generalising(a: A, x: Ide, τ: T) -> Comp<A, Link> {
    resolved(τ).then(|τ| resolved(a.1).then(|τʹ| send(A(a.0.update(x, Some(Scheme(only_in(τ, τʹ), τ))), τʹ))))
}

#[notation]
pub fn new() -> Comp<T, Link> {
    alloc(Link::Free).then(|α| send(T::Unknown(α)))
}

/// A type with all that is known of its variables put in.
#[notation]
pub fn resolved(τ: T) -> Comp<T, Link> {
    match τ {
        T::Unknown(α) => hold(α).then(|link| match link {
            Link::Bound(τʹ) => resolved(τʹ),
            _ => send(T::Unknown(α)),
        }),
        T::Applied(π) => resolved(π.0).then(|τ1| resolved(π.1).then(|τ2| send(applied(τ1, τ2)))),
        T::Constant(c) => send(T::Constant(c)),
    }
}

/// τ with a new variable in the place of each of αs.
#[notation]
pub fn instance(αs: Vec<Loc>, τ: T) -> Comp<T, Link> {
    match αs.first().copied() {
        Some(α) => new().then(|β| substituted(β, α, τ).then(|τʹ| instance(αs[1..].to_vec(), τʹ))),
        None => send(τ),
    }
}

#[notation]
fn substituted(β: T, α: Loc, τ: T) -> Comp<T, Link> {
    match τ {
        T::Unknown(αʹ) if αʹ == α => send(β),
        T::Applied(π) => substituted(β, α, π.0).then(|τ1| substituted(β, α, π.1).then(|τ2| send(applied(τ1, τ2)))),
        τ => send(τ),
    }
}

#[notation]
pub fn unify(τ1: T, τ2: T) -> Comp<(), Link> {
    resolved(τ1).then(|τ1| {
        resolved(τ2).then(|τ2| match (τ1, τ2) {
            (T::Unknown(α), T::Unknown(β)) if α == β => send(()),
            (T::Constant(c1), T::Constant(c2)) if c1 == c2 => send(()),
            (T::Unknown(α), τ) | (τ, T::Unknown(α)) => {
                cond(variables(τ).contains(&α), wrong("a type would contain itself"), assign(α, Link::Bound(τ)))
            }
            (T::Applied(π1), T::Applied(π2)) => unify(π1.0, π2.0).then(|()| unify(π1.1, π2.1)),
            _ => wrong("two types do not match"),
        })
    })
}

impl T {
    fn write(&self, names: &[Loc], is_operand: bool, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| match self {
            Self::Unknown(α) => write!(formatter, "'t{}", names.iter().take_while(|name| *name != α).count()),
            Self::Constant(name) => formatter.write_str(name),
            Self::Applied(pair) if let Self::Applied(from) = &pair.0 => {
                formatter.write_str(if is_operand { "(" } else { "" })?;
                from.1.write(names, true, formatter)?;
                formatter.write_str(" -> ")?;
                pair.1.write(names, false, formatter)?;
                formatter.write_str(if is_operand { ")" } else { "" })
            }
            Self::Applied(pair) => {
                pair.1.write(names, true, formatter)?;
                write!(formatter, " {}", pair.0)
            }
        })
    }
}

impl fmt::Display for T {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(&variables(self.clone()), false, formatter)
    }
}
