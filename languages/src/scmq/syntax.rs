//! Abstract syntax: what ScmQ adds.

use crate::scm::{self, Con};
use denota_domain::prelude::*;
use std::fmt;

/// X, keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Trace)]
pub enum Key {
    /// `begin`
    Begin,
    /// `define`
    Define,
    /// `eval`
    Eval,
    /// `if`
    If,
    /// `lambda`
    Lambda,
    /// `quote`
    Quote,
    /// `set!`
    Set,
}

/// Δ, data.
#[derive(Debug, PartialEq, Trace)]
pub enum Dat {
    /// `K`
    Con(Con),
    /// `I`
    Ide(Ide),
    /// `X`
    Key(Key),
    /// `'Δ`
    Quoted(Phrase<Dat>),
    /// `(Δ*)`
    List(Phrases<Dat>),
    /// `(Δ⁺ . Δ)`
    Dotted(Phrase<DatPlus>, Phrase<Dat>),
    /// `#proc`, which has no written form.
    Proc,
}

/// Δ⁺, non-empty sequences of data. They grow at the end.
#[derive(Debug, PartialEq, Trace)]
pub enum DatPlus {
    /// `Δ`
    Single(Phrase<Dat>),
    /// `Δ⁺ Δ`
    Suffix(Phrase<DatPlus>, Phrase<Dat>),
}

/// The form of expression that ScmQ adds.
#[derive(Debug, PartialEq, Trace)]
pub enum Exp {
    /// `(quote Δ)`, also written `'Δ`
    Quote(Phrase<Dat>),
}

/// The expressions of ScmQ.
#[derive(Debug, PartialEq, Sum, Trace)]
pub enum Expression {
    /// A form of Scm.
    Scm(scm::Exp<Expression>),
    /// A quotation.
    ScmQ(Exp),
}

impl Key {
    const ALL: [Self; 7] = [Self::Begin, Self::Define, Self::Eval, Self::If, Self::Lambda, Self::Quote, Self::Set];

    /// The spelling.
    pub fn name(self) -> &'static str {
        scm::KEYWORDS[self as usize]
    }

    /// The keyword with this spelling.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|key| key.name() == name)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl DatPlus {
    /// The data, from the last to the first.
    pub(crate) fn reversed(&self) -> impl Iterator<Item = &Phrase<Dat>> {
        std::iter::successors(Some(self), |data| if let Self::Suffix(before, _) = data { Some(before) } else { None })
            .map(|(Self::Single(last) | Self::Suffix(_, last))| last)
    }
}
