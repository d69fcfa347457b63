//! Marks each branch inside an equation, so that a search can tell which branches a run took.

use crate::tokens::{hidden_name, text, toolkit};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::cell::RefCell;
use syn::{Expr, Pat, parse_quote};

const LONGEST_LABEL: usize = 40;

/// The labels of the branches of an equation, in the order of their numbers.
#[derive(Default)]
pub struct Branches(RefCell<Vec<String>>);

/// What a choice is between. A computation knows whether the run is watched, so its marks cost other runs nothing.
#[derive(Clone, Copy)]
pub enum ChoiceOf {
    Values,
    Computations,
}

/// Code as a short label, without the spaces that the compiler puts between all tokens.
fn tidy(code: &impl ToTokens) -> String {
    let spaced = [(" (", "("), (" [", "["), (" . ", "."), (" :: ", "::"), ("::< ", "::<"), (" >(", ">("), (" ,", ",")];
    let whole = spaced.iter().fold(text(code).replace('\n', " "), |text, (loose, tight)| text.replace(loose, tight));
    // Brackets that were staged have left a variable in their place.
    let mut pieces = whole.split("__denotation");
    let start = pieces.next().unwrap_or_default().to_owned();
    let whole = pieces.fold(start, |text, piece| {
        let part = piece.split_once('_').map_or(piece, |(_, part)| part);
        let part = part.trim_start_matches(super::brackets::RAW);
        let end = part.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(part.len());
        format!("{text}⟦{}⟧{}", &part[..end], &part[end..])
    });
    if whole.chars().count() > LONGEST_LABEL {
        whole.chars().take(LONGEST_LABEL).chain(['…']).collect()
    } else {
        whole
    }
}

impl Branches {
    /// Numbers a new branch, and returns the statement that logs the branch as taken.
    fn mark(&self, label: String, between: ChoiceOf) -> TokenStream {
        // The equations inside the toolkit are no part of any language.
        if std::env::var("CARGO_CRATE_NAME").is_ok_and(|name| name == "denota_domain" || name == "denota_workbench") {
            return TokenStream::new();
        }
        let (toolkit, labels) = (toolkit(), &mut *self.0.borrow_mut());
        let position = labels.len() as u16;
        labels.push(label);
        let here = hidden_name("here");
        match between {
            ChoiceOf::Values => quote!(#toolkit::expansion::log_branch(&EQUATION, #position);),
            ChoiceOf::Computations => quote!(#here.log_branch(&EQUATION, #position);),
        }
    }

    /// The statements that begin the two branches of a test.
    pub fn of_test(&self, test: &Expr, between: ChoiceOf) -> [TokenStream; 2] {
        ["true", "false"].map(|truth| self.mark(format!("`{}` is {truth}", tidy(test)), between))
    }

    /// The statement that begins an arm of a `match`.
    pub fn of_case(&self, pattern: &Pat, between: ChoiceOf) -> TokenStream {
        self.mark(format!("the case `{}`", tidy(pattern)), between)
    }

    /// Marks the branches of an `if` or a `match` that gives a value.
    pub fn mark_value(&self, expression: &mut Expr) {
        match expression {
            Expr::If(syn::ExprIf { cond, then_branch, else_branch: Some((_, other)), .. }) => {
                let [yes, no] = self.of_test(cond, ChoiceOf::Values);
                let statements = &then_branch.stmts;
                (*then_branch, **other) = (parse_quote!({ #yes #(#statements)* }), parse_quote!({ #no #other }));
            }
            Expr::Match(cases) if cases.arms.len() > 1 => {
                for arm in &mut cases.arms {
                    let (mark, body) = (self.of_case(&arm.pat, ChoiceOf::Values), &arm.body);
                    *arm.body = parse_quote!({ #mark #body });
                }
            }
            _ => {}
        }
    }

    /// The call `.with_branches(…)`, which gives the labels to an `Equation`.
    pub fn listed(&self) -> TokenStream {
        let labels = self.0.borrow();
        quote!(.with_branches(&[#(#labels),*]))
    }
}
