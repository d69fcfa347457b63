//! Abstract syntax. `X` is the domain of all expressions of a level, which may have more forms.

use super::domains::T;
use denota_domain::prelude::*;

/// K, constants.
#[derive(Clone, Debug, PartialEq, Trace)]
pub enum Con {
    /// An integer.
    Integer(Int),
    /// `#t`
    True,
    /// `#f`
    False,
}

impl From<T> for Con {
    /// `_`
    fn from(truth: T) -> Self {
        truth.0.into()
    }
}

impl From<bool> for Con {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

/// E, expressions. These are the forms that Scm has.
#[derive(Debug, PartialEq, Trace)]
pub enum Exp<X: 'static> {
    /// `K`
    Con(Con),
    /// `I`
    Ide(Ide),
    /// `(E E*)`
    Call(Phrase<X>, Phrases<X>),
    /// `(lambda I E)`
    Lambda(Ide, Phrase<X>),
    /// `(if E E₁ E₂)`
    If(Phrase<X>, Phrase<X>, Phrase<X>),
    /// `(set! I E)`
    Set(Ide, Phrase<X>),
}

/// The expressions of Scm: its own forms and no others.
#[derive(Debug, PartialEq, Sum, Trace)]
pub enum Expression {
    /// A form of Scm.
    Scm(Exp<Expression>),
}

/// B, the forms of a program.
#[derive(Debug, PartialEq, Trace)]
pub enum Body<X: 'static> {
    /// `E`
    Effect(Phrase<X>),
    /// `(define I E)`
    Define(Ide, Phrase<X>),
    /// `(begin B⁺)`
    Begin(Phrases<Body<X>>),
}

/// Π, programs.
#[derive(Debug, PartialEq, Trace)]
pub enum Prog<X: 'static> {
    /// ` `, the empty program.
    Empty,
    /// `B⁺`
    Forms(Phrases<Body<X>>),
}

/// The identifiers that `forms` define, in order.
pub(crate) fn defined<X>(forms: &Phrases<Body<X>>) -> Seq<Ide> {
    let (mut names, mut waiting) = (Vec::new(), vec![forms]);
    while let Some(forms) = waiting.pop() {
        let Some((first, rest)) = forms.split() else { continue };
        waiting.push(rest);
        match &**first {
            Body::Effect(_) => {}
            Body::Define(name, _) => names.push(*name),
            Body::Begin(inner) => waiting.push(inner),
        }
    }
    names.into_iter().collect()
}
