//! Grammars and phrases as data, so that one reader, printer or generator serves every language.
//!
//! [`derive(Syntax)`](macro@crate::Syntax) describes a type as a [`Sort`], and converts its values
//! to and from [`Tree`]s.
//!
//! ```
//! use denota_domain::{grammar::Tree, prelude::*};
//!
//! #[derive(Debug, PartialEq, Syntax)]
//! enum Exp {
//!     Number(i64),
//!     #[syntax("+")]
//!     Add(Phrase<Exp>, Phrase<Exp>),
//! }
//!
//! let [number, add] = Exp::SORT.productions() else { unreachable!() };
//! let one = Tree::form(number, vec![Tree::Integer(1.into())], None);
//! let sum = Phrase::<Exp>::from_tree(&Tree::form(add, vec![one.clone(), one], None)).unwrap();
//! assert_eq!(sum.to_string(), "(+ 1 1)");
//! ```

mod fields;
mod printer;

use crate::{
    domains::integer::Int,
    heap::shared::Shared,
    names::{identifier::Ide, place::Span},
};
use std::{any::TypeId, collections::VecDeque};

/// A type of abstract syntax.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read or printed as syntax",
    label = "this is not a kind of phrase",
    note = "add `#[derive(Syntax)]` to it, or use `Int`, `bool`, `Ide`, `String`, `Phrase`, `Phrases`, `Vec` or a tuple"
)]
pub trait Syntax: Sized + 'static {
    /// The shape of its values.
    const SORT: Sort;

    /// The value as a tree of that sort.
    fn to_tree(&self) -> Tree;

    /// The value that `tree` stands for, if it is of that sort.
    fn from_tree(tree: &Tree) -> Option<Self>;
}

/// What a field of a production holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sort {
    /// An integer, with the least and the greatest if it is bounded.
    Integer(Option<(i128, i128)>),
    /// A truth value.
    Boolean,
    /// An identifier.
    Identifier,
    /// A string.
    Text,
    /// A phrase of a category. It is a function because grammars are recursive.
    Category(fn() -> &'static Category),
    /// Any number of one sort.
    Sequence(&'static Sort),
    /// One each of several sorts.
    Tuple(&'static [Sort]),
}

/// A syntactic category: an enum or a struct that derives [`Syntax`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Category {
    /// The type.
    pub id: TypeId,
    /// The name of the type.
    pub name: &'static str,
    /// Its variants, in order.
    pub productions: &'static [Production],
}

/// One alternative of a category.
#[derive(Debug)]
#[non_exhaustive]
pub struct Production {
    /// The name of its category.
    pub category: &'static str,
    /// The name of the variant.
    pub name: &'static str,
    /// The word that it starts with. Without one, a single field stands for the whole phrase.
    pub keyword: Option<&'static str>,
    /// Its fields, in order.
    pub fields: &'static [Sort],
    /// How more than two operands are read, if they are allowed.
    pub grouping: Option<Grouping>,
}

/// How `(op a b c)` is read by a production with two fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grouping {
    /// As `(op (op a b) c)`.
    Left,
    /// As `(op a (op b c))`.
    Right,
}

/// A piece of abstract syntax with its type forgotten. It displays as an S-expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Tree {
    /// An integer.
    Integer(Int),
    /// A truth value.
    Boolean(bool),
    /// An identifier.
    Identifier(Ide),
    /// A string.
    Text(String),
    /// A phrase of a category.
    Form(Shared<Form>),
    /// A sequence or a tuple.
    List(Vec<Tree>),
}

/// A production, with a tree for each of its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Form {
    /// The production.
    pub production: &'static Production,
    /// The fields.
    pub fields: Vec<Tree>,
    /// Where it is written.
    pub span: Option<Span>,
}

impl Tree {
    /// A phrase of a category.
    pub fn form(production: &'static Production, fields: Vec<Self>, span: Option<Span>) -> Self {
        Self::Form(Shared::new(Form { production, fields, span }))
    }

    /// The name of the production and the fields, if this is a phrase of the category called `category`.
    pub fn as_form(&self, category: &str) -> Option<(&'static str, &[Self])> {
        let Self::Form(form) = self else { return None };
        (form.production.category == category).then_some((form.production.name, &form.fields))
    }
}

impl Sort {
    /// The productions, if this is a category.
    pub fn productions(self) -> &'static [Production] {
        if let Self::Category(category) = self { category().productions } else { &[] }
    }

    /// The categories that a value of this sort can contain, once each, outermost first.
    pub fn categories(self) -> Vec<&'static Category> {
        let (mut found, mut waiting) = (Vec::<&Category>::new(), VecDeque::from([self]));
        while let Some(sort) = waiting.pop_front() {
            match sort {
                Self::Category(category) if !found.iter().any(|known| known.id == category().id) => {
                    found.push(category());
                    waiting.extend(category().productions.iter().flat_map(|production| production.fields));
                }
                Self::Sequence(item) => waiting.push_back(*item),
                Self::Tuple(items) => waiting.extend(items),
                _ => {}
            }
        }
        found
    }
}

impl Category {
    /// The category of the type `T`.
    pub const fn new<T: 'static>(name: &'static str, productions: &'static [Production]) -> Self {
        Self { id: TypeId::of::<T>(), name, productions }
    }
}

impl Production {
    /// A production that takes just as many operands as it has fields.
    pub const fn new(
        category: &'static str,
        name: &'static str,
        keyword: Option<&'static str>,
        fields: &'static [Sort],
    ) -> Self {
        Self { category, name, keyword, fields, grouping: None }
    }

    /// Lets a production with two fields take more operands.
    #[must_use]
    pub const fn grouping(self, grouping: Grouping) -> Self {
        Self { grouping: Some(grouping), ..self }
    }

    /// The sort of its only field, if that field is all that is written.
    pub fn transparent(&self) -> Option<Sort> {
        match (self.keyword, self.fields) {
            (None, [only]) if !matches!(only, Sort::Sequence(_)) => Some(*only),
            _ => None,
        }
    }

    /// The sort of the items, if the last field is a sequence. It has no parentheses of its own.
    pub fn rest(&self) -> Option<Sort> {
        if let Some(Sort::Sequence(item)) = self.fields.last() { Some(**item) } else { None }
    }
}
