//! A value of any sort: a literal, a name, a tuple, a sequence, or a phrase.

use super::{
    Drawing,
    chance::{one_by_share, one_of},
    weights::{self, Integers},
};
use crate::search::{
    rules::Rule,
    signature::{ANY, Description, EFFECT, Role, SHOWN},
};
use denota_domain::{
    Ide, Int,
    grammar::{Sort, Tree},
    internal::scoping::{FieldScoping, exports_of_field},
};

impl Drawing<'_> {
    pub(super) fn field(&mut self, rule: &Rule, position: usize, wanted: Description, size: isize) -> Tree {
        match (rule.production.fields[position], rule.signature.roles[position]) {
            (Sort::Sequence(item), role) if rule.needs_an_item[position] => self.sequence(*item, 1, role, wanted, size),
            (sort, role) => self.value(sort, role, wanted, size),
        }
    }

    /// A value of `sort` in the `role` that it has in a form of which `wanted` is wanted.
    pub(super) fn value(&mut self, sort: Sort, role: Role, wanted: Description, size: isize) -> Tree {
        match sort {
            Sort::Integer(bounds) => Tree::Integer(self.integer(bounds)),
            Sort::Boolean => Tree::Boolean(self.random.bool()),
            Sort::Text => Tree::Text(one_of(&mut self.random, &weights::TEXTS).to_owned()),
            Sort::Identifier => Tree::Identifier(self.identifier(role)),
            Sort::Category(_) | Sort::Made(_) => {
                let wanted = self.wanted_of_part(role, wanted);
                self.phrase(self.rules.category(sort).unwrap_or_default(), wanted, size)
            }
            Sort::Tuple(sorts) => {
                let sizes = self.shares(size, sorts.len());
                Tree::List(sorts.iter().zip(sizes).map(|(sort, size)| self.value(*sort, role, wanted, size)).collect())
            }
            Sort::Sequence(item) => self.sequence(*item, 0, role, wanted, size),
            Sort::Optional(item) => {
                let is_there =
                    size >= self.rules.least_size(*item) as isize && weights::IS_THERE.happens(&mut self.random);
                Tree::List(Vec::from_iter(is_there.then(|| self.value(*item, role, wanted, size))))
            }
            _ => unreachable!("the crates are released together, and this one knows every sort"),
        }
    }

    fn wanted_of_part(&mut self, role: Role, of_whole: Description) -> Description {
        match role {
            Role::Is(Description { kinds: ANY, .. }) if !weights::ANY_STAYS_ANY.happens(&mut self.random) => {
                Description::of(SHOWN)
            }
            Role::Is(description) => description,
            Role::Result => of_whole,
            Role::Body => Description::of(of_whole.result_kinds),
            _ => Description::default(),
        }
    }

    fn sequence(&mut self, item: Sort, fewest: isize, role: Role, wanted: Description, size: isize) -> Tree {
        let ends_in_result = matches!(role, Role::Result | Role::Body);
        let item_size = self.rules.least_size(item).max(1) as isize;
        let needs_an_item = ends_in_result || (size >= item_size && !weights::MAY_BE_EMPTY.happens(&mut self.random));
        let fewest = fewest.max(needs_an_item.into());
        let most = (size / (weights::ROOM_FOR_AN_ITEM * item_size)).clamp(fewest, weights::LONGEST_SEQUENCE);
        let count = self.random.usize(fewest as usize..=most as usize);
        let items = self.shares(size, count).into_iter().enumerate().map(|(position, size)| {
            let is_effect = ends_in_result && position + 1 < count;
            let outside = self.scope_size();
            let item = self.value(item, if is_effect { Role::Is(Description::of(EFFECT)) } else { role }, wanted, size);
            if let Role::Declares(FieldScoping { space, is_recursive: false, is_sequential, .. }) = role {
                self.leave(outside);
                if is_sequential {
                    self.enter(&exports_of_field(&item, space));
                }
            }
            item
        });
        Tree::List(items.collect())
    }

    fn integer(&mut self, bounds: Option<(i128, i128)>) -> Int {
        let (least, most) = bounds.unwrap_or((i128::MIN, i128::MAX));
        let least = if self.rules.has_negative_numerals { least } else { 0 };
        let number = match one_by_share(&mut self.random, &weights::INTEGERS) {
            Integers::Large => one_of(&mut self.random, &weights::LARGE_INTEGERS),
            Integers::Digit => self.random.i64(weights::DIGITS),
            Integers::Small => self.random.i64(weights::SMALL_INTEGERS),
        };
        Int::from(i128::from(number).clamp(least, most) as i64)
    }

    /// A use is mostly of a name in scope. Any other identifier takes no notice of the scope.
    pub(super) fn identifier(&mut self, role: Role) -> Ide {
        let known = self.name_in_scope(role);
        let stray = one_of(&mut self.random, &self.rules.variables);
        if let Role::Declares(FieldScoping { space, is_recursive: true, .. }) = role {
            self.enter(&[(space, stray)]);
        }
        known.filter(|_| self.random.f32() * (1.0 + self.rules.generator.unbound) < 1.0).unwrap_or(stray)
    }

    /// `size`, split at random into `count` parts.
    pub(super) fn shares(&mut self, size: isize, count: usize) -> Vec<isize> {
        let parts: Vec<_> = (0..count).map(|_| self.random.isize(weights::SHARE_ROOTS).pow(2)).collect();
        let total: isize = parts.iter().sum();
        parts.into_iter().map(|part| if size > 0 { (size * part + total / 2) / total } else { size }).collect()
    }
}
