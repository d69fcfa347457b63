//! Abstract syntax (§7.2.1).

use super::domains::E;
use denota_domain::prelude::*;

/// K, constants, including quotations.
///
/// The report leaves 𝒦 out. Here a constant is its value, whose parts are in the store before the run.
#[derive(Clone, Debug, Trace)]
pub struct Con(pub E);

/// E, expressions. Commands Γ are expressions too.
#[derive(Debug, Trace)]
pub enum Exp {
    /// `K`
    Con(Con),
    /// `I`
    Ide(Ide),
    /// `(E₀ E*)`
    Call(Phrase<Exp>, Phrases<Exp>),
    /// `(lambda (I*) Γ* E₀)`
    Lambda(Seq<Ide>, Phrases<Exp>, Phrase<Exp>),
    /// `(lambda (I* . I) Γ* E₀)`
    LambdaRest(Seq<Ide>, Ide, Phrases<Exp>, Phrase<Exp>),
    /// `(lambda I Γ* E₀)`
    LambdaList(Ide, Phrases<Exp>, Phrase<Exp>),
    /// `(if E₀ E₁ E₂)`
    If(Phrase<Exp>, Phrase<Exp>, Phrase<Exp>),
    /// `(if E₀ E₁)`
    IfThen(Phrase<Exp>, Phrase<Exp>),
    /// `(set! I E)`
    Set(Ide, Phrase<Exp>),
}

/// `Γ* E₀`: a program in which each definition has become an assignment.
#[derive(Debug, Trace)]
pub struct Prog(pub Phrases<Exp>, pub Phrase<Exp>);
