//! Abstract syntax: what ScmQE adds.

use crate::{scm, scmq};
use denota_domain::prelude::*;

/// The forms of expression that ScmQE adds.
#[derive(Debug, PartialEq, Trace)]
pub enum Exp<X: 'static> {
    /// `(eval E)`
    Eval(Phrase<X>),
    /// `illegal`, which has no written form. It keeps the datum that `exp` rejected, to explain its ⊥.
    Illegal(Phrase<scmq::Dat>),
}

/// The expressions of ScmQE.
#[derive(Debug, PartialEq, Sum, Trace)]
pub enum Expression {
    /// A form of Scm.
    Scm(scm::Exp<Expression>),
    /// A quotation.
    ScmQ(scmq::Exp),
    /// An eval, or `illegal`.
    ScmQE(Exp<Expression>),
}
