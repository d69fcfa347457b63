//! The syntax of commands. Expressions are those of `imp`.

use super::imp::syntax::{Aexp, Bexp};
use denota::textbook::*;

#[derive(Syntax)]
#[written(comment = "//", comment = "#")]
#[written("if _ then _ end", means = |b: Phrase<Bexp>, c: Phrase<Com>| Com::If(b, c, Phrase::new(Com::Skip)))]
#[written("_;", level = 1, means = |c: Phrase<Com>| c)]
pub enum Com {
    Skip,
    #[written("_ := _")]
    Assign(Ide, Phrase<Aexp>),
    #[written("_; _", right = 2)]
    Sequence(Phrase<Com>, Phrase<Com>),
    #[written("_ || _", right = 0)]
    Both(Phrase<Com>, Phrase<Com>),
    #[written("if _ then _ else _ end")]
    If(Phrase<Bexp>, Phrase<Com>, Phrase<Com>),
    #[written("while _ do _ end")]
    While(Phrase<Bexp>, Phrase<Com>),
}
