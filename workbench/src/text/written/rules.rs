//! A written grammar as context-free rules. A category has a nonterminal for each bound that it is read under,
//! which has just the forms that may stand there. So no reading that breaks the precedence is ever tried.

use super::lexer::Terminal;
use denota_domain::grammar::{
    Production, Sort, Tree,
    concrete::{Bound, Concrete, Edge, Filler, Part, WrittenForm},
    details::Repeat,
};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol {
    Terminal(Terminal),
    Nonterminal(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) symbol: Symbol,
    /// The slot of the rule that the step's value goes to. A word has no value.
    pub(super) slot: Option<usize>,
    /// Whether the step may be left out. Its value is then the empty list.
    pub(super) is_optional: bool,
}

pub(super) struct Rule {
    /// The nonterminal that the rule defines.
    pub(super) owner: u32,
    pub(super) steps: Vec<Step>,
    /// How many values the steps give.
    pub(super) slots: usize,
    pub(super) makes: Makes,
    /// The rule cannot end just before one of these terminals. That gives an `else` to the nearest `if`.
    pub(super) not_before: Vec<Terminal>,
}

/// What a rule makes of the values in its slots.
#[derive(Clone)]
pub(super) enum Makes {
    /// A phrase of the last of these productions, inside those that extend it.
    Form(Vec<&'static Production>),
    List,
    /// The list in the first slot, with the value in the second slot at its end.
    LongerList,
    OnlyValue,
    Constant(Tree),
}

/// What a nonterminal reads.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Category(&'static str),
    /// An integer, with the least and the greatest if it is bounded.
    Integer(Option<(i128, i128)>),
    /// A group in a form of this category.
    PartOf(&'static str),
}

/// The rule for a whole text.
pub(super) const START: u32 = 0;

/// The rules for a text of the first category inside so many `sequences`, and what each nonterminal reads.
pub(super) fn rules(grammar: &Concrete, sequences: usize) -> (Vec<Rule>, Vec<Subject>) {
    let mut maker =
        Maker { grammar, rules: Vec::new(), subjects: Vec::new(), known: HashMap::new(), waiting: Vec::new() };
    let items = |item| Filler::Items { item: Box::new(item), separator: None, repeat: Repeat::AnyNumber };
    let whole = (0..sequences).fold(Filler::Phrase(0, Edge::default()), |item, _| items(item));
    let place = Place { category: 0, form: None, bound: [0; 2] };
    let start = maker.part_of(place);
    maker.add(start, Vec::new(), 1, Makes::OnlyValue);
    maker.rules[START as usize].steps = vec![maker.step(&whole, 0, place), plain(Symbol::Terminal(Terminal::End))];
    while let Some((owner, category, bound)) = maker.waiting.pop() {
        for form in grammar.categories[category].forms.iter().filter(|form| form.is_within(bound)) {
            maker.add_form(owner, form, Place { category, form: Some(form), bound });
        }
    }
    (maker.rules, maker.subjects)
}

/// The form that a part is in, with the category and the bound that it is read under.
#[derive(Clone, Copy)]
struct Place<'a> {
    category: usize,
    form: Option<&'a WrittenForm>,
    bound: Bound,
}

struct Maker<'a> {
    grammar: &'a Concrete,
    rules: Vec<Rule>,
    subjects: Vec<Subject>,
    /// The nonterminal of each category under each bound.
    known: HashMap<(usize, Bound), u32>,
    /// The nonterminals of categories that have no rules yet.
    waiting: Vec<(u32, usize, Bound)>,
}

fn plain(symbol: Symbol) -> Step {
    Step { symbol, slot: None, is_optional: false }
}

fn in_slot(symbol: Symbol, slot: usize) -> Step {
    Step { slot: Some(slot), ..plain(symbol) }
}

impl Maker<'_> {
    fn nonterminal(&mut self, subject: Subject) -> u32 {
        self.subjects.push(subject);
        self.subjects.len() as u32 - 1
    }

    fn part_of(&mut self, place: Place<'_>) -> u32 {
        self.nonterminal(Subject::PartOf(self.grammar.categories[place.category].category.name))
    }

    fn add(&mut self, owner: u32, steps: Vec<Step>, slots: usize, makes: Makes) {
        self.rules.push(Rule { owner, steps, slots, makes, not_before: Vec::new() });
    }

    fn terminal(&self, word: &str) -> Terminal {
        Terminal::Word(self.grammar.words.get_index_of(word).expect("the grammar lists all its words") as u32)
    }

    fn word(&self, word: &str) -> Step {
        plain(Symbol::Terminal(self.terminal(word)))
    }

    /// Bounds that keep out the same forms share a nonterminal.
    fn phrase(&mut self, category: usize, bound: Bound) -> u32 {
        let forms = &self.grammar.categories[category];
        let bound = [0, 1].map(|side| {
            let ranks = forms.forms.iter().filter(|form| form.is_open[side]).filter_map(|form| form.rank);
            ranks.filter(|rank| *rank < bound[side]).max().map_or(0, |highest| highest + 1)
        });
        if let Some(known) = self.known.get(&(category, bound)) {
            return *known;
        }
        let new = self.nonterminal(Subject::Category(forms.category.name));
        self.known.insert((category, bound), new);
        self.waiting.push((new, category, bound));
        new
    }

    /// A form has a rule for each part that may be its last, since what may follow depends on that.
    fn add_form(&mut self, owner: u32, form: &WrittenForm, place: Place<'_>) {
        let (slots, makes) = form.production.map_or((1, Makes::OnlyValue), |production| {
            (production.fields.len(), Makes::Form([&form.through[..], &[production]].concat()))
        });
        let parts = form.parts.iter().zip(1..);
        let mut steps: Vec<_> = parts.filter_map(|(part, end)| Some((self.part(part, place)?, end))).collect();
        loop {
            let last = steps.pop();
            let not_before = form.continuations(last.map_or(0, |(_, end)| end));
            let not_before = not_before.into_iter().map(|word| self.terminal(word)).collect();
            let present = last.map(|(step, _)| Step { is_optional: false, ..step });
            let rule_steps = steps.iter().map(|(step, _)| *step).chain(present).collect();
            self.rules.push(Rule { owner, steps: rule_steps, slots, makes: makes.clone(), not_before });
            if last.is_none_or(|(step, _)| !step.is_optional) {
                return;
            }
        }
    }

    fn part(&mut self, part: &Part, place: Place<'_>) -> Option<Step> {
        match part {
            Part::Space => None,
            Part::Word(word) => Some(self.word(word)),
            Part::Punctuation(parts) => Some(Step { is_optional: true, ..plain(self.group(parts, Some(0), place)) }),
            Part::Slot(slot, filler) => Some(self.step(filler, *slot, place)),
        }
    }

    fn group(&mut self, parts: &[Part], components: Option<usize>, place: Place<'_>) -> Symbol {
        let (owner, steps) = (self.part_of(place), parts.iter().filter_map(|part| self.part(part, place)).collect());
        self.add(owner, steps, components.unwrap_or(1), components.map_or(Makes::OnlyValue, |_| Makes::List));
        Symbol::Nonterminal(owner)
    }

    fn step(&mut self, filler: &Filler, slot: usize, place: Place<'_>) -> Step {
        let symbol = match filler {
            Filler::Atom(sort) => self.atom(*sort, place),
            Filler::Phrase(category, edge) => {
                let form = place.form.filter(|_| *category == place.category);
                let bound = form.map_or([0; 2], |form| form.bound_of(*edge, place.bound, 0));
                Symbol::Nonterminal(self.phrase(*category, bound.map(|rank| rank.max(edge.least))))
            }
            Filler::Together { parts, components } => self.group(parts, *components, place),
            Filler::UnlessEmpty(inner) => self.step(inner, slot, place).symbol,
            Filler::Items { item, separator, repeat } => {
                let (list, item) = (self.part_of(place), self.step(item, 0, place));
                self.add(list, vec![item], 1, Makes::List);
                if *repeat != Repeat::AtMostOnce {
                    let mut steps = vec![in_slot(Symbol::Nonterminal(list), 0)];
                    steps.extend(separator.map(|word| self.word(word)));
                    steps.push(Step { slot: Some(1), ..item });
                    self.add(list, steps, 2, Makes::LongerList);
                }
                Symbol::Nonterminal(list)
            }
        };
        Step {
            is_optional: filler.is_optional() && !matches!(filler, Filler::Together { .. }),
            ..in_slot(symbol, slot)
        }
    }

    fn atom(&mut self, sort: Sort, place: Place<'_>) -> Symbol {
        let (owner, constants): (_, Vec<_>) = match sort {
            Sort::Boolean => {
                (self.part_of(place), vec![("true", Tree::Boolean(true)), ("false", Tree::Boolean(false))])
            }
            Sort::Integer(range) => {
                let owner = self.nonterminal(Subject::Integer(range));
                self.add(owner, vec![in_slot(Symbol::Terminal(Terminal::Integer), 0)], 1, Makes::OnlyValue);
                // The 0 of `if _ = 0 then` is a word, and still a numeral elsewhere.
                let numerals =
                    self.grammar.words.iter().filter(|word| word.bytes().all(|digit| digit.is_ascii_digit()));
                (owner, numerals.filter_map(|word| Some((*word, Tree::Integer(word.parse().ok()?)))).collect())
            }
            Sort::Text => return Symbol::Terminal(Terminal::Text),
            _ => return Symbol::Terminal(Terminal::Identifier),
        };
        for (word, value) in constants {
            self.add(owner, vec![self.word(word)], 0, Makes::Constant(value));
        }
        Symbol::Nonterminal(owner)
    }
}

impl Rule {
    /// The value of the rule, from a value for each slot.
    pub(super) fn make(&self, mut values: Vec<Tree>, span: Option<denota_domain::Span>) -> Tree {
        match &self.makes {
            Makes::Form(productions) => {
                let wrap = |fields, production: &&'static Production| vec![Tree::form(production, fields, span)];
                productions.iter().rev().fold(values, wrap).remove(0)
            }
            Makes::List => Tree::List(values),
            Makes::LongerList => match (values.pop(), values.pop()) {
                (Some(last), Some(Tree::List(mut items))) => {
                    items.push(last);
                    Tree::List(items)
                }
                _ => unreachable!("the rule has a list and an item"),
            },
            Makes::OnlyValue => values.remove(0),
            Makes::Constant(value) => value.clone(),
        }
    }
}
