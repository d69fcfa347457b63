//! Settles each `#[cfg]` inside an item, which the compiler has not yet looked at when an attribute is called.
//!
//! A macro cannot tell whether a condition holds. So at the first condition that matters, the macro gives back its item
//! twice, under the condition and under the negation, each copy marked with that answer. The compiler keeps one copy
//! and calls the macro again.

use crate::tokens::mentions;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::cell::RefCell;
use syn::{
    Attribute, Error, LitBool, LitStr, Meta, Token,
    parse::{ParseStream, Parser},
    parse_quote,
    punctuated::Punctuated,
    visit_mut::{self, VisitMut},
};

/// The attributes that change what the notation means or shows. A `cfg_attr` of any other is left to the compiler.
const READ: [&str; 11] =
    ["cfg", "path", "notation", "semantics", "derive", "syntax", "written", "doc", "name", "extend", "replace"];

/// What the current call of a macro knows of conditions.
#[derive(Default)]
struct Conditions {
    /// Each condition that an earlier call asked the compiler about, and whether the condition holds.
    answers: Vec<(String, bool)>,
    /// The first condition that was needed and has no answer.
    open: Option<String>,
}

thread_local! {
    static CONDITIONS: RefCell<Conditions> = RefCell::default();
}

/// Expands `item`, which has the attribute `name(arguments)`, once its conditions are settled.
pub fn settle(
    name: &TokenStream,
    arguments: TokenStream,
    item: &TokenStream,
    expand: impl FnOnce() -> syn::Result<TokenStream>,
) -> syn::Result<TokenStream> {
    CONDITIONS.set(Conditions { answers: answers.parse2(arguments.clone())?, open: None });
    let expansion = expand();
    let Some(text) = CONDITIONS.take().open else { return expansion };
    let condition: TokenStream = text.parse()?;
    Ok(quote! {
        #[cfg(#condition)]
        #[#name(#arguments #text = true,)]
        #item

        #[cfg(not(#condition))]
        #[#name(#arguments #text = false,)]
        #item
    })
}

/// Parses the `"condition" = true,` arguments that an earlier call left on the attribute.
fn answers(input: ParseStream<'_>) -> syn::Result<Vec<(String, bool)>> {
    let mut answers = Vec::new();
    while !input.is_empty() {
        let condition: LitStr = input.parse().map_err(|error| Error::new(error.span(), "this takes no arguments"))?;
        let (_, answer, _): (Token![=], LitBool, Token![,]) = (input.parse()?, input.parse()?, input.parse()?);
        answers.push((condition.value(), answer.value));
    }
    Ok(answers)
}

/// Whether a condition holds. If that is not known yet, this expansion will be thrown away.
pub fn holds(condition: &str) -> bool {
    CONDITIONS.with_borrow_mut(|Conditions { answers, open }| {
        let known = answers.iter().find(|(known, _)| known == condition).map(|(_, answer)| *answer);
        known.unwrap_or_else(|| {
            open.get_or_insert_with(|| condition.to_owned());
            false
        })
    })
}

/// The condition, if the attribute is `#[cfg(condition)]`.
pub fn condition(attribute: &Attribute) -> Option<String> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg"))?;
    Some(list.tokens.to_string().trim_end_matches([',', ' ']).to_owned())
}

/// Settles each `cfg_attr` that matters, and takes out each `cfg` that holds. So any `cfg` that remains is false.
pub fn configure_attributes(attributes: &mut Vec<Attribute>) {
    for attribute in std::mem::take(attributes) {
        if let Some((condition, inner)) = conditional(&attribute) {
            let mut inner: Vec<_> =
                inner.iter().filter(|_| holds(&condition)).map(|meta| parse_quote!(#[#meta])).collect();
            configure_attributes(&mut inner);
            attributes.extend(inner);
        } else if !condition(&attribute).is_some_and(|condition| holds(&condition)) {
            attributes.push(attribute);
        }
    }
}

/// The parts of `#[cfg_attr(condition, attribute, …)]`, if the notation reads any of the inner attributes.
fn conditional(attribute: &Attribute) -> Option<(String, Vec<Meta>)> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let mut tokens = list.tokens.clone().into_iter();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',');
    let condition: TokenStream = tokens.by_ref().take_while(|token| !is_comma(token)).collect();
    let rest: TokenStream = tokens.collect();
    let inner = Punctuated::<Meta, Token![,]>::parse_terminated.parse2(rest.clone()).ok()?;
    mentions(rest, &|name| READ.iter().any(|read| name == read))
        .then(|| (condition.to_string(), inner.into_iter().collect()))
}

/// Takes out each part of `item` whose condition does not hold.
pub fn configure(item: &mut syn::Item) {
    if mentions(item.to_token_stream(), &|name| name == "cfg" || name == "cfg_attr") {
        Configuration.visit_item_mut(item);
    }
}

/// The pass that takes out the parts whose conditions are false.
struct Configuration;

/// Whether a configured part is kept, which is so if no `cfg` remains on the part.
fn is_present(part: &impl ToTokens) -> bool {
    let leading = |input: ParseStream<'_>| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    leading.parse2(part.to_token_stream()).unwrap_or_default().iter().all(|attribute| condition(attribute).is_none())
}

fn retain_present<T: ToTokens>(list: &mut Punctuated<T, Token![,]>) {
    // Each element keeps its comma, as `(a,)` needs.
    *list = std::mem::take(list).into_pairs().filter(|pair| is_present(pair.value())).collect();
}

/// Methods that configure the parts of a node, and then drop the absent ones from its list.
macro_rules! lists {
    ($($method:ident: $node:ident.$list:ident by $retain:expr;)+) => {$(
        fn $method(&mut self, node: &mut syn::$node) {
            visit_mut::$method(self, node);
            $retain(&mut node.$list);
        }
    )+};
}

fn retain_in_sequence<T: ToTokens>(list: &mut Vec<T>) {
    list.retain(is_present);
}

impl VisitMut for Configuration {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        configure_attributes(attributes);
    }

    lists! {
        visit_block_mut: Block.stmts by retain_in_sequence;
        visit_expr_match_mut: ExprMatch.arms by retain_in_sequence;
        visit_item_impl_mut: ItemImpl.items by retain_in_sequence;
        visit_expr_array_mut: ExprArray.elems by retain_present;
        visit_expr_call_mut: ExprCall.args by retain_present;
        visit_expr_closure_mut: ExprClosure.inputs by retain_present;
        visit_expr_method_call_mut: ExprMethodCall.args by retain_present;
        visit_expr_struct_mut: ExprStruct.fields by retain_present;
        visit_expr_tuple_mut: ExprTuple.elems by retain_present;
        visit_fields_named_mut: FieldsNamed.named by retain_present;
        visit_fields_unnamed_mut: FieldsUnnamed.unnamed by retain_present;
        visit_item_enum_mut: ItemEnum.variants by retain_present;
        visit_pat_struct_mut: PatStruct.fields by retain_present;
        visit_signature_mut: Signature.inputs by retain_present;
    }
}
