//! Collects what a group of equations refers to: the grammar, the domains and the auxiliary functions.
//!
//! Building a term records each declaration that the term mentions. Showing that declaration may mention more, and so
//! on until nothing is new.

use super::{
    domains::{arrow, joined, named},
    equations::auxiliary_equation,
    grammar::{Grammar, attributes, is_syntax},
    names::METHOD,
    sums::proper_variants,
    symbols::Comment,
    terms::{Mentions, TermBuilder, applied, with_terms},
    types::KnownType,
};
use crate::{
    notation::{spelling, types::signature_parts},
    sources::{FoundItem, ItemContext, has_attribute, index::Namespace, modules::Module},
    tokens::{hidden_name, optional},
};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::VecDeque;
use syn::{Fields, Ident, Item, ItemFn};

/// Follows mentions, and makes a `Declaration` of each item that is mentioned.
pub struct Declarations<'a> {
    toolkit: &'a TokenStream,
    context: &'a ItemContext,
    /// The builder for each declaration is made from this builder, and shares what has been read of the crate.
    terms: TermBuilder,
    /// The module and the name of each item that is declared already.
    done: Vec<(Module, String)>,
    /// The type names that had no declaration in sight.
    parameters: Vec<String>,
    /// Each `Declaration`, with its module and its place in that module's file.
    list: Vec<(Module, usize, TokenStream)>,
}

impl<'a> Declarations<'a> {
    pub fn new(toolkit: &'a TokenStream, context: &'a ItemContext) -> Self {
        Self {
            toolkit,
            context,
            terms: TermBuilder::new(context.clone()),
            done: Vec::new(),
            parameters: Vec::new(),
            list: Vec::new(),
        }
    }

    /// Declares the syntactic categories in `phrases`, and all the rest in `meanings`.
    pub fn follow(&mut self, phrases: Mentions, mut meanings: Mentions) {
        let mut waiting = VecDeque::from(self.settle(phrases));
        while let Some(found) = waiting.pop_front() {
            if !is_syntax(&found) {
                meanings.found.push(found);
            } else if let Some(terms) = self.builder_if_new(&found) {
                self.category(&found, terms.clone());
                waiting.extend(self.settle(terms.mentions.take()));
            }
        }
        self.parameters = std::mem::take(&mut meanings.parameters);
        let mentioned = self.settle(meanings);
        self.declare(mentioned);
        // A type parameter such as `E` stands for the domain of that name, beside the others.
        let (context, modules): (_, Vec<_>) =
            (self.context, self.done.iter().map(|(module, _)| module.clone()).collect());
        let mut names = std::mem::take(&mut self.parameters);
        names.sort();
        names.dedup();
        for name in names {
            let beside = |module: &Module| {
                let found = context.at(module).find(std::slice::from_ref(&name), Namespace::Types);
                found.filter(|found| found.module.file() == module.file())
            };
            self.declare(modules.iter().filter_map(beside).filter(|found| !is_syntax(found)).collect());
        }
    }

    /// Declares the domains and functions that are `mentioned`, and all that those mention in turn.
    fn declare(&mut self, mentioned: Vec<FoundItem>) {
        let mut waiting = VecDeque::from(mentioned);
        while let Some(found) = waiting.pop_front() {
            let Some(terms) = self.builder_if_new(&found) else { continue };
            match &found.item {
                Item::Fn(function) => self.function(&found, function, &terms),
                _ => self.domain(&found, &terms),
            }
            let mut mentions = terms.mentions.take();
            self.parameters.append(&mut mentions.parameters);
            let mut next = self.settle(mentions);
            // A part of a domain that is declared in another file is implementation, and no part of the equations.
            next.retain(|inner| matches!(found.item, Item::Fn(_)) || inner.module.file() == found.module.file());
            waiting.extend(next);
        }
    }

    /// A builder for the terms of `found`, or `None` if that item is declared already.
    fn builder_if_new(&mut self, found: &FoundItem) -> Option<TermBuilder> {
        let key = (found.module.clone(), found.name.clone());
        (!self.done.contains(&key)).then(|| {
            self.done.push(key);
            self.terms.inside(found)
        })
    }

    /// Statements that give `draft` the declarations, file by file, in the order in which their author put them.
    pub fn declared_to(mut self, draft: &Ident) -> TokenStream {
        for (name, reason) in self.context.doubts() {
            self.push((self.context.module(), usize::MAX), &name, &reason, quote!(Doubt));
        }
        let mut list: Vec<_> = self.list.iter().collect();
        let first_in = |module: &Module| self.list.iter().position(|(other, ..)| other.file() == module.file());
        list.sort_by_key(|(module, position, _)| (first_in(module), *position));
        let (toolkit, name, list) =
            (self.toolkit, hidden_name("DECLARATIONS"), list.into_iter().map(|(.., declaration)| declaration));
        let list = with_terms(toolkit, quote!(&[#(#list),*]));
        quote! {
            static #name: &[#toolkit::definition::Declaration] = #list;
            #draft.declare(#name.iter().copied());
        }
    }

    /// Adds a declaration. `kind` is code for a variant of `definition::Kind`.
    pub fn push(&mut self, (module, position): (&Module, usize), name: &str, summary: &str, kind: TokenStream) {
        self.push_labelled((module, position), module.label(), name, summary, kind);
    }

    fn push_labelled(
        &mut self,
        (module, position): (&Module, usize),
        label: &str,
        name: &str,
        summary: &str,
        kind: TokenStream,
    ) {
        let toolkit = self.toolkit;
        let declaration = quote! {
            #toolkit::definition::Declaration { name: #name, file: #label, summary: #summary, kind: #toolkit::definition::Kind::#kind }
        };
        self.list.push((module.clone(), position, declaration));
    }

    fn category(&mut self, found: &FoundItem, terms: TermBuilder) {
        let grammar = Grammar::of(found, terms);
        let (variable, mut summary) = spelling::introduction(attributes(&found.item));
        summary = [summary]
            .into_iter()
            .filter(|text| !text.is_empty())
            .chain(grammar.precedence)
            .collect::<Vec<_>>()
            .join("; ");
        let (place, productions) = ((&found.module, found.position), grammar.alternatives);
        // An extension is shown under the name of the extended category, so the extension's Rust name goes into the
        // label.
        let label = if grammar.name == found.name {
            found.module.label().to_owned()
        } else {
            format!("{}::{}", found.module.label(), found.name)
        };
        self.push_labelled(
            place,
            &label,
            &grammar.name,
            &summary,
            quote!(Category { variable: #variable, productions: &[#(#productions),*] }),
        );
        for (template, equation) in grammar.derived {
            self.push(place, &format!("{} {template}", grammar.name), "", quote!(Derived(&#equation)));
        }
    }

    fn domain(&mut self, found: &FoundItem, terms: &TermBuilder) {
        let right = match &found.item {
            _ if let Some(stated) = stated_equation(found, terms) => Some(quote!(Constant(#stated))),
            Item::Type(alias) => Some(terms.domain(&alias.ty)),
            Item::Struct(record) => matches!(record.fields, Fields::Unnamed(_))
                .then(|| joined("×", record.fields.iter().map(|field| terms.domain(&field.ty)))),
            Item::Enum(_) => {
                let (constants, summands): (Vec<_>, Vec<_>) =
                    proper_variants(found).into_iter().partition(|variant| variant.fields.is_empty());
                let names = constants.iter().map(|variant| spelling::element(&variant.ident.to_string()));
                let set = (!constants.is_empty()).then(|| quote!(Set(&[#(Constant(#names)),*])));
                let summand = |variant: &&syn::Variant| {
                    let fields = variant.fields.iter().map(|field| terms.domain(&field.ty));
                    match terms.restates(found, variant) || terms.is_injected(found, variant) {
                        true => joined("×", fields),
                        false => applied(named(&variant.ident.to_string()), fields),
                    }
                };
                Some(joined("+", summands.iter().map(summand).chain(set)))
            }
            _ => None,
        };
        let (right, (_, summary)) = (optional(right), spelling::introduction(attributes(&found.item)));
        self.push((&found.module, found.position), &found.name, &summary, quote!(Domain(#right)));
    }

    fn function(&mut self, found: &FoundItem, function: &ItemFn, terms: &TermBuilder) {
        let (name, summary) = (spelling::function(&found.name), self.summary(function, terms));
        self.push((&found.module, found.position), &name, &summary, self.kind_of_function(function, terms));
    }

    pub fn method(&mut self, name: &str, function: &ItemFn, terms: &TermBuilder) {
        let (summary, kind) = (self.summary(function, terms), self.kind_of_function(function, terms));
        self.push_labelled((self.context.module(), usize::MAX), METHOD, name, &summary, kind);
    }

    fn summary(&mut self, function: &ItemFn, terms: &TermBuilder) -> String {
        let comment = Comment::of(function, &terms.context.function_signature(&function.sig, &[]));
        self.refuse(comment.refusal);
        comment.summary
    }

    /// Adds the reasons why symbols or forms in comments are not used.
    fn refuse(&mut self, reasons: impl IntoIterator<Item = String>) {
        for reason in reasons {
            self.push((self.context.module(), usize::MAX), &reason, "", quote!(Refusal));
        }
    }

    /// Declares the methods and the refusals among `mentions`, and returns the items, which are still to be declared.
    fn settle(&mut self, mentions: Mentions) -> Vec<FoundItem> {
        for (label, method) in &mentions.methods {
            let name = spelling::function(&method.function.sig.ident.to_string());
            self.push_labelled((&method.module, usize::MAX), label, &name, &method.comment().summary, quote!(Plain));
        }
        self.refuse(mentions.refusals);
        mentions.found
    }

    /// Declares `type Z = Sign;`, unless that would be shown as `Z = Z`.
    pub fn associated_domain(&mut self, domain: &syn::ImplItemType, terms: &TermBuilder) {
        let (name, right) = (domain.ident.to_string(), terms.domain(&domain.ty));
        if right.to_string() != quote!(Domain(#name)).to_string() {
            let (right, (_, summary)) = (optional(Some(right)), spelling::introduction(&domain.attrs));
            self.push((self.context.module(), usize::MAX), &name, &summary, quote!(Domain(#right)));
        }
    }

    fn kind_of_function(&self, function: &ItemFn, terms: &TermBuilder) -> TokenStream {
        let function = &terms.context.elaborated(function);
        match signature_parts(&function.sig) {
            Ok((parameters, result)) if has_attribute(&function.attrs, "notation") => {
                let domains = parameters.iter().rev().map(|parameter| terms.domain(&parameter.ty));
                let signature = domains.fold(terms.domain(result), |to, from| arrow(from, to));
                let terms = &TermBuilder { has_brackets: has_attribute(&function.attrs, "semantics"), ..terms.clone() };
                let equation = auxiliary_equation(self.toolkit, terms, function, &parameters, result);
                quote!(Auxiliary { signature: #signature, equation: &#equation })
            }
            _ => quote!(Plain),
        }
    }
}

/// The right side in a comment such as `Q = [0, 1], probabilities`, if the type cannot say what the domain is: the type
/// is a record, or just a number, or is made of another crate's types.
fn stated_equation(found: &FoundItem, terms: &TermBuilder) -> Option<String> {
    let stated = spelling::domain_equation(&found.name, attributes(&found.item))?;
    let parts: Vec<_> = match &found.item {
        Item::Type(alias) => vec![terms.resolve_type(&alias.ty)],
        Item::Struct(syn::ItemStruct { fields: Fields::Unnamed(fields), .. }) => {
            fields.unnamed.iter().map(|field| terms.resolve_type(&field.ty)).collect()
        }
        item => return matches!(item, Item::Struct(_)).then_some(stated),
    };
    (matches!(&parts[..], [only] if only.is_number()) || parts.iter().any(KnownType::has_foreign_part))
        .then_some(stated)
}
