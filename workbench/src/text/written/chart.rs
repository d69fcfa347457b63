//! Earley's algorithm, which follows every way to read a text at once. So it takes any grammar, and sees a
//! second reading.
//!
//! Three things keep it linear on the grammars of real languages. An item is kept only if the next token suits
//! it. Rules that have not yet begun are not items, but a shared [`Prediction`]. And a chain of rules that can only
//! end together is ended in one step, as Leo (1991) showed, which is what `a; b; c; …` needs.

use super::{
    lexer::Terminal,
    rules::{START, Symbol},
    table::{Dot, Prediction, Table},
};
use denota_domain::internal::Weight;
use foldhash::HashMap;
use std::ops::Range;

/// One more than the limit, so that the innermost form may still have parts between its words.
const DEEPEST: u32 = 10_001;
/// The work that is allowed for each token, and how much of that may be saved up.
const WORK_FOR_A_TOKEN: usize = 1_000;
const SAVED_WORK: usize = 500_000;
const SAVED_WORK_FOR_A_TOKEN: usize = 16;

/// A rule that has been read in part, with one way in which the text matches that part.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) dot: Dot,
    /// The position of the token at which the rule began.
    pub(super) origin: u32,
    /// The same rule before its last step, by its number. There is none if the earlier steps have no text.
    pub(super) previous: Option<u32>,
    pub(super) last: LastStep,
}

/// What the last step of an item has read.
#[derive(Clone, Copy)]
pub(super) enum LastStep {
    /// No text.
    Empty,
    Token,
    /// The phrase of an item that has ended, by its number, inside any chain of [`Chart::link`]s above that item.
    Ended(u32),
}

/// How far an item has got. Items with the same origin and the same progress are ways to the same point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    At(Dot),
    /// Any rule of this nonterminal has ended.
    Ended(u32),
}

/// What is known before one token.
struct Column {
    first_item: u32,
    /// This column's part of [`Chart::waiting`].
    waiting: Range<u32>,
    prediction: Prediction,
    /// How many forms are waiting to go on after a phrase that begins here.
    depth: u32,
}

/// Why the chart can take no more tokens.
pub(super) enum Halt {
    Unexpected,
    TooDeep,
    TooMuchWork,
}

pub(super) struct Chart<'a> {
    pub(super) table: &'a Table,
    pub(super) items: Vec<Item>,
    /// By the number of an item, the other ways to the same point. They may show an ambiguity.
    pub(super) other_ways: HashMap<u32, Vec<Item>>,
    /// The symbols that could have come in place of the latest token, for an error message.
    pub(super) missed: Vec<Symbol>,
    columns: Vec<Column>,
    /// The items of each column, sorted by the symbol that they wait for.
    waiting: Vec<(Symbol, u32)>,
    /// The results of [`Chart::chain_top`], by the origin and the owner of each link that it has passed.
    chain_tops: HashMap<(u32, u32), Item>,
    /// The numbers of the latest column's items, by their origin and their progress.
    in_column: HashMap<(u32, Progress), u32>,
    /// The items that have yet to be added to the latest column.
    agenda: Vec<Item>,
    /// How many more items may be added before the grammar is taken to be too ambiguous.
    work_left: usize,
    /// Counts the chart towards the memory limit.
    weight: Weight,
}

/// The entries for `symbol` in a sorted list.
fn entries<T>(sorted: &[(Symbol, T)], symbol: Symbol) -> impl Iterator<Item = &T> {
    let start = sorted.partition_point(|(other, _)| *other < symbol);
    sorted[start..].iter().take_while(move |(other, _)| *other == symbol).map(|(_, entry)| entry)
}

impl<'a> Chart<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        let start = Item { dot: Dot { rule: START, taken: 0 }, origin: 0, previous: None, last: LastStep::Empty };
        let (items, other_ways, missed, columns, waiting, chain_tops, in_column) = Default::default();
        Self {
            table,
            items,
            other_ways,
            missed,
            columns,
            waiting,
            chain_tops,
            in_column,
            agenda: vec![start],
            work_left: SAVED_WORK,
            weight: Weight::default(),
        }
    }

    /// Takes the next token. If that is the end of the text, gives the number of the item for the whole text.
    pub(super) fn take(&mut self, next: Terminal) -> Result<Option<u32>, Halt> {
        let (position, first_item, first_waiting) = (self.columns.len(), self.items.len() as u32, self.waiting.len());
        self.work_left = (self.work_left + WORK_FOR_A_TOKEN).min(SAVED_WORK + SAVED_WORK_FOR_A_TOKEN * position);
        self.missed.clear();
        // Clearing a hash table takes time for all its capacity, so a table that has grown large is replaced.
        if self.in_column.capacity() > WORK_FOR_A_TOKEN {
            self.in_column = HashMap::default();
        }
        self.in_column.clear();
        let mut is_spent = false;
        while !is_spent && let Some(item) = self.agenda.pop() {
            self.work_left -= 1;
            is_spent = self.work_left == 0 || self.items.len() >= u32::MAX as usize / 2;
            self.add(item, next);
        }
        let column = self.column(first_item, first_waiting, next);
        let depth = column.depth;
        self.weight.add(size_of::<Column>() + size_of_val(&self.waiting[first_waiting..]));
        self.columns.push(column);
        self.agenda = self.advanced_over(position as u32, Symbol::Terminal(next), LastStep::Token).collect();
        match self.agenda[..] {
            _ if is_spent => Err(Halt::TooMuchWork),
            [] => Err(Halt::Unexpected),
            _ if depth > DEEPEST => Err(Halt::TooDeep),
            [whole] if next == Terminal::End => {
                self.items.push(whole);
                Ok(Some(self.items.len() as u32 - 1))
            }
            _ => Ok(None),
        }
    }

    fn column(&mut self, first_item: u32, first_waiting: usize, next: Terminal) -> Column {
        self.waiting[first_waiting..].sort_unstable();
        let waiting = &self.waiting[first_waiting..];
        let mut wanted: Vec<_> =
            [Symbol::Terminal(next)].into_iter().chain(waiting.iter().map(|(symbol, _)| *symbol)).collect();
        wanted.dedup();
        let depths =
            waiting.iter().filter(|(symbol, _)| matches!(symbol, Symbol::Nonterminal(_))).map(|(_, number)| {
                let Item { dot, origin, .. } = self.items[*number as usize];
                self.columns
                    .get(origin as usize)
                    .map_or(0, |outer| outer.depth + u32::from(!self.has_ended(dot.next())))
            });
        Column {
            first_item,
            waiting: first_waiting as u32..self.waiting.len() as u32,
            prediction: self.table.predict(next, &wanted),
            depth: depths.min().unwrap_or(0),
        }
    }

    pub(super) fn has_ended(&self, dot: Dot) -> bool {
        dot.taken as usize == self.table.rule(dot).steps.len()
    }

    /// The position of the first token that an item has not taken.
    pub(super) fn end(&self, item: u32) -> u32 {
        self.columns.partition_point(|column| column.first_item <= item) as u32 - 1
    }

    fn add(&mut self, item: Item, next: Terminal) {
        let rule = self.table.rule(item.dot);
        let Some(&step) = rule.steps.get(item.dot.taken as usize) else {
            if !rule.not_before.contains(&next)
                && let Some(number) = self.keep(item, Progress::Ended(rule.owner))
            {
                self.complete(number);
            }
            return;
        };
        let (can_begin, may_be_empty) = (self.table.can_begin(step.symbol, next), self.table.may_be_empty(step));
        if !can_begin {
            self.missed.push(step.symbol);
        }
        if (can_begin || may_be_empty)
            && let Some(number) = self.keep(item, Progress::At(item.dot))
        {
            self.waiting.extend(can_begin.then_some((step.symbol, number)));
            let skipped = Item { dot: item.dot.next(), previous: Some(number), last: LastStep::Empty, ..item };
            self.agenda.extend(may_be_empty.then_some(skipped));
        }
    }

    /// Adds an item and gives its number, unless the item is only another way to a point that is known.
    fn keep(&mut self, item: Item, progress: Progress) -> Option<u32> {
        self.weight.add(size_of::<Item>());
        let new = self.items.len() as u32;
        let number = *self.in_column.entry((item.origin, progress)).or_insert(new);
        match number == new {
            true => self.items.push(item),
            false => self.other_ways.entry(number).or_default().push(item),
        }
        (number == new).then_some(new)
    }

    /// The items that wait for `symbol` at the token at `position`, each with its dot moved over the symbol.
    fn advanced_over(&self, position: u32, symbol: Symbol, last: LastStep) -> impl Iterator<Item = Item> {
        let Column { waiting, prediction, .. } = &self.columns[position as usize];
        let begun = entries(&self.waiting[waiting.start as usize..waiting.end as usize], symbol).map(move |number| {
            let Item { dot, origin, .. } = self.items[*number as usize];
            Item { dot: dot.next(), origin, previous: Some(*number), last }
        });
        begun.chain(entries(prediction, symbol).map(move |dot| Item {
            dot: dot.next(),
            origin: position,
            previous: None,
            last,
        }))
    }

    fn origin_and_owner(&self, item: Item) -> (u32, u32) {
        (item.origin, self.table.rule(item.dot).owner)
    }

    /// The next link of a chain: the item that waits for `ended`, if there is only one and it must end with `ended`.
    pub(super) fn link(&self, ended: Item) -> Option<Item> {
        let (origin, owner) = self.origin_and_owner(ended);
        let mut all = self.advanced_over(origin, Symbol::Nonterminal(owner), LastStep::Empty);
        let is_sure = |only: &Item| self.has_ended(only.dot) && self.table.rule(only.dot).not_before.is_empty();
        all.next().filter(|only| is_sure(only) && all.next().is_none())
    }

    /// Earley's completion: advances the items that wait for the item `number`, which has ended.
    fn complete(&mut self, number: u32) {
        let (ended, last) = (self.items[number as usize], LastStep::Ended(number));
        if let Some(top) = self.chain_top(ended) {
            return self.agenda.push(Item { last, ..top });
        }
        let ((origin, owner), mut agenda) = (self.origin_and_owner(ended), std::mem::take(&mut self.agenda));
        agenda.extend(self.advanced_over(origin, Symbol::Nonterminal(owner), last));
        self.agenda = agenda;
    }

    /// The last item in the chain of [`Chart::link`]s above `ended`, which Leo calls the topmost item.
    fn chain_top(&mut self, ended: Item) -> Option<Item> {
        let (mut highest, mut passed) = (self.link(ended)?, Vec::new());
        while let Some(above) = self.link(highest) {
            if let Some(known) = self.chain_tops.get(&self.origin_and_owner(highest)) {
                highest = *known;
                break;
            }
            passed.push(self.origin_and_owner(highest));
            highest = above;
        }
        self.chain_tops.extend(passed.into_iter().map(|key| (key, highest)));
        Some(highest)
    }
}
