//! `syntax-rules` (§4.3.2).

use super::{
    Expanded, Expander,
    datum::{Name, Syntax},
    expressions::Use,
    pattern::{Matcher, Pattern, Variables},
    scopes::Scopes,
    template::Template,
};
use denota_domain::prelude::*;
use denota_workbench::SyntaxError;

/// The work of a use of a macro, besides that of the nodes that it matches and makes.
const USE: u64 = 32;

#[derive(Trace)]
pub(super) struct Macro {
    rules: Vec<(Pattern, Template)>,
    /// The depth of the scope in which it was defined.
    depth: usize,
}

/// What the patterns and templates of one `syntax-rules` share.
pub(super) struct Specification<'a> {
    pub(super) used: Use<'a>,
    scopes: &'a Scopes,
    literals: Vec<&'a Name>,
    /// An identifier that stands before the literals takes the place of `...`.
    ellipsis: Option<&'a Name>,
}

impl Specification<'_> {
    pub(super) fn is_literal(&self, name: &Name) -> bool {
        self.literals.iter().any(|literal| literal.key() == name.key())
    }

    pub(super) fn is_ellipsis(&self, form: &Syntax) -> bool {
        form.as_name().is_some_and(|name| {
            let is_marker = self.ellipsis.map_or_else(|| self.scopes.is(form, "..."), |own| own.key() == name.key());
            is_marker && !self.is_literal(name)
        })
    }
}

impl Macro {
    pub(super) fn new(used: Use<'_>, depth: usize, expander: &mut Expander) -> Expanded<Self> {
        let ellipsis = used.operands.first().and_then(Syntax::as_name);
        let [literals, forms @ ..] = &used.operands[usize::from(ellipsis.is_some())..] else {
            return Err(used.malformed(used.form));
        };
        let literals = used.list(literals)?.iter().map(|literal| used.name(literal)).collect::<Expanded<_>>()?;
        let specification = Specification { used, scopes: &expander.scopes, literals, ellipsis };
        let mut rules = Vec::new();
        for form in forms {
            let [pattern, template] = used.list(form)? else { return Err(used.malformed(form)) };
            if pattern.items_before_dot().is_empty() {
                return Err(used.error(pattern, "a pattern is a list that starts with the macro's keyword"));
            }
            let mut variables = Variables::default();
            let pattern = Pattern::new(&operands(pattern), &specification, &mut variables, &mut expander.budget)?;
            rules.push((pattern, Template::new(template, &specification, variables, &mut expander.budget)?));
        }
        Ok(Self { rules, depth })
    }

    /// What the first rule that matches makes of `form`.
    pub(super) fn transcribe(&self, form: &Syntax, expander: &mut Expander) -> Expanded<Syntax> {
        let (operands, Expander { scopes, budget, .. }) = (operands(form), expander);
        budget.spend(USE + form.items_before_dot().len() as u64, form)?;
        for (pattern, template) in &self.rules {
            let mut matcher = Matcher { scopes, depth: self.depth, matches: template.blank_matches(), budget };
            if matcher.matches(pattern, &operands)? {
                return template.fill(matcher.matches, form, self.depth, budget);
            }
        }
        let keyword =
            form.items_before_dot().first().and_then(Syntax::as_name).map_or("", |keyword| keyword.symbol.name());
        Err(SyntaxError::new(form.span(), format!("no rule of the macro `{keyword}` matches this use of it")))
    }
}

/// A list without its first item, as the keyword takes no part in matching.
fn operands(form: &Syntax) -> Syntax {
    let (items, tail) = form.as_pairs();
    Syntax::list(items[1..].to_vec(), tail.cloned(), form.span())
}
