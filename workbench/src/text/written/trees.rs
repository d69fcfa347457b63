//! From a chart to the phrase that it has found. Two ways to one item are an ambiguity only if their trees differ.

use super::{
    ambiguity::ambiguity,
    chart::{Chart, Item, LastStep},
    lexer::Lexer,
    rules::Subject,
};
use crate::text::{input::SyntaxError, lexical::check_range};
use denota_domain::{Span, grammar::Tree, with_stack};
use foldhash::HashMap;

/// How many items that were reached in several ways are searched for an ambiguity, when the chart was given up.
const SAMPLES: usize = 100;
/// Past this depth of recursion, a chain such as `a + b + …` is built from its left end, which takes no stack.
const DEEP: usize = 64;

/// The values of a rule's slots so far, and those of another reading if there is one.
struct Slots {
    values: Vec<Tree>,
    other: Option<Vec<Tree>>,
}

pub(super) struct Trees<'a> {
    chart: &'a Chart<'a>,
    lexer: &'a Lexer<'a>,
    /// By the number of an item. The ways to one point share phrases, which would otherwise be built again for each.
    built: HashMap<u32, Tree>,
    /// The values that chains have been built up to. Each is taken out by the next item of its chain.
    left_parts: HashMap<u32, Tree>,
    depth: usize,
}

impl<'a> Trees<'a> {
    pub(super) fn new(chart: &'a Chart<'a>, lexer: &'a Lexer<'a>) -> Self {
        Self { chart, lexer, built: HashMap::default(), left_parts: HashMap::default(), depth: 0 }
    }

    pub(super) fn of(&mut self, whole: u32) -> Result<Tree, SyntaxError> {
        self.tree(whole, self.lexer.tokens.len() as u32)
    }

    pub(super) fn any_ambiguity(&mut self) -> Option<SyntaxError> {
        let chart = self.chart;
        let ended =
            chart.other_ways.keys().copied().filter(|number| chart.has_ended(chart.items[*number as usize].dot));
        let mut ended: Vec<_> = ended.collect();
        ended.sort_unstable();
        ended.into_iter().take(SAMPLES).find_map(|number| self.tree(number, chart.end(number)).err())
    }

    fn span(&self, origin: u32, end: u32) -> Span {
        let [first, last] = [origin, end - 1].map(|position| self.lexer.tokens[position as usize].bytes());
        self.lexer.input.span(first.start..last.end)
    }

    fn other_ways(&self, number: u32) -> &'a [Item] {
        self.chart.other_ways.get(&number).map_or(&[], Vec::as_slice)
    }

    /// The value of an item that ended before the token at `end`.
    fn tree(&mut self, number: u32, end: u32) -> Result<Tree, SyntaxError> {
        if let Some(known) = self.built.get(&number).cloned().or_else(|| self.left_parts.remove(&number)) {
            return Ok(known);
        }
        let mut chain = Vec::new();
        if self.depth > DEEP {
            let inner = std::iter::successors(self.first_phrase(number), |outer| self.first_phrase(*outer));
            chain.extend(inner.take_while(|inner| !self.built.contains_key(inner)));
        }
        self.depth += 1;
        for inner in chain.into_iter().rev() {
            let tree = self.tree_from_parts(inner, self.chart.end(inner))?;
            self.left_parts.insert(inner, tree);
        }
        let tree = self.tree_from_parts(number, end);
        self.depth -= 1;
        tree
    }

    /// The item that ended first inside the item `number`.
    fn first_phrase(&self, number: u32) -> Option<u32> {
        let item = |number: u32| self.chart.items[number as usize];
        let steps = std::iter::successors(Some(item(number)), |later| later.previous.map(item));
        steps.filter_map(|step| if let LastStep::Ended(inner) = step.last { Some(inner) } else { None }).last()
    }

    fn tree_from_parts(&mut self, number: u32, end: u32) -> Result<Tree, SyntaxError> {
        let item = self.chart.items[number as usize];
        let tree = self.slots(item, end).and_then(|slots| self.make(item, slots, end))?;
        for way in self.other_ways(number) {
            let other = self.slots(*way, end).and_then(|slots| self.make(*way, slots, end))?;
            if !tree.is_same(&other) {
                return Err(ambiguity(&self.chart.table.grammar, [&tree, &other], self.span(item.origin, end)));
            }
        }
        if matches!(tree, Tree::Form(_)) && !self.chart.other_ways.is_empty() {
            self.built.insert(number, tree.clone());
        }
        Ok(tree)
    }

    fn make(&self, item: Item, Slots { values, other }: Slots, end: u32) -> Result<Tree, SyntaxError> {
        let (table, span) = (self.chart.table, self.span(item.origin, end));
        let rule = table.rule(item.dot);
        let tree = rule.make(values, Some(span));
        if let Some(other) = other {
            return Err(ambiguity(&table.grammar, [&tree, &rule.make(other, Some(span))], span));
        }
        if let (Subject::Integer(Some(range)), Tree::Integer(number)) = (table.subjects[rule.owner as usize], &tree) {
            check_range(number, range, span)?;
        }
        Ok(tree)
    }

    fn slots(&mut self, item: Item, end: u32) -> Result<Slots, SyntaxError> {
        let table = self.chart.table;
        let Some(last) = item.dot.taken.checked_sub(1) else { return Ok(self.empty_slots(item, 0)) };
        let (value, start) = match item.last {
            LastStep::Empty => (table.when_empty(table.rule(item.dot).steps[last as usize]), end),
            LastStep::Token => (self.lexer.value(self.lexer.tokens[end as usize - 1]), end - 1),
            LastStep::Ended(inner) => {
                with_stack(|| self.linked(inner, end)).map(|(tree, start)| (Some(tree), start))?
            }
        };
        self.slots_with(item, value, start)
    }

    /// The value of the item `inner`, inside any links that the chart passed over, and the origin of that value.
    fn linked(&mut self, inner: u32, end: u32) -> Result<(Tree, u32), SyntaxError> {
        let (mut tree, mut item) = (self.tree(inner, end)?, self.chart.items[inner as usize]);
        while let Some(link) = self.chart.link(item).filter(|link| self.chart.link(*link).is_some()) {
            let slots = self.slots_with(link, Some(tree), item.origin)?;
            (tree, item) = (self.make(link, slots, end)?, link);
        }
        Ok((tree, item.origin))
    }

    fn empty_slots(&self, mut item: Item, taken: u32) -> Slots {
        item.dot.taken = taken;
        Slots { values: self.chart.table.empty_slots(item.dot).expect("these steps may be empty"), other: None }
    }

    /// The slots of an item whose last step has this value, and began at `start`.
    fn slots_with(&mut self, item: Item, value: Option<Tree>, start: u32) -> Result<Slots, SyntaxError> {
        let last = item.dot.taken - 1;
        let mut slots = match item.previous {
            Some(previous) => self.slots(self.chart.items[previous as usize], start)?,
            None => self.empty_slots(item, last),
        };
        for way in item.previous.map_or(&[][..], |previous| self.other_ways(previous)) {
            if slots.other.is_none() {
                let Slots { values, other } = self.slots(*way, start)?;
                let is_same = values.iter().zip(&slots.values).all(|(theirs, ours)| theirs.is_same(ours));
                slots.other = if is_same { other } else { Some(values) };
            }
        }
        if let Some((slot, value)) = self.chart.table.rule(item.dot).steps[last as usize].slot.zip(value) {
            slots.other.iter_mut().for_each(|other| other[slot] = value.clone());
            slots.values[slot] = value;
        }
        Ok(slots)
    }
}
