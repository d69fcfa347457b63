//! A written grammar with all that follows from its declarations worked out. The printer and the parser both go by it.
//!
//! A form is *open* at a side where it may begin or end with a phrase of its own category, as `_ + _` is at both
//! and `not _` at its right. Only there can two forms compete for a phrase. So each place has a [`Bound`]: the
//! lowest level that a form along its left edge may have if that is open at the left, and likewise at the right.
//! That gives each text one reading, and still lets a loose form stand last, as in `1 + λx. x`.

#![allow(missing_docs, reason = "these serve Denota's reader, and are hidden")]

mod edges;
mod parts;
mod printer;

pub use printer::is_letter_symbol;

use super::{
    Category, Grouping, Production, Sort,
    details::{Conventions, Piece, Repeat},
};
use indexmap::IndexSet;
use std::{cell::RefCell, collections::HashMap, rc::Rc};

pub struct Concrete {
    /// In the order of [`Sort::categories`].
    pub categories: Vec<Forms>,
    /// The words of the templates.
    pub words: IndexSet<&'static str>,
    /// The words with which a phrase may end.
    last_words: Vec<&'static str>,
}

/// The ways to write the phrases of one category.
pub struct Forms {
    pub category: &'static Category,
    pub forms: Vec<WrittenForm>,
}

/// One way to write a phrase.
pub struct WrittenForm {
    /// `None` for brackets, which leave no trace in the tree.
    pub production: Option<&'static Production>,
    /// The productions by which its category extends that of `production`, outermost first.
    pub through: Vec<&'static Production>,
    pub parts: Vec<Part>,
    /// The declared level plus 2. A binder such as λ with no level has 1, so that it reaches as far right as it can.
    pub rank: Option<u16>,
    pub grouping: Option<Grouping>,
    /// Whether the form may begin with a phrase of its category, and whether it may end with one.
    pub is_open: [bool; 2],
    pub is_nearest: bool,
    operands: &'static [(usize, u8)],
    /// The words with which a longer form goes on where this form ends, if this form must not end before them.
    pub yields_to: Vec<&'static str>,
}

#[derive(Clone)]
pub enum Part {
    Word(&'static str),
    Space,
    /// Words that may be left out.
    Punctuation(Vec<Part>),
    /// What is written for the value at this position: a field, or in a group a component of the item.
    Slot(usize, Filler),
}

/// How the value in a slot is written.
#[derive(Clone)]
pub enum Filler {
    Atom(Sort),
    /// A phrase of the category at this position in the grammar.
    Phrase(usize, Edge),
    /// Parts whose slots hold so many `components` of a tuple, or with `None`, the whole value.
    Together {
        parts: Vec<Part>,
        components: Option<usize>,
    },
    /// A list, or an `Option`.
    Items {
        item: Box<Filler>,
        separator: Option<&'static str>,
        repeat: Repeat,
    },
    /// A list with words around it, which are left out if it is empty.
    UnlessEmpty(Box<Filler>),
}

/// Where in its form a phrase may stand.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    /// Whether the phrase may come first in its form, and whether last.
    pub is_outermost: [bool; 2],
    /// Whether the phrase is one of several operands in a row.
    pub is_in_row: bool,
    /// The separator of the innermost list around the phrase.
    pub separator: Option<&'static str>,
    /// The least rank that `operand(…)` declares for the phrase.
    pub least: u16,
}

/// The least rank of a form that is open at the left, and at the right. 0 allows any.
pub type Bound = [u16; 2];

impl WrittenForm {
    /// Whether the form may stand in a place with this bound. With no level it may, and the reader finds any ambiguity.
    pub fn is_within(&self, bound: Bound) -> bool {
        self.rank.is_none_or(|rank| (0..2).all(|side| !self.is_open[side] || rank >= bound[side]))
    }

    /// The bound of an operand of the form's category, if the form's bound is `outer`. `undeclared` is added to the
    /// form's rank where the declarations do not say whether the same level may stand there.
    pub fn bound_of(&self, edge: Edge, outer: Bound, undeclared: u16) -> Bound {
        [0, 1].map(|side| {
            let inherited = if edge.is_outermost[side] { outer[side] } else { 0 };
            // The first operand meets the rest of the form with its right side, and the last with its left.
            let meets_form = edge.is_outermost[1 - side] || edge.is_in_row;
            let step = match self.grouping {
                _ if edge.is_in_row => 1,
                Some(grouping) => u16::from((grouping == Grouping::Left) == (side == 0)),
                None => undeclared,
            };
            inherited.max(self.rank.filter(|_| meets_form).map_or(0, |rank| rank + step))
        })
    }

    /// The words that the form must take if they come next, when its parts before `end` have been read.
    pub fn continuations(&self, end: usize) -> Vec<&'static str> {
        let mut words = if end == self.parts.len() { self.yields_to.clone() } else { Vec::new() };
        if self.is_nearest {
            let last = self.parts[..end].iter().rfind(|part| !matches!(part, Part::Space));
            words.extend(last.and_then(Part::repetition));
            words.extend(self.parts[end..].iter().filter_map(Part::first_word));
        }
        words
    }
}

impl Part {
    /// Whether the template alone shows that the part may have no text.
    pub fn is_optional(&self) -> bool {
        match self {
            Self::Word(_) => false,
            Self::Space | Self::Punctuation(_) => true,
            Self::Slot(_, filler) => filler.is_optional(),
        }
    }

    fn first_word(&self) -> Option<&'static str> {
        match self {
            Self::Word(word) => Some(word),
            Self::Space => None,
            Self::Punctuation(parts) => first_word(parts),
            Self::Slot(_, filler) => filler.first_word(),
        }
    }

    /// The word with which another item would begin, if this ends in a list.
    fn repetition(&self) -> Option<&'static str> {
        let Self::Slot(_, filler) = self else { return None };
        filler.repetition()
    }
}

fn first_word(parts: &[Part]) -> Option<&'static str> {
    parts.iter().find(|part| !matches!(part, Part::Space))?.first_word()
}

impl Filler {
    pub fn is_optional(&self) -> bool {
        match self {
            Self::Atom(_) | Self::Phrase(..) => false,
            Self::Together { parts, .. } => parts.iter().all(Part::is_optional),
            Self::Items { repeat, .. } => *repeat != Repeat::AtLeastOnce,
            Self::UnlessEmpty(_) => true,
        }
    }

    fn first_word(&self) -> Option<&'static str> {
        match self {
            Self::Atom(_) | Self::Phrase(..) => None,
            Self::Together { parts, .. } => first_word(parts),
            Self::Items { item: inner, .. } | Self::UnlessEmpty(inner) => inner.first_word(),
        }
    }

    fn repetition(&self) -> Option<&'static str> {
        match self {
            Self::Atom(_) | Self::Phrase(..) => None,
            Self::Together { parts, .. } => parts.last()?.repetition(),
            Self::Items { item: inner, repeat: Repeat::AtMostOnce, .. } | Self::UnlessEmpty(inner) => {
                inner.repetition()
            }
            Self::Items { item, separator, .. } => separator.or_else(|| item.first_word()),
        }
    }
}

/// Calls `visit` on each part, at any depth.
pub fn each_part<'a>(parts: &'a [Part], visit: &mut impl FnMut(&'a Part)) {
    for part in parts {
        visit(part);
        let mut filler = match part {
            Part::Punctuation(inner) => {
                each_part(inner, visit);
                continue;
            }
            Part::Slot(_, filler) => filler,
            _ => continue,
        };
        while let Filler::Items { item: inner, .. } | Filler::UnlessEmpty(inner) = filler {
            filler = inner;
        }
        if let Filler::Together { parts, .. } = filler {
            each_part(parts, visit);
        }
    }
}

/// The grammar of a category, `None` if that is all S-expressions, or what is wrong with its declarations.
type GrammarOf = Option<Result<Rc<Concrete>, String>>;

thread_local! {
    /// By the address of the category, which is never freed.
    static KNOWN: RefCell<HashMap<usize, GrammarOf>> = RefCell::default();
}

impl Concrete {
    /// The grammar of a category, or of the items of a sequence, unless it is all S-expressions.
    pub fn of(sort: Sort) -> GrammarOf {
        match sort {
            Sort::Sequence(item) => Self::of(*item),
            _ if let Some(category) = sort.category() => {
                let (address, work) = (std::ptr::from_ref(category).addr(), || Self::new(sort));
                KNOWN.with_borrow_mut(|known| known.entry(address).or_insert_with(work).clone())
            }
            _ => None,
        }
    }

    fn new(sort: Sort) -> GrammarOf {
        let categories = sort.categories();
        let is_written = |category: &&Category| {
            let mut productions = category.productions.iter().chain(category.conventions.derived);
            productions.any(|production| !production.templates().is_empty())
                || !category.conventions.brackets.is_empty()
        };
        categories.iter().any(is_written).then(|| {
            let forms = |category| Ok(Forms { category, forms: parts::forms(category, &categories)? });
            let categories = categories.iter().copied().map(forms).collect::<Result<_, String>>()?;
            let mut concrete = Self { categories, words: IndexSet::new(), last_words: Vec::new() };
            concrete.find_edges()?;
            (concrete.words, concrete.last_words) =
                (concrete.find_words().into_iter().collect(), concrete.find_last_words());
            Ok(Rc::new(concrete))
        })
    }

    pub fn conventions(&self) -> impl Iterator<Item = &'static Conventions> {
        self.categories.iter().map(|forms| forms.category.conventions)
    }

    pub fn forms(&self) -> impl Iterator<Item = &WrittenForm> {
        self.categories.iter().flat_map(|forms| &forms.forms)
    }

    /// The position of the first category that can write `production`.
    fn category_of(&self, production: &Production) -> Option<usize> {
        let writes_production = |form: &WrittenForm| {
            form.through.first().copied().or(form.production).is_some_and(|outermost| outermost.is_same(production))
        };
        self.categories.iter().position(|forms| forms.forms.iter().any(writes_production))
    }

    pub fn has_integers(&self) -> bool {
        fn has(sort: &Sort) -> bool {
            match sort {
                Sort::Sequence(item) | Sort::Optional(item) => has(item),
                Sort::Tuple(sorts) => sorts.iter().any(has),
                other => matches!(other, Sort::Integer(_)),
            }
        }
        self.forms().filter_map(|form| form.production).any(|production| production.fields.iter().any(has))
    }

    /// Whether there is no way to write `production` with an empty list in this field.
    pub fn needs_an_item(&self, production: &Production, field: usize) -> bool {
        let needs = |part: &Part| match part {
            Part::Slot(position, Filler::Items { repeat: Repeat::AtLeastOnce, .. }) => *position == field,
            _ => false,
        };
        let mut forms = self.forms().filter(|form| form.production.is_some_and(|written| written.is_same(production)));
        forms.all(|form| form.parts.iter().any(needs))
    }

    fn find_words(&self) -> Vec<&'static str> {
        let mut words = Vec::new();
        for form in self.forms() {
            each_part(&form.parts, &mut |part| match part {
                Part::Word(word) => words.push(*word),
                Part::Slot(_, filler) => filler.add_separators_and_literals(&mut words),
                _ => {}
            });
        }
        words
    }

    /// Whether `name` is reserved.
    pub fn is_keyword(&self, name: &str) -> bool {
        let ignores_case = self.conventions().any(|conventions| conventions.ignores_case);
        let spellings = self.conventions().flat_map(|conventions| conventions.spellings).flat_map(|words| *words);
        let mut words = self.words.iter().chain(spellings).copied();
        words.any(|word| word == name || (ignores_case && word.eq_ignore_ascii_case(name)))
    }

    /// Whether a phrase may end with `word`, so that a sign after it is an operator.
    pub fn ends_phrases(&self, word: &str) -> bool {
        self.last_words.contains(&word)
    }

    fn find_last_words(&self) -> Vec<&'static str> {
        let last = |form: &WrittenForm| match form.parts.iter().rfind(|part| !part.is_optional()) {
            Some(Part::Word(word)) => Some(*word),
            _ => None,
        };
        self.forms().filter_map(last).chain(["true", "false", ")", "]"]).collect()
    }

    /// Whether some form has `sign` other than after a phrase, as `-_` has. A numeral then never has that sign.
    pub fn has_prefix(&self, sign: &str) -> bool {
        let is_operand = |part: &&Part| matches!(part, Part::Slot(..)) && !part.is_optional();
        self.forms().any(|form| {
            let before = std::iter::once(None).chain(form.visible_parts().map(Some));
            form.visible_parts()
                .zip(before)
                .any(|(part, before)| part.first_word() == Some(sign) && before.filter(is_operand).is_none())
        })
    }
}

impl Filler {
    /// Adds the filler's words that are in no [`Part::Word`].
    fn add_separators_and_literals(&self, words: &mut Vec<&'static str>) {
        match self {
            Self::Atom(Sort::Boolean) => words.extend(["true", "false"]),
            Self::Items { item, separator, .. } => {
                words.extend(*separator);
                item.add_separators_and_literals(words);
            }
            Self::UnlessEmpty(inner) => inner.add_separators_and_literals(words),
            _ => {}
        }
    }
}

const PARENTHESES: &[Piece] = &[Piece::Word("("), Piece::Hole(0), Piece::Word(")")];
