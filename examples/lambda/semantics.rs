//! Domains and semantic functions.
//!
//! D is reflexive: `V::Function` takes [D → D] into D, and `apply` takes it back. Besides functions
//! it has the neutral elements, which are variables applied to arguments. A function is read back
//! by applying it to one of those.

use super::syntax::{Names, Term, Term::*};
use denota::textbook::*;

/// D = V⊥
pub type D = Comp<V>;

/// V = [D → D] + (Names → Term⊥)
#[derive(Clone, Trace)]
pub enum V {
    Function(Fun<D, V>),
    Neutral(Fun<Names, Phrase<Term>>),
}

pub struct Calculus;

#[semantics]
#[style(direct)]
impl Equations for Calculus {
    pub fn ℰ(phrase: Phrase<Term>) -> Fun<Env<Option<D>>, V> {
        match phrase {
            Variable(x) => |ρ| if let Some(d) = ρ[x] { d } else { send(atom(x)) },
            Lambda(x, m) => |ρ| send(V::Function(|d| ℰ[m](ρ.update(x, Some(d))))),
            Apply(m, n) => |ρ| ℰ[m](ρ).then(|f| apply(f, || ℰ[n](ρ))),
            Undefined => |ρ| bottom("`bottom` was needed"),
        }
    }

    /// The normal form.
    pub fn 𝒩(m: Phrase<Term>) -> Comp<Phrase<Term>> {
        ℰ[m](Env::constant(None)).then(|v| read_back(v, Names::avoiding(&m)))
    }
}

pub struct CallByValue;

#[semantics]
impl Equations<Calculus> for CallByValue {
    #[replace]
    fn ℰ(phrase: Phrase<Term>) -> Fun<Env<Option<D>>, V> {
        match phrase {
            Apply(m, n) => |ρ| ℰ[m](ρ).then(|f| ℰ[n](ρ).then(|v| apply(f, || send(v)))),
        }
    }
}

pub struct CallByNeed;

#[semantics]
impl Equations<Calculus> for CallByNeed {
    #[replace]
    fn ℰ(phrase: Phrase<Term>) -> Fun<Env<Option<D>>, V> {
        match phrase {
            Apply(m, n) => |ρ| ℰ[m](ρ).then(|f| reference(|| ℰ[n](ρ)).then(|α| apply(f, || force(α)))),
        }
    }
}

/// Works an argument out, and keeps its value for the next time.
#[notation]
fn force(α: Reference<D>) -> Comp<V> {
    contents(α).then(|d| d.then(|v| replace(α, || send(v)).then(|()| send(v))))
}

#[notation]
fn apply(v: V, d: D) -> Comp<V> {
    match v {
        V::Function(f) => f(d),
        V::Neutral(head) => send(V::Neutral(|names| {
            head(names).then(|m| d.then(|v| read_back(v, names).then(|n| send(Phrase::new(Apply(m, n))))))
        })),
    }
}

#[notation]
fn atom(x: Ide) -> V {
    V::Neutral(|names| send(Phrase::new(Variable(x))))
}

#[notation]
fn read_back(v: V, names: Names) -> Comp<Phrase<Term>> {
    match v {
        V::Function(f) => {
            let (x, others) = names.fresh();
            f(|| send(atom(x))).then(|v| read_back(v, others).then(|m| send(Phrase::new(Lambda(x, m)))))
        }
        V::Neutral(term) => term(names),
    }
}
