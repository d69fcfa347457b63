//! What `#[written(…)]` declares, as the derive gives it.

#![allow(missing_docs, reason = "these serve the derive, and are hidden")]

use super::{Grouping, Production, Sort};

/// What a production declares besides its fields.
#[derive(Debug)]
pub struct Details {
    /// The production's category.
    pub owner: Sort,
    /// The ways to write the production. With no template it is an S-expression.
    pub templates: &'static [Template],
    /// Whether the productions of its only field are the owner's too.
    pub extends: bool,
    pub scopes: &'static [Scope],
    /// The fields whose names the production exports, for a form around it to bind.
    pub declares: &'static [usize],
    /// The fields whose identifiers are not variables, each with its name space.
    pub spaces: &'static [(usize, &'static str)],
}

/// `binds(binder in fields…)`.
#[derive(Debug)]
pub struct Scope {
    pub binder: usize,
    pub fields: &'static [usize],
    /// Whether each item of the binder, which is a list, has the later items in its scope.
    pub has_later_items: bool,
}

#[derive(Debug)]
pub struct Template {
    pub pieces: &'static [Piece],
    /// The precedence. A higher level binds tighter.
    pub level: Option<u8>,
    pub grouping: Option<Grouping>,
    /// Whether the form takes an optional part whenever it can, and never leaves that part to a form around it.
    pub is_nearest: bool,
    /// Fields, each with the least level of a form that may stand there without brackets.
    pub operands: &'static [(usize, u8)],
}

#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Word(&'static str),
    /// A space, which matters only for printing.
    Space,
    /// A field, or in a group a component of the item.
    Hole(usize),
    Group(&'static Group),
}

/// `$(pieces) separator repeat`.
#[derive(Debug)]
pub struct Group {
    /// The field or component that the group stands for. Optional punctuation has none.
    pub field: Option<usize>,
    pub pieces: &'static [Piece],
    pub separator: Option<&'static str>,
    pub repeat: Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Repeat {
    AtMostOnce,
    AnyNumber,
    AtLeastOnce,
}

/// What a category declares besides its productions.
#[derive(Debug)]
pub struct Conventions {
    /// Forms that are read, and stand for others.
    pub derived: &'static [Production],
    pub brackets: &'static [&'static [Piece]],
    pub comments: &'static [Comment],
    /// Each has a word of the templates, and then other ways to spell it.
    pub spellings: &'static [&'static [&'static str]],
    pub ignores_case: bool,
    /// What an identifier may have after its first character, besides letters and digits.
    pub name_marks: &'static str,
}

impl Conventions {
    pub const NONE: Self =
        Self { derived: &[], brackets: &[], comments: &[], spellings: &[], ignores_case: false, name_marks: "" };
}

#[derive(Debug)]
pub struct Comment {
    pub start: &'static str,
    /// Without an end, the comment ends with its line.
    pub end: Option<&'static str>,
    pub nests: bool,
}
