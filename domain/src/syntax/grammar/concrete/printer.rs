//! Phrases in their written form, with no more brackets than a reader needs.

use super::{Bound, Concrete, Edge, Filler, Part, WrittenForm};
use crate::{
    heap::stack::with_stack,
    syntax::grammar::{Form, Tree, details::Repeat},
};

/// No form that is open can stand here.
const CLOSED: u16 = u16::MAX;
/// Stands for a list that is empty, where the grammar has no way to write that. No reader takes it.
const UNWRITABLE: &str = "⟨⟩";

/// A form with its groups written out.
enum Element<'a> {
    Word(&'static str),
    Space,
    Atom(&'a Tree),
    Phrase(&'a Tree, usize, Edge),
}

/// Where a phrase stands.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    bound: Bound,
    /// What comes after the phrase.
    next: Option<&'a Element<'a>>,
    /// The word that ends the operand around the phrase, such as the separator of a list. A form whose operator is
    /// this word needs brackets.
    fence: Option<&'static str>,
    /// Whether a sign at the phrase's start would be read as an operator.
    is_after_phrase: bool,
}

struct Printer<'a> {
    grammar: &'a Concrete,
    /// Whether to show the structure, with brackets around every operand that is open.
    is_explicit: bool,
    text: String,
    wants_space: bool,
    /// Whether the last word was a letter such as λ, which a name may touch.
    is_after_symbol: bool,
}

impl Concrete {
    /// A phrase of the category at this position.
    pub fn print(&self, tree: &Tree, category: usize, is_explicit: bool) -> String {
        let mut printer =
            Printer { grammar: self, is_explicit, text: String::new(), wants_space: false, is_after_symbol: false };
        printer.phrase(tree, category, Place::default());
        printer.text
    }

    /// Any tree of the grammar. The items of a list are only set side by side.
    pub fn print_any(&self, tree: &Tree, is_explicit: bool) -> String {
        match tree {
            Tree::Form(form) => self.print(tree, self.category_of(form.production).unwrap_or(0), is_explicit),
            Tree::List(items) => {
                items.iter().map(|item| self.print_any(item, is_explicit)).collect::<Vec<_>>().join(" ")
            }
            atom => self.print(atom, 0, is_explicit),
        }
    }
}

fn items(tree: &Tree) -> &[Tree] {
    if let Tree::List(items) = tree { items } else { &[] }
}

/// Adds the elements of `parts`. False if they cannot hold these values.
fn flatten_parts<'a>(parts: &[Part], values: &'a [Tree], elements: &mut Vec<Element<'a>>) -> bool {
    let mut can_hold = true;
    for part in parts {
        match part {
            Part::Word(word) => elements.push(Element::Word(word)),
            Part::Space => elements.push(Element::Space),
            Part::Punctuation(_) => {}
            Part::Slot(position, filler) => {
                can_hold &= values.get(*position).is_some_and(|value| flatten(filler, value, elements))
            }
        }
    }
    can_hold
}

fn flatten<'a>(filler: &Filler, value: &'a Tree, elements: &mut Vec<Element<'a>>) -> bool {
    match filler {
        Filler::Atom(_) => elements.push(Element::Atom(value)),
        Filler::Phrase(category, edge) => elements.push(Element::Phrase(value, *category, *edge)),
        Filler::Together { parts, components: Some(_) } => return flatten_parts(parts, items(value), elements),
        Filler::Together { parts, components: None } => {
            return flatten_parts(parts, std::slice::from_ref(value), elements);
        }
        Filler::UnlessEmpty(inner) if !items(value).is_empty() => return flatten(inner, value, elements),
        Filler::Items { repeat: Repeat::AtLeastOnce, .. } if items(value).is_empty() => {
            elements.push(Element::Word(UNWRITABLE));
            return false;
        }
        Filler::Items { item, separator, .. } if !items(value).is_empty() => {
            let mut can_hold = true;
            for (position, value) in items(value).iter().enumerate() {
                let separator = separator.filter(|_| position > 0);
                elements.extend(separator.filter(|word| ![",", ";"].contains(word)).map(|_| Element::Space));
                elements.extend(separator.map(Element::Word));
                elements.extend((position > 0).then_some(Element::Space));
                can_hold &= flatten(item, value, elements);
            }
            return can_hold;
        }
        // What is absent takes the space before it along.
        Filler::Items { .. } | Filler::UnlessEmpty(_) => drop(elements.pop_if(|last| matches!(last, Element::Space))),
    }
    true
}

/// The elements of a form for these fields, and whether the form can hold them. It cannot if it has no slot for a
/// field that is not empty.
fn elements_of<'a>(form: &WrittenForm, fields: &'a [Tree]) -> (Vec<Element<'a>>, bool) {
    let mut elements = Vec::new();
    let has_slot = |field| form.parts.iter().any(|part| matches!(part, Part::Slot(position, _) if *position == field));
    let leaves_out = fields.iter().enumerate().any(|(position, field)| !has_slot(position) && !items(field).is_empty());
    let can_hold = flatten_parts(&form.parts, fields, &mut elements) && !leaves_out;
    (elements, can_hold)
}

/// How many of a form's parts there are, up to the last that is written for these fields.
fn written_length(form: &WrittenForm, fields: &[Tree]) -> usize {
    let is_written = |part: &Part| match part {
        Part::Slot(position, filler) => {
            !filler.is_optional() || fields.get(*position).is_some_and(|field| !items(field).is_empty())
        }
        _ => !part.is_optional(),
    };
    form.parts.iter().rposition(is_written).map_or(0, |last| last + 1)
}

/// Whether the two characters would run together into another word, or into the start of a comment.
fn would_join(last: char, first: char) -> bool {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let is_symbol = |letter: char| !is_word(letter) && !"()[]{},;\"".contains(letter);
    (is_word(last) && is_word(first))
        || (is_symbol(last) && is_symbol(first))
        || matches!((last, first), ('(', '*') | ('*', ')') | ('{', '-'))
}

/// A keyword of one letter outside ASCII, such as λ, is read as a symbol is.
pub fn is_letter_symbol(word: &str) -> bool {
    !word.is_ascii() && word.chars().count() == 1
}

impl<'a> Printer<'a> {
    fn write(&mut self, word: &str) {
        let joins =
            self.text.chars().next_back().zip(word.chars().next()).is_some_and(|(last, first)| would_join(last, first));
        let would_sign = |sign: &&str| self.text.ends_with(*sign) && !self.grammar.has_prefix(sign);
        self.wants_space |= word.starts_with(|digit: char| digit.is_ascii_digit()) && ["+", "-"].iter().any(would_sign);
        if (std::mem::take(&mut self.wants_space) || (joins && !self.is_after_symbol)) && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text += word;
        self.is_after_symbol = false;
    }

    /// The form for a phrase: the first form of its production that can hold its fields, or else the last.
    fn form_for<'t>(
        &self,
        mut phrase: &'t Form,
        category: usize,
    ) -> Option<(&'a WrittenForm, &'t [Tree], Vec<Element<'t>>)> {
        let mut depth = 0;
        while let (true, [Tree::Form(inner)]) =
            (phrase.production.details.is_some_and(|details| details.extends), &phrase.fields[..])
        {
            (phrase, depth) = (inner, depth + 1);
        }
        let writes_phrase = |form: &&WrittenForm| {
            form.through.len() == depth
                && form.production.is_some_and(|production| production.is_same(phrase.production))
        };
        let mut found = None;
        for form in self.grammar.categories[category].forms.iter().filter(writes_phrase) {
            let (elements, can_hold) = elements_of(form, &phrase.fields);
            if can_hold {
                return Some((form, &phrase.fields, elements));
            }
            found = Some((form, &phrase.fields[..], elements.into_iter().chain([Element::Word(UNWRITABLE)]).collect()));
        }
        found
    }

    /// Whether the text of `element` may begin with one of `words`. If it has no text, what follows it may.
    fn may_begin(&self, element: &Element<'_>, words: &[&str]) -> bool {
        match element {
            _ if words.is_empty() => false,
            Element::Word(word) => words.contains(word),
            Element::Phrase(Tree::Form(phrase), category, _) => {
                let elements = self.form_for(phrase, *category).map(|(_, _, elements)| elements).unwrap_or_default();
                let first = elements.iter().find(|first| !matches!(first, Element::Space));
                self.brackets(*category)
                    .and_then(|form| form.parts.first()?.first_word())
                    .is_some_and(|word| words.contains(&word))
                    || first.is_none_or(|first| with_stack(|| self.may_begin(first, words)))
            }
            _ => false,
        }
    }

    fn brackets(&self, category: usize) -> Option<&'a WrittenForm> {
        self.grammar.categories[category].forms.iter().find(|form| form.production.is_none())
    }

    fn phrase(&mut self, tree: &Tree, category: usize, place: Place<'_>) {
        let found = if let Tree::Form(phrase) = tree { self.form_for(phrase, category) } else { None };
        let Some((form, fields, elements)) = found else { return self.atom(tree) };
        let is_loose = (0..2).any(|side| form.is_open[side] && place.bound[side] > form.rank.unwrap_or(0));
        let takes_next =
            || place.next.is_some_and(|next| self.may_begin(next, &form.continuations(written_length(form, fields))));
        let is_like_fence = form.is_open[0]
            && place.fence.is_some_and(|fence| form.visible_parts().nth(1).and_then(Part::first_word) == Some(fence));
        let has_sign = match elements.first() {
            Some(Element::Atom(Tree::Integer(number))) if number.to_string().starts_with('-') => {
                (place.is_after_phrase && self.grammar.words.contains("-"))
                    || (place.bound != [0; 2] && self.grammar.has_prefix("-"))
            }
            _ => false,
        };
        match self.brackets(category) {
            _ if !(is_loose || has_sign || is_like_fence || takes_next()) => {
                with_stack(|| self.elements(form, category, &elements, place));
            }
            Some(brackets) => {
                let (elements, _) = elements_of(brackets, std::slice::from_ref(tree));
                self.elements(brackets, category, &elements, place);
            }
            // The language has no text for this phrase, and without a mark it would be taken for another.
            None => {
                self.write("⟨");
                with_stack(|| self.elements(form, category, &elements, Place::default()));
                self.write("⟩");
            }
        }
    }

    fn elements(&mut self, form: &WrittenForm, form_category: usize, elements: &[Element<'_>], place: Place<'_>) {
        let mut previous = None;
        for (position, element) in elements.iter().enumerate() {
            match element {
                Element::Space => {
                    self.wants_space = true;
                    continue;
                }
                Element::Word(word) => {
                    self.write(word);
                    self.is_after_symbol = is_letter_symbol(word) && word.starts_with(char::is_alphabetic);
                }
                Element::Atom(atom) => self.atom(atom),
                Element::Phrase(tree, category, edge) => {
                    let own_next = elements[position + 1..].iter().find(|next| !matches!(next, Element::Space));
                    let fence = match own_next {
                        _ if *category == form_category && edge.is_outermost != [false; 2] => place.fence,
                        _ if edge.separator.is_some() => edge.separator,
                        Some(Element::Word(word)) => Some(*word),
                        Some(_) => None,
                        None => place.fence,
                    };
                    let is_after_phrase = match previous {
                        Some(&Element::Word(word)) => self.grammar.ends_phrases(word),
                        Some(_) => true,
                        None => place.is_after_phrase,
                    };
                    let bound = self
                        .bound(form, *category == form_category, (*category, *edge), place.bound)
                        .map(|rank| rank.max(edge.least));
                    self.phrase(
                        tree,
                        *category,
                        Place { bound, next: own_next.or(place.next), fence, is_after_phrase },
                    );
                }
            }
            previous = Some(element);
        }
    }

    /// The bound of an operand of `form`. Where the declarations leave two readings, the bound asks for brackets.
    fn bound(
        &self,
        form: &WrittenForm,
        is_same_category: bool,
        (category, edge): (usize, Edge),
        outer: Bound,
    ) -> Bound {
        let is_juxtaposition = |form: &WrittenForm| {
            form.is_open == [true; 2] && form.visible_parts().all(|part| matches!(part, Part::Slot(..)))
        };
        match form.rank {
            _ if self.is_explicit && form.production.is_some() && form.visible_parts().count() > 1 => [CLOSED; 2],
            Some(_) if is_same_category => form.bound_of(edge, outer, 1),
            _ if edge.is_in_row && self.grammar.categories[category].forms.iter().any(is_juxtaposition) => [CLOSED; 2],
            None if is_same_category => {
                let inherited = form.bound_of(edge, outer, 1);
                [0, 1].map(|side| if edge.is_outermost[1 - side] { CLOSED } else { inherited[side] })
            }
            _ => [0; 2],
        }
    }

    fn atom(&mut self, atom: &Tree) {
        match atom {
            Tree::Boolean(truth) => self.write(&truth.to_string()),
            other => self.write(&other.to_string()),
        }
    }
}
