//! What follows from the rules, whatever the text: what can be empty, what can begin with what, and what is faulty.

use super::{
    lexer::{Terminal, Vocabulary},
    rules::{Rule, Step, Subject, Symbol, rules},
};
use denota_domain::grammar::{Tree, concrete::Concrete};
use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap},
    rc::Rc,
};

/// A rule, and how many of its steps have been taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Dot {
    pub(super) rule: u32,
    pub(super) taken: u32,
}

impl Dot {
    pub(super) fn next(self) -> Self {
        Self { taken: self.taken + 1, ..self }
    }
}

/// The rules that can begin at some token, sorted by the symbol that each waits for.
pub(super) type Prediction = Rc<[(Symbol, Dot)]>;

pub(super) struct Table {
    pub(super) grammar: Rc<Concrete>,
    pub(super) vocabulary: Vocabulary,
    pub(super) rules: Vec<Rule>,
    /// What each nonterminal reads.
    pub(super) subjects: Vec<Subject>,
    /// For each nonterminal, the numbers of its rules.
    rules_of: Vec<Vec<u32>>,
    /// For each nonterminal, the value of an empty text, if the nonterminal can read one.
    empty: Vec<Option<Tree>>,
    /// For each nonterminal, the terminals with which it may begin.
    first: Vec<BTreeSet<Terminal>>,
    /// The results of [`Table::predict`], by its argument `wanted`.
    predictions: RefCell<HashMap<Vec<Symbol>, Prediction>>,
}

impl Table {
    pub(super) fn new(grammar: Rc<Concrete>, sequences: usize) -> Result<Self, String> {
        let (vocabulary, (rules, subjects)) = (Vocabulary::new(&grammar)?, rules(&grammar, sequences));
        let mut rules_of = vec![Vec::new(); subjects.len()];
        rules.iter().zip(0..).for_each(|(rule, number)| rules_of[rule.owner as usize].push(number));
        let (empty, first) = (vec![None; subjects.len()], vec![BTreeSet::new(); subjects.len()]);
        let predictions = RefCell::default();
        let mut table = Self { grammar, vocabulary, rules, subjects, rules_of, empty, first, predictions };
        table.find_empty()?;
        table.refuse_circles()?;
        table.find_first();
        Ok(table)
    }

    pub(super) fn rule(&self, dot: Dot) -> &Rule {
        &self.rules[dot.rule as usize]
    }

    /// The value of a step that has no text, if it may have none.
    pub(super) fn when_empty(&self, step: Step) -> Option<Tree> {
        match step.symbol {
            _ if step.is_optional => Some(Tree::List(Vec::new())),
            Symbol::Nonterminal(nonterminal) => self.empty[nonterminal as usize].clone(),
            Symbol::Terminal(_) => None,
        }
    }

    pub(super) fn may_be_empty(&self, step: Step) -> bool {
        step.is_optional
            || matches!(step.symbol, Symbol::Nonterminal(nonterminal) if self.empty[nonterminal as usize].is_some())
    }

    /// The slots of a rule whose steps up to `dot` have no text.
    pub(super) fn empty_slots(&self, dot: Dot) -> Option<Vec<Tree>> {
        let mut values = vec![Tree::List(Vec::new()); self.rule(dot).slots];
        for step in &self.rule(dot).steps[..dot.taken as usize] {
            let value = self.when_empty(*step)?;
            step.slot.into_iter().for_each(|slot| values[slot] = value.clone());
        }
        Some(values)
    }

    fn name(&self, nonterminal: u32) -> String {
        match self.subjects[nonterminal as usize] {
            Subject::Category(name) => format!("`{name}`"),
            Subject::PartOf(name) => format!("a list or an optional part in `{name}`"),
            Subject::Integer(_) => "an integer".to_owned(),
        }
    }

    fn find_empty(&mut self) -> Result<(), String> {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (rule, number) in self.rules.iter().zip(0..) {
                let Some(values) = self.empty_slots(Dot { rule: number, taken: rule.steps.len() as u32 }) else {
                    continue;
                };
                let (value, known) = (rule.make(values, None), &mut self.empty[rule.owner as usize]);
                has_grown |= known.is_none();
                if !known.get_or_insert(value.clone()).is_same(&value) {
                    return Err(format!("there are two ways to read {} from no text at all", self.name(rule.owner)));
                }
            }
        }
        for step in self.rules.iter().flat_map(|rule| &rule.steps).filter(|step| step.is_optional) {
            if let (Symbol::Nonterminal(list), Some(Tree::List(items))) =
                (step.symbol, self.when_empty(Step { is_optional: false, ..*step }))
                && !items.is_empty()
            {
                let advice = "so none cannot be told from one: write `+` for its `*`, or leave out its `?`";
                return Err(format!("{} has items that may have no text, {advice}", self.name(list)));
            }
        }
        Ok(())
    }

    /// A nonterminal that can derive just itself gives a text no end of readings.
    fn refuse_circles(&self) -> Result<(), String> {
        let mut wholes = vec![BTreeSet::new(); self.subjects.len()];
        for rule in &self.rules {
            let needed = rule.steps.iter().filter(|step| !self.may_be_empty(**step)).count();
            for step in rule.steps.iter().filter(|step| needed == usize::from(!self.may_be_empty(**step))) {
                if let Symbol::Nonterminal(inner) = step.symbol {
                    wholes[rule.owner as usize].insert(inner);
                }
            }
        }
        for nonterminal in 0..wholes.len() as u32 {
            let (mut reached, mut waiting) = (BTreeSet::new(), vec![nonterminal]);
            while let Some(outer) = waiting.pop() {
                waiting.extend(wholes[outer as usize].iter().filter(|inner| reached.insert(**inner)));
            }
            if reached.contains(&nonterminal) {
                let advice = "give one of its forms a word, or write `+` for a `*`";
                return Err(format!("{} can be written as just another of its kind: {advice}", self.name(nonterminal)));
            }
        }
        Ok(())
    }

    /// The steps with which a nonterminal may begin.
    pub(super) fn beginnings(&self, nonterminal: u32) -> impl Iterator<Item = (Symbol, Dot)> {
        self.rules_of[nonterminal as usize].iter().flat_map(|&rule| {
            let steps = &self.rules[rule as usize].steps;
            let count = steps.iter().position(|step| !self.may_be_empty(*step)).map_or(steps.len(), |last| last + 1);
            steps[..count].iter().zip(0..).map(move |(step, taken)| (step.symbol, Dot { rule, taken }))
        })
    }

    fn find_first(&mut self) {
        self.first = (0..self.subjects.len() as u32)
            .map(|nonterminal| {
                let begins = self.reach(&[Symbol::Nonterminal(nonterminal)], |_| true).into_iter();
                begins
                    .filter_map(
                        |(symbol, _)| if let Symbol::Terminal(terminal) = symbol { Some(terminal) } else { None },
                    )
                    .collect()
            })
            .collect();
    }

    /// The steps with which `wanted` may begin, and the beginnings of those in turn, as far as they are `fitting`.
    fn reach(&self, wanted: &[Symbol], fitting: impl Fn(Symbol) -> bool) -> Vec<(Symbol, Dot)> {
        let (mut found, mut seen, mut waiting) = (Vec::new(), vec![false; self.subjects.len()], wanted.to_vec());
        while let Some(symbol) = waiting.pop() {
            if let Symbol::Nonterminal(nonterminal) = symbol
                && !std::mem::replace(&mut seen[nonterminal as usize], true)
            {
                let start = found.len();
                found.extend(self.beginnings(nonterminal).filter(|(inner, _)| fitting(*inner)));
                waiting.extend(found[start..].iter().map(|(inner, _)| *inner));
            }
        }
        found
    }

    pub(super) fn can_begin(&self, symbol: Symbol, next: Terminal) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => terminal == next,
            Symbol::Nonterminal(nonterminal) => self.first[nonterminal as usize].contains(&next),
        }
    }

    /// The rules that can begin at the token `next`, for the symbols `wanted`. Those are sorted, and begin with `next`.
    pub(super) fn predict(&self, next: Terminal, wanted: &[Symbol]) -> Prediction {
        if let Some(known) = self.predictions.borrow().get(wanted) {
            return Rc::clone(known);
        }
        let mut found = self.reach(wanted, |symbol| self.can_begin(symbol, next));
        found.sort_unstable();
        Rc::clone(self.predictions.borrow_mut().entry(wanted.to_vec()).or_insert(found.into()))
    }
}
