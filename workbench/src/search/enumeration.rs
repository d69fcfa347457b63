//! All the smallest phrases, in order of size. The size of a phrase is the number of its forms.

use super::{
    rules::Rules,
    signature::{Description, Role},
};
use denota_domain::{
    Int,
    grammar::{Sort, Tree},
};
use std::{collections::HashMap, rc::Rc};

/// So that the phrases of one size do not crowd out the next, only the first few initial names take part.
const NAMES: usize = 4;
const LARGEST: usize = 12;

pub(super) struct Enumeration<'a> {
    rules: &'a Rules,
    /// No more than this many phrases are made of one category and size.
    most: usize,
    /// The phrases of each category and size.
    known: HashMap<(usize, usize), Rc<[Tree]>>,
}

impl<'a> Enumeration<'a> {
    /// The first `most` programs.
    pub(super) fn programs(rules: &'a Rules, most: usize) -> Vec<Tree> {
        let mut this = Self { rules, most, known: HashMap::new() };
        let of_size = |size| this.values(rules.generator.sort, Role::Is(Description::default()), size);
        (0..=LARGEST).flat_map(of_size).take(most).collect()
    }

    /// The first `most` phrases of a category.
    pub(super) fn phrases_of(rules: &'a Rules, category: usize, most: usize) -> Vec<Tree> {
        let mut this = Self { rules, most, known: HashMap::new() };
        (0..=LARGEST).flat_map(|size| this.phrases(category, size).to_vec()).take(most).collect()
    }

    fn values(&mut self, sort: Sort, role: Role, size: usize) -> Vec<Tree> {
        match sort {
            Sort::Category(_) | Sort::Made(_) => {
                self.rules.category(sort).map_or_else(Vec::new, |category| self.phrases(category, size).to_vec())
            }
            Sort::Tuple(sorts) => {
                let fields: Vec<_> = sorts.iter().map(|sort| (*sort, role)).collect();
                self.products(&fields, size).into_iter().map(Tree::List).collect()
            }
            Sort::Sequence(item) => self.sequences(*item, role, size).into_iter().map(Tree::List).collect(),
            Sort::Optional(item) => {
                let present = self.values(*item, role, size).into_iter().map(|item| vec![item]);
                (size == 0).then(Vec::new).into_iter().chain(present).map(Tree::List).collect()
            }
            _ if size > 0 => Vec::new(),
            Sort::Integer(_) => [0, 1].map(|small| Tree::Integer(Int::from(small))).into(),
            Sort::Boolean => [false, true].map(Tree::Boolean).into(),
            Sort::Text => ["", "a"].map(|text| Tree::Text(text.to_owned())).into(),
            Sort::Identifier => {
                let initial = self.rules.initial_names.iter().take(if matches!(role, Role::Uses) { NAMES } else { 0 });
                let names = self.rules.variables.iter().take(2).copied().chain(initial.map(|name| name.name));
                names.map(Tree::Identifier).collect()
            }
            _ => unreachable!("the crates are released together, and this one knows every sort"),
        }
    }

    fn phrases(&mut self, category: usize, size: usize) -> Rc<[Tree]> {
        if let Some(known) = self.known.get(&(category, size)) {
            return Rc::clone(known);
        }
        let hole = self.rules.hole.filter(|(of_hole, _)| (*of_hole, size) == (category, 1));
        let mut phrases: Vec<_> = hole.map(|(_, hole)| Tree::Identifier(hole)).into_iter().collect();
        for (_, rule) in self.rules.of_category(category).filter(|(_, rule)| rule.least_size <= size) {
            let all = self.products(&rule.fields().collect::<Vec<_>>(), size - 1);
            phrases
                .extend(all.into_iter().take(self.most.saturating_sub(phrases.len())).map(|fields| rule.form(fields)));
        }
        Rc::clone(self.known.entry((category, size)).or_insert(phrases.into()))
    }

    /// The ways to fill `fields` with `size` forms in all.
    fn products(&mut self, fields: &[(Sort, Role)], size: usize) -> Vec<Vec<Tree>> {
        let Some((&(sort, role), others)) = fields.split_first() else {
            return vec![Vec::new(); usize::from(size == 0)];
        };
        self.joined(0..=size, |this, first_size| {
            (this.values(sort, role, first_size), this.products(others, size - first_size))
        })
    }

    /// An item that has no forms counts as one, or there would be no end to the sequences of a size.
    fn sequences(&mut self, item: Sort, role: Role, size: usize) -> Vec<Vec<Tree>> {
        if size == 0 {
            return vec![Vec::new()];
        }
        let extra = usize::from(self.rules.least_size(item) == 0);
        self.joined(1..=size, |this, first_size| {
            (this.values(item, role, first_size - extra), this.sequences(item, role, size - first_size))
        })
    }

    /// Each first item of one of the `sizes`, followed by each rest that goes with it.
    fn joined(
        &mut self,
        sizes: impl DoubleEndedIterator<Item = usize>,
        parts: impl Fn(&mut Self, usize) -> (Vec<Tree>, Vec<Vec<Tree>>),
    ) -> Vec<Vec<Tree>> {
        let mut all = Vec::new();
        for size in sizes.rev() {
            let (firsts, rests) = parts(self, size);
            let joined = firsts
                .iter()
                .flat_map(|first| rests.iter().map(move |rest| [std::slice::from_ref(first), rest].concat()));
            all.extend(joined.take(self.most - all.len()));
        }
        all
    }
}
