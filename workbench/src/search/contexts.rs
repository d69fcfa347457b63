//! The contexts of `equiv`: which phrases their hole stands for, and how it is filled.

use super::{
    rules::{HOLE, Rules},
    signature::Role,
};
use crate::{language::generator::Generator, text::reader};
use denota_domain::{
    Ide,
    grammar::{Sort, Tree},
    internal::scoping::each_identifier,
    with_stack,
};

impl Generator {
    /// If the syntax is written, the outermost category of which both texts are phrases.
    pub(crate) fn category_of(&self, expressions: [&str; 2]) -> Option<Sort> {
        self.written_grammar()?;
        let all = self
            .sort
            .categories()
            .into_iter()
            .filter_map(|category| Some(category.productions.first()?.details?.owner));
        let sorts: Vec<_> = self.hole.map_or_else(|| all.collect(), |only| vec![only]);
        sorts.into_iter().find(|sort| expressions.iter().all(|text| reader::tree(*sort, (*text).into()).is_ok()))
    }
}

impl Rules {
    /// Contexts may bind the words of the expressions too, and never quote them.
    pub(super) fn prepare_for_contexts(&mut self, expressions: &[String; 2]) {
        let category = self.generator.category_of(expressions.each_ref().map(String::as_str));
        self.generator.hole = category.or(self.generator.hole);
        self.hole = Some((self.expression_category(), Ide::new(HOLE)));
        for rule in &mut self.rules {
            if rule.signature.roles.iter().any(|role| matches!(role, Role::Quoted)) {
                rule.weight = 0.0;
            }
        }
        let mut names = Vec::new();
        for text in expressions {
            match self.phrase(text) {
                Some(phrase) => each_identifier(&phrase, &mut |mention| names.push(mention.name)),
                None => names.extend(self.words(text).map(Ide::new)),
            }
        }
        for name in names {
            if !self.variables.contains(&name) && self.initial_names.iter().all(|known| known.name != name) {
                self.variables.push(name);
            }
        }
    }

    /// The words of an S-expression that may be names.
    fn words<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let is_keyword =
            |word| self.rules.iter().any(|rule| self.template(rule).split([' ', '(']).any(|keyword| keyword == word));
        let words = text.split(|next: char| next.is_whitespace() || "()[]'`,;".contains(next));
        words.filter(move |word| word.starts_with(char::is_alphabetic) && !is_keyword(*word))
    }

    fn phrase(&self, expression: &str) -> Option<Tree> {
        self.generator.written_grammar()?;
        reader::tree(self.generator.hole?, expression.into()).ok()
    }

    /// The text of `context` with each expression in its holes, if it has any. An operator gets its brackets.
    pub(super) fn filled(&self, context: &Tree, expressions: &[String; 2]) -> Option<[String; 2]> {
        let text = Some(self.text(context)).filter(|text| text.contains(HOLE))?;
        Some(expressions.each_ref().map(|expression| match self.phrase(expression) {
            Some(phrase) => self.text(&with_holes_filled(context, &phrase)),
            None => text.replace(HOLE, expression),
        }))
    }
}

fn with_holes_filled(context: &Tree, phrase: &Tree) -> Tree {
    let filled = |parts: &[Tree]| with_stack(|| parts.iter().map(|part| with_holes_filled(part, phrase)).collect());
    match context {
        Tree::Form(form) => Tree::form(form.production, filled(&form.fields), None),
        Tree::List(items) => Tree::List(filled(items)),
        Tree::Identifier(name) if name.name() == HOLE => phrase.clone(),
        atom => atom.clone(),
    }
}
