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

#[doc(hidden)]
pub mod concrete;
#[doc(hidden)]
pub mod details;
mod fields;
#[doc(hidden)]
pub mod made;
mod printer;

use super::phrase::Phrase;
use crate::{
    domains::integer::Int,
    heap::{shared::Shared, stack::with_stack},
    names::{identifier::Ide, place::Span},
};
use concrete::Concrete;
use details::{Conventions, Details, Template};
use made::MadeCategory;
use std::{any::TypeId, collections::VecDeque};

/// A type of abstract syntax.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read or printed as syntax",
    label = "this is not a kind of phrase",
    note = "add `#[derive(Syntax)]` to it, or use `Int`, `bool`, `Ide`, `String`, `Phrase`, `Phrases`, `Vec`, `Option` or a tuple"
)]
pub trait Syntax: Sized + 'static {
    /// The shape of its values.
    const SORT: Sort;

    /// The value as a tree of that sort.
    fn to_tree(&self) -> Tree;

    /// The value that `tree` stands for, if it is of that sort.
    fn from_tree(tree: &Tree) -> Option<Self>;

    /// As [`from_tree`](Self::from_tree), with its place. A derived form may stand for a phrase that is made already.
    #[doc(hidden)]
    fn phrase_from_tree(tree: &Tree) -> Option<Phrase<Self>> {
        Some(Phrase::at::<Self>(tree.span(), Self::from_tree(tree)?))
    }
}

/// What the `means` of a derived form may give: a `T`, or a phrase of one.
#[doc(hidden)]
#[diagnostic::on_unimplemented(message = "a derived form of `{T}` cannot stand for a `{Self}`")]
pub trait Expansion<T: 'static> {
    fn into_value(self) -> Option<T>;
    fn into_phrase(self, span: Option<Span>) -> Phrase<T>;
}

impl<T: Syntax> Expansion<T> for T {
    fn into_value(self) -> Option<T> {
        Some(self)
    }

    fn into_phrase(self, span: Option<Span>) -> Phrase<T> {
        Phrase::at::<T>(span, self)
    }
}

impl<T: Syntax> Expansion<T> for Phrase<T> {
    fn into_value(self) -> Option<T> {
        T::from_tree(&self.to_tree())
    }

    fn into_phrase(self, _: Option<Span>) -> Self {
        self
    }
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
    /// One or none. Its tree is a list.
    Optional(&'static Sort),
    /// As `Category`, for a category that was made while the program runs. [`Sort::category`] serves for both.
    #[doc(hidden)]
    Made(&'static MadeCategory),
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
    #[doc(hidden)]
    pub conventions: &'static Conventions,
    #[doc(hidden)]
    pub key: CategoryKey,
}

/// What tells a category from every other: its type, and its address if it was made while the program runs.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CategoryKey(TypeId, usize);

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
    #[doc(hidden)]
    pub details: Option<&'static Details>,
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

/// A piece of abstract syntax with its type forgotten. It displays as its grammar writes it.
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
        let bytes = fields.capacity() * size_of::<Self>();
        Self::Form(Shared::weighing(Form { production, fields, span }, bytes))
    }

    /// Where it is written, if it is a phrase of a category.
    #[doc(hidden)]
    pub fn span(&self) -> Option<Span> {
        if let Self::Form(form) = self { form.span } else { None }
    }

    /// Whether the two are one phrase, wherever they are written.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        self.is_alike(other, true)
    }

    pub(super) fn is_alike(&self, other: &Self, compares_names: bool) -> bool {
        let all = |ours: &[Self], theirs: &[Self]| {
            ours.len() == theirs.len()
                && with_stack(|| ours.iter().zip(theirs).all(|(one, other)| one.is_alike(other, compares_names)))
        };
        match (self, other) {
            (Self::Form(ours), Self::Form(theirs)) => {
                std::ptr::eq::<Form>(&**ours, &**theirs)
                    || (ours.production.is_same(theirs.production) && all(&ours.fields, &theirs.fields))
            }
            (Self::List(ours), Self::List(theirs)) => all(ours, theirs),
            (Self::Identifier(ours), Self::Identifier(theirs)) => ours == theirs || !compares_names,
            (Self::Integer(ours), Self::Integer(theirs)) => ours == theirs,
            (Self::Boolean(ours), Self::Boolean(theirs)) => ours == theirs,
            (Self::Text(ours), Self::Text(theirs)) => ours == theirs,
            _ => false,
        }
    }

    /// The name of the production and the fields, if this is a phrase of the category called `category`.
    pub fn as_form(&self, category: &str) -> Option<(&'static str, &[Self])> {
        let Self::Form(form) = self else { return None };
        (form.production.category == category).then_some((form.production.name, &form.fields))
    }
}

impl Sort {
    /// The category, if this is one.
    #[doc(hidden)]
    #[inline]
    pub fn category(self) -> Option<&'static Category> {
        match self {
            Self::Category(category) => Some(category()),
            Self::Made(made) => Some(made.category()),
            _ => None,
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_category(self) -> bool {
        matches!(self, Self::Category(_) | Self::Made(_))
    }

    /// The productions, if this is a category.
    pub fn productions(self) -> &'static [Production] {
        self.category().map_or(&[], |category| category.productions)
    }

    /// The categories that a value of this sort can contain, once each, outermost first.
    pub fn categories(self) -> Vec<&'static Category> {
        let (mut found, mut waiting) = (Vec::<&Category>::new(), VecDeque::from([self]));
        while let Some(sort) = waiting.pop_front() {
            match sort {
                _ if let Some(category) = sort.category()
                    && !found.iter().any(|known| known.key == category.key) =>
                {
                    found.push(category);
                    let productions = category.productions.iter().chain(category.conventions.derived);
                    waiting.extend(productions.flat_map(|production| production.fields));
                }
                Self::Sequence(item) | Self::Optional(item) => waiting.push_back(*item),
                Self::Tuple(items) => waiting.extend(items),
                _ => {}
            }
        }
        found
    }

    /// Whether a reader of this sort reserves `word`.
    #[doc(hidden)]
    pub fn is_keyword(self, word: &str) -> bool {
        match Concrete::of(self) {
            Some(Ok(grammar)) => grammar.is_keyword(word),
            _ => self
                .categories()
                .iter()
                .flat_map(|category| category.productions)
                .any(|production| production.keyword == Some(word)),
        }
    }
}

impl Category {
    /// The category of the type `T`.
    pub const fn new<T: 'static>(name: &'static str, productions: &'static [Production]) -> Self {
        let id = TypeId::of::<T>();
        Self { id, name, productions, conventions: &Conventions::NONE, key: CategoryKey(id, 0) }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn with_conventions(self, conventions: &'static Conventions) -> Self {
        Self { conventions, ..self }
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
        Self { category, name, keyword, fields, grouping: None, details: None }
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

/// What a production's [`Details`] say, or the usual if it has none.
#[doc(hidden)]
impl Production {
    #[must_use]
    pub const fn with_details(self, details: &'static Details) -> Self {
        Self { details: Some(details), ..self }
    }

    /// Compares by names, as two copies of one constant need not have the same address.
    pub fn is_same(&self, other: &Self) -> bool {
        (self.name, self.category) == (other.name, other.category)
    }

    pub fn templates(&self) -> &'static [Template] {
        self.details.map_or(&[], |details| details.templates)
    }
}
