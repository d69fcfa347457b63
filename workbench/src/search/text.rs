//! Generated programs as text.

use super::rules::{Rule, Rules, is_same_category};
use denota_domain::grammar::{Sort, Tree};

fn is_same_sort(one: Sort, other: Sort) -> bool {
    match (one, other) {
        (Sort::Sequence(one), Sort::Sequence(other)) => is_same_sort(*one, *other),
        _ => is_same_category(one, other),
    }
}

impl Rules {
    /// How `rule` is written, with `{}` for each field.
    pub(super) fn template(&self, rule: &Rule) -> String {
        rule.template.map_or_else(|| rule.production.to_string(), str::to_owned)
    }

    /// Whether programs are of this sort, and are written just as its own syntax says.
    pub(super) fn are_written_as(&self, sort: Sort) -> bool {
        is_same_sort(sort, self.generator.sort)
            && self.generator.constants.is_empty()
            && self.rules.iter().all(|rule| rule.template.is_none())
            && self.initial_names.iter().all(|initial| !sort.is_keyword(initial.name.name()))
    }

    /// A sequence at the top has no parentheses.
    pub(super) fn text(&self, program: &Tree) -> String {
        if let Some(grammar) = self.generator.written_grammar() {
            return grammar.print_any(program, false);
        }
        let mut text = String::new();
        match (program, self.generator.sort) {
            (Tree::List(items), Sort::Sequence(_)) => self.spaced(items, &mut text),
            _ => self.write(program, &mut text),
        }
        text
    }

    fn spaced<'a>(&self, items: impl IntoIterator<Item = &'a Tree>, text: &mut String) {
        for (position, item) in items.into_iter().enumerate() {
            text.extend((position > 0).then_some(' '));
            self.write(item, text);
        }
    }

    fn write(&self, tree: &Tree, text: &mut String) {
        let form = match tree {
            Tree::Form(form) => form,
            Tree::List(items) => {
                text.push('(');
                self.spaced(items, text);
                return text.push(')');
            }
            Tree::Identifier(name) => return *text += name.name(),
            atom => return *text += &atom.to_string(),
        };
        let production = form.production;
        if let Some(template) = self.rule(production).and_then(|rule| rule.template) {
            return self.fill(template, &form.fields, text);
        }
        let (first, rest) = match production.rest().and(form.fields.split_last()) {
            Some((Tree::List(rest), first)) => (first, &rest[..]),
            _ => (&form.fields[..], &[][..]),
        };
        let is_list = !production.fields.is_empty() && production.transparent().is_none();
        text.extend(is_list.then_some('('));
        *text += production.keyword.unwrap_or_default();
        text.extend((production.keyword.is_some() && first.len() + rest.len() > 0).then_some(' '));
        self.spaced(first.iter().chain(rest), text);
        text.extend(is_list.then_some(')'));
    }

    /// In a template, a sequence has no parentheses of its own.
    fn fill(&self, mut template: &str, fields: &[Tree], text: &mut String) {
        let mut in_order = fields.iter();
        while let Some((before, (number, after))) =
            template.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
        {
            *text += before;
            template = after;
            match if number.is_empty() {
                in_order.next()
            } else {
                number.parse().ok().and_then(|at: usize| fields.get(at))
            } {
                Some(Tree::List(items)) if items.is_empty() && text.ends_with(' ') => text.truncate(text.len() - 1),
                Some(Tree::List(items)) if items.is_empty() => {
                    template = template.strip_prefix(' ').unwrap_or(template)
                }
                Some(Tree::List(items)) => self.spaced(items, text),
                Some(field) => self.write(field, text),
                None => *text += &format!("{{{number}}}"),
            }
        }
        *text += template;
    }
}
