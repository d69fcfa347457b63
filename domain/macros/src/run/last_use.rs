//! Decides which use of a variable may move the value. Every other use clones the value.
//!
//! An equation uses its variables freely, as mathematics does, but Rust moves a value at its first use.
//! Cloning always would be right and slow: most variables are used once, and a clone of each would
//! touch its count twice for nothing.
//!
//! So the lowering carries a list, `needed_later`, of the variables that the code after the expression at hand needs. A
//! use moves its variable if the variable is not in that list, occurs nowhere else in the expression, and is not in a
//! loop, a guard or a Rust closure that may run again. Within an expression no order of evaluation is assumed, and two
//! variables of the same name count as the same variable. Each of these simplifications only costs a clone.
//!
//! A mistake here cannot give a wrong result: a variable that is moved too soon does not compile.

use crate::notation::variables::{LocalVariables, free_names, occurrences};
use syn::{Expr, Ident};

/// The variables that one expression may move.
pub struct LastUses(Vec<Ident>);

impl LastUses {
    pub fn in_expression(expression: &Expr, needed_later: &[Ident]) -> Self {
        let uses = occurrences(expression, |_, _| true);
        let is_only_use = |name: &&Ident| uses.iter().filter(|other| other == name).count() == 1;
        Self(uses.iter().filter(is_only_use).filter(|name| !needed_later.contains(name)).cloned().collect())
    }

    /// Whether a use of `name` is the last use, at the point of the expression where `locals` are in scope.
    pub fn is_last(&self, name: &Ident, locals: &LocalVariables) -> bool {
        self.0.contains(name) && !locals.repeats(name)
    }
}

/// `needed_later` and the free names of `expressions`: all that is needed after code that comes before `expressions`.
pub fn with_names_used_in<'a>(needed_later: &[Ident], expressions: impl IntoIterator<Item = &'a Expr>) -> Vec<Ident> {
    needed_later.iter().cloned().chain(expressions.into_iter().flat_map(free_names)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::variables::{Descend, Usage, identifier, walk};

    fn parsed<T: syn::parse::Parse>(text: &str) -> T {
        syn::parse_str(text).unwrap()
    }

    /// The variables of one letter that `code` moves.
    fn moved(code: &str, needed_later: &[&str]) -> String {
        let (mut expression, needed_later): (Expr, Vec<Ident>) =
            (parsed(code), needed_later.iter().map(|name| parsed(name)).collect());
        let (last_uses, mut names) = (LastUses::in_expression(&expression, &needed_later), Vec::new());
        walk(&mut expression, Usage::Value, |part, _, locals| {
            names.extend(identifier(part).filter(|name| last_uses.is_last(name, locals)).map(Ident::to_string));
            Descend::Yes
        });
        names.into_iter().filter(|name| name.len() == 1).collect()
    }

    #[test]
    fn the_only_use_moves_unless_the_variable_is_needed_later() {
        assert_eq!(moved("pair(a, b)", &[]), "ab");
        assert_eq!(moved("pair(a, b)", &["a"]), "b");
        assert_eq!(moved("triple(a, b, a)", &[]), "b");
    }

    #[test]
    fn a_use_that_may_run_again_never_moves() {
        assert_eq!(moved("for i in a { keep(b, i) }", &[]), "ai");
        assert_eq!(moved("while test(a) { let c = make(); keep(c) }", &[]), "c");
        assert_eq!(moved("a.map(|x| pair(x, b))", &[]), "ax");
        assert_eq!(moved("match a { _ if test(b) => c, _ => d }", &[]), "acd");
    }

    #[test]
    fn a_mention_in_a_macro_or_in_a_format_string_is_a_use() {
        assert_eq!(moved(r#"pair(a, format!("{a}"))"#, &[]), "");
        assert_eq!(moved("pair(a, matches!(a, None))", &[]), "");
    }

    #[test]
    fn what_an_expression_binds_itself_is_not_needed_before_it() {
        let needed_later = with_names_used_in(&[parsed("a")], [&parsed("{ let x = b; |y| triple(x, y, c) }")]);
        assert_eq!(needed_later.iter().map(Ident::to_string).collect::<Vec<_>>(), ["a", "b", "triple", "c"]);
    }
}
