//! Programs that are pieced together from the corpus, by their types. The type checker says what fits.

use super::{Drawing, TypeOf, chance::any_of, weights};
use crate::search::{
    corpus::Corpus,
    parts::{path_to, pieces, replaced},
    rules::is_same_category,
};
use denota_domain::grammar::{Sort, Tree};

impl Drawing<'_> {
    pub(super) fn pieced_together(&mut self, corpus: &Corpus, type_of: TypeOf<'_>) -> Tree {
        let combined = weights::NEW_FORM.happens(&mut self.random).then(|| self.combined(corpus)).flatten();
        let program = combined.unwrap_or_else(|| {
            let kept = corpus.choose(&mut self.random);
            (0..self.random.usize(weights::EXCHANGES))
                .fold(kept, |program, _| self.exchanged(&program, corpus, type_of).unwrap_or(program))
        });
        let whole = (self.rules.generator.sort, &program);
        let named = weights::THEN_NAMED.happens(&mut self.random).then(|| self.with_a_name(whole)).flatten();
        named.unwrap_or(program)
    }

    fn is_of_programs(&self, sort: Sort) -> bool {
        is_same_category(sort, self.rules.generator.sort)
    }

    /// A form whose parts are whole programs.
    fn combined(&mut self, corpus: &Corpus) -> Option<Tree> {
        let rules = self.rules.of_category(self.rules.category(self.rules.generator.sort)?).map(|(_, rule)| rule);
        let rules: Vec<_> =
            rules.filter(|rule| rule.production.fields.iter().any(|sort| self.is_of_programs(*sort))).collect();
        let rule = self.random.choice(rules)?;
        let fields = rule.production.fields.iter().zip(&rule.signature.roles).map(|(sort, role)| {
            match self.is_of_programs(*sort) {
                true => corpus.of_any_type(&mut self.random),
                false => self.value(*sort, *role, Default::default(), 1),
            }
        });
        Some(rule.form(fields.collect()))
    }

    /// `program` with one of its closed phrases replaced by another phrase of the same type.
    fn exchanged(&mut self, program: &Tree, corpus: &Corpus, type_of: TypeOf<'_>) -> Option<Tree> {
        let sort = self.rules.generator.sort;
        let all = pieces(program, sort);
        let (_, part) = *any_of(&mut self.random, &all[1..], |(other, _)| is_same_category(*other, sort))?;
        Some(replaced(program, &path_to(program, part), corpus.of_type(&type_of(part)?, &mut self.random)?))
    }
}
