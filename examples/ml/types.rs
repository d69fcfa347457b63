//! Types and their unification. A type variable is a location, so the store is the substitution found so far.

use denota::textbook::*;
use std::fmt;

/// Type, types. `τ list` is the constant `list` applied to τ, and the arrow is applied twice.
#[derive(Clone, Trace)]
pub enum Type {
    Unknown(Loc),
    Constant(&'static str),
    Applied(Shared<(Type, Type)>),
}

/// Link, what is known of a type variable.
#[derive(Clone, Sum, Trace)]
pub enum Link {
    Free,
    Bound(Type),
    Bottom(Bottom),
}

/// Scheme, a type with its generic variables.
#[derive(Clone, Trace)]
pub struct Scheme(pub Seq<Loc>, pub Type);

/// Assumptions, the scheme of each variable, and the types whose variables are not generic.
#[derive(Clone, Trace)]
pub struct Assumptions(pub Env<Option<Scheme>>, pub Type);

/// `int`
pub const INT: Type = Type::Constant("int");
/// `bool`
pub const BOOL: Type = Type::Constant("bool");

fn applied(τ1: Type, τ2: Type) -> Type {
    Type::Applied(Shared::new((τ1, τ2)))
}

/// `(_ ⟶ _)`
pub fn arrow(τ1: Type, τ2: Type) -> Type {
    applied(applied(Type::Constant("->"), τ1), τ2)
}

pub fn list(τ: Type) -> Type {
    applied(Type::Constant("list"), τ)
}

pub fn cell(τ: Type) -> Type {
    applied(Type::Constant("ref"), τ)
}

/// The variables of a type, from left to right and each once.
pub fn variables(τ: Type) -> Vec<Loc> {
    let (mut found, mut rest) = (Vec::new(), vec![&τ]);
    while let Some(part) = rest.pop() {
        match part {
            Type::Unknown(α) if !found.contains(α) => found.push(*α),
            Type::Applied(pair) => rest.extend([&pair.1, &pair.0]),
            _ => {}
        }
    }
    found
}

/// The variables of the first type that the second has not.
pub fn only_in(τ: Type, τʹ: Type) -> Seq<Loc> {
    let others = variables(τʹ);
    variables(τ).into_iter().filter(|α| !others.contains(α)).collect()
}

/// `_(_)`
pub fn scheme(a: Assumptions, x: Ide) -> Option<Scheme> {
    a.0[x].clone()
}

/// The assumptions with `x` of the type τ, whose variables are then not generic.
#[notation]
pub fn assuming(a: Assumptions, x: Ide, τ: Type) -> Assumptions {
    Assumptions(a.0.update(x, Some(Scheme(seq![], τ))), applied(a.1, τ))
}

/// The assumptions with `x` of the type τ, for all those of its variables that are in no assumption.
#[notation]
pub fn generalising(a: Assumptions, x: Ide, τ: Type) -> Comp<Assumptions, Link> {
    resolved(τ).then(|τ| resolved(a.1).then(|τʹ| send(Assumptions(a.0.update(x, Some(Scheme(only_in(τ, τʹ), τ))), τʹ))))
}

#[notation]
pub fn new() -> Comp<Type, Link> {
    alloc(Link::Free).then(|α| send(Type::Unknown(α)))
}

/// Assumptions type with all that is known of its variables put in.
#[notation]
pub fn resolved(τ: Type) -> Comp<Type, Link> {
    match τ {
        Type::Unknown(α) => hold(α).then(|link| match link {
            Link::Bound(τʹ) => resolved(τʹ),
            _ => send(Type::Unknown(α)),
        }),
        Type::Applied(π) => resolved(π.0).then(|τ1| resolved(π.1).then(|τ2| send(applied(τ1, τ2)))),
        Type::Constant(c) => send(Type::Constant(c)),
    }
}

/// τ with a new variable in the place of each of αs.
#[notation]
pub fn instance(αs: Seq<Loc>, τ: Type) -> Comp<Type, Link> {
    cond(
        αs.length().equals(0),
        send(τ),
        αs.get(1).then(|α| new().then(|β| substituted(β, α, τ).then(|τʹ| instance(αs.tail(1), τʹ)))),
    )
}

#[notation]
fn substituted(β: Type, α: Loc, τ: Type) -> Comp<Type, Link> {
    match τ {
        Type::Unknown(αʹ) if αʹ == α => send(β),
        Type::Applied(π) => substituted(β, α, π.0).then(|τ1| substituted(β, α, π.1).then(|τ2| send(applied(τ1, τ2)))),
        τ => send(τ),
    }
}

#[notation]
pub fn unify(τ1: Type, τ2: Type) -> Comp<(), Link> {
    resolved(τ1).then(|τ1| {
        resolved(τ2).then(|τ2| match (τ1, τ2) {
            (Type::Unknown(α), Type::Unknown(β)) if α == β => send(()),
            (Type::Constant(c1), Type::Constant(c2)) if c1 == c2 => send(()),
            (Type::Unknown(α), τ) | (τ, Type::Unknown(α)) => {
                cond(variables(τ).contains(&α), wrong("a type would contain itself"), assign(α, Link::Bound(τ)))
            }
            (Type::Applied(π1), Type::Applied(π2)) => unify(π1.0, π2.0).then(|()| unify(π1.1, π2.1)),
            _ => wrong("two types do not match"),
        })
    })
}

impl Type {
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

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(&variables(self.clone()), false, formatter)
    }
}
