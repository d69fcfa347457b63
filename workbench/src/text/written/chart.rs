//! Earley's algorithm, which follows every way to read a text at once. So it takes any grammar, and sees a
//! second reading.
//!
//! Three things keep it linear on the grammars of real languages. An item is kept only if the next token suits
//! it. Rules that have not yet begun are not items, but a shared [`Prediction`]. And a run of rules that can only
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

/// A rule under way, with one way in which it got so far.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) dot: Dot,
    /// The token at which it began.
    pub(super) origin: u32,
    /// The item before its last step. There is none if the earlier steps have no text.
    pub(super) previous: Option<u32>,
    pub(super) last: Taken,
}

#[derive(Clone, Copy)]
pub(super) enum Taken {
    Nothing,
    Token,
    /// An item that has ended, and any run of [`Chart::link`]s above it.
    Ended(u32),
}

/// What is known before one token.
struct Column {
    first_item: u32,
    /// In [`Chart::waiting`].
    waiting: Range<u32>,
    prediction: Prediction,
    /// How many forms are waiting to go on after a phrase that begins here.
    depth: u32,
}

pub(super) enum Halt {
    Unexpected,
    TooDeep,
    TooMuchWork,
}

pub(super) struct Chart<'a> {
    pub(super) table: &'a Table,
    pub(super) items: Vec<Item>,
    /// For an item, the other ways to the same point.
    pub(super) rivals: HashMap<u32, Vec<Item>>,
    /// What would have been taken in place of the latest token.
    pub(super) missed: Vec<Symbol>,
    columns: Vec<Column>,
    /// The items of each column, sorted by the symbol that they wait for.
    waiting: Vec<(Symbol, u32)>,
    /// The last link above a nonterminal that began at some token.
    summits: HashMap<(u32, u32), Item>,
    /// The items of the latest column, by their origin and their dot. One that has ended has just its owner there.
    latest: HashMap<(u32, Result<Dot, u32>), u32>,
    agenda: Vec<Item>,
    allowance: usize,
    /// Counts the chart towards the memory limit.
    weight: Weight,
}

/// The entries for `symbol` in a sorted list.
fn entries<T>(sorted: &[(Symbol, T)], symbol: Symbol) -> impl Iterator<Item = &T> {
    let start = sorted.partition_point(|(own, _)| *own < symbol);
    sorted[start..].iter().take_while(move |(own, _)| *own == symbol).map(|(_, entry)| entry)
}

impl<'a> Chart<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        let start = Item { dot: Dot { rule: START, taken: 0 }, origin: 0, previous: None, last: Taken::Nothing };
        let (items, rivals, missed, columns, waiting, summits, latest) = Default::default();
        Self {
            table,
            items,
            rivals,
            missed,
            columns,
            waiting,
            summits,
            latest,
            agenda: vec![start],
            allowance: SAVED_WORK,
            weight: Weight::default(),
        }
    }

    /// Takes the next token. After the end of the text, it gives the item for the whole.
    pub(super) fn take(&mut self, next: Terminal) -> Result<Option<u32>, Halt> {
        let (position, first_item, first_waiting) = (self.columns.len(), self.items.len() as u32, self.waiting.len());
        self.allowance = (self.allowance + WORK_FOR_A_TOKEN).min(SAVED_WORK + SAVED_WORK_FOR_A_TOKEN * position);
        self.missed.clear();
        // Clearing a table takes as long as it once was large.
        if self.latest.capacity() > WORK_FOR_A_TOKEN {
            self.latest = HashMap::default();
        }
        self.latest.clear();
        let mut is_spent = false;
        while !is_spent && let Some(item) = self.agenda.pop() {
            self.allowance -= 1;
            is_spent = self.allowance == 0 || self.items.len() >= u32::MAX as usize / 2;
            self.add(item, next);
        }
        let column = self.column(first_item, first_waiting, next);
        let depth = column.depth;
        self.weight.add(size_of::<Column>() + size_of_val(&self.waiting[first_waiting..]));
        self.columns.push(column);
        self.agenda = self.after(position as u32, Symbol::Terminal(next), Taken::Token).collect();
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
        let own = &self.waiting[first_waiting..];
        let mut wanted: Vec<_> =
            [Symbol::Terminal(next)].into_iter().chain(own.iter().map(|(symbol, _)| *symbol)).collect();
        wanted.dedup();
        let depths = own.iter().filter(|(symbol, _)| matches!(symbol, Symbol::Nonterminal(_))).map(|(_, number)| {
            let Item { dot, origin, .. } = self.items[*number as usize];
            self.columns.get(origin as usize).map_or(0, |outer| outer.depth + u32::from(!self.has_ended(dot.next())))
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

    /// The token before which an item stands.
    pub(super) fn end(&self, item: u32) -> u32 {
        self.columns.partition_point(|column| column.first_item <= item) as u32 - 1
    }

    fn add(&mut self, item: Item, next: Terminal) {
        let rule = self.table.rule(item.dot);
        let Some(&step) = rule.steps.get(item.dot.taken as usize) else {
            if !rule.not_before.contains(&next)
                && let Some(number) = self.keep(item, Err(rule.owner))
            {
                self.go_on_after(number);
            }
            return;
        };
        let (can_begin, may_be_empty) = (self.table.can_begin(step.symbol, next), self.table.may_be_empty(step));
        if !can_begin {
            self.missed.push(step.symbol);
        }
        if (can_begin || may_be_empty)
            && let Some(number) = self.keep(item, Ok(item.dot))
        {
            self.waiting.extend(can_begin.then_some((step.symbol, number)));
            let skipped = Item { dot: item.dot.next(), previous: Some(number), last: Taken::Nothing, ..item };
            self.agenda.extend(may_be_empty.then_some(skipped));
        }
    }

    /// The number of an item, unless it is only another way to one that is known.
    fn keep(&mut self, item: Item, point: Result<Dot, u32>) -> Option<u32> {
        self.weight.add(size_of::<Item>());
        let new = self.items.len() as u32;
        let number = *self.latest.entry((item.origin, point)).or_insert(new);
        match number == new {
            true => self.items.push(item),
            false => self.rivals.entry(number).or_default().push(item),
        }
        (number == new).then_some(new)
    }

    /// The items that wait for `symbol` at a token, when they have taken it.
    fn after(&self, position: u32, symbol: Symbol, last: Taken) -> impl Iterator<Item = Item> {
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

    /// The origin and the owner.
    fn point(&self, item: Item) -> (u32, u32) {
        (item.origin, self.table.rule(item.dot).owner)
    }

    /// The only item that waits for `ended`, if there is just one and that is sure to end with it.
    pub(super) fn link(&self, ended: Item) -> Option<Item> {
        let (origin, owner) = self.point(ended);
        let mut all = self.after(origin, Symbol::Nonterminal(owner), Taken::Nothing);
        let is_sure = |only: &Item| self.has_ended(only.dot) && self.table.rule(only.dot).not_before.is_empty();
        all.next().filter(|only| is_sure(only) && all.next().is_none())
    }

    fn go_on_after(&mut self, number: u32) {
        let (ended, last) = (self.items[number as usize], Taken::Ended(number));
        if let Some(summit) = self.summit(ended) {
            return self.agenda.push(Item { last, ..summit });
        }
        let ((origin, owner), mut agenda) = (self.point(ended), std::mem::take(&mut self.agenda));
        agenda.extend(self.after(origin, Symbol::Nonterminal(owner), last));
        self.agenda = agenda;
    }

    fn summit(&mut self, ended: Item) -> Option<Item> {
        let (mut highest, mut passed) = (self.link(ended)?, Vec::new());
        while let Some(above) = self.link(highest) {
            if let Some(known) = self.summits.get(&self.point(highest)) {
                highest = *known;
                break;
            }
            passed.push(self.point(highest));
            highest = above;
        }
        self.summits.extend(passed.into_iter().map(|point| (point, highest)));
        Some(highest)
    }
}
