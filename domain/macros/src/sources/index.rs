//! An index of what a source file declares, scope by scope.
//!
//! The index is cached and holds only text, since tokens do not outlive a call of a macro.

use super::{conditions, has_attribute};
use crate::notation::types::parts;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::{cell::RefCell, collections::HashMap, path::Path, rc::Rc};
use syn::{
    Attribute, ImplItem, Item, Stmt, UseTree, Visibility,
    visit::{self, Visit},
};

/// Rust keeps the names of types and modules apart from those of functions and constructors.
#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    Types,
    Values,
}

const TYPES: &[Namespace] = &[Namespace::Types];
const VALUES: &[Namespace] = &[Namespace::Values];
const BOTH: &[Namespace] = &[Namespace::Types, Namespace::Values];

/// The scopes of a file. Scope 0 is the file itself.
#[derive(Default)]
pub struct Index(pub Vec<Scope>);

/// A module, or a block that has items.
#[derive(Default)]
pub struct Scope {
    /// Whether the scope is a file that could not be read, so that its declarations are unknown.
    pub is_unread: bool,
    pub entries: Vec<Entry>,
    /// The numbers of the scopes of the blocks directly inside this scope.
    pub blocks: Vec<usize>,
    /// For each item that a macro may be called on: the item's [`fingerprint`], and the attribute's line if that is
    /// known.
    pub attributed: Vec<(String, Option<usize>)>,
    pub macro_calls: Vec<MacroCall>,
    /// The names of the methods that take `&mut self`.
    pub changing_methods: Vec<String>,
    /// The types whose `new` only puts its parameters together.
    pub tuple_makers: Vec<String>,
    pub methods: Vec<Method>,
}

/// A function in an `impl` or in a trait.
pub struct Method {
    pub name: String,
    /// The name of the `impl`'s type. A function in a trait has none.
    pub owner: Option<String>,
    /// The name of the trait that declares the function, or that the `impl` is of.
    pub of_trait: Option<String>,
    /// The function's attributes and signature, written as a function with an empty body.
    pub text: String,
}

impl Method {
    fn new(owner: Option<String>, of_trait: Option<String>, attributes: &[Attribute], head: &syn::Signature) -> Self {
        Self { name: head.ident.to_string(), owner, of_trait, text: quote!(#(#attributes)* #head {}).to_string() }
    }
}

/// A call of a macro that stands for items.
pub struct MacroCall {
    pub name: String,
    /// The names that the call appears to declare.
    pub declared: Vec<String>,
    /// Whether the macro's rules were read too, so that the call can declare no other names.
    pub is_known: bool,
}

/// A name that a scope declares or imports. The name of a glob import is `*`.
pub struct Entry {
    pub name: String,
    pub namespaces: &'static [Namespace],
    /// The path of the module within which the name is visible. The path is empty for a `pub` name.
    pub visible_in: Vec<String>,
    /// The text of the attributes that may switch the entry off or move its file: `cfg`, `cfg_attr` and `path`.
    attributes: String,
    /// The entry's place among the declarations of its file.
    pub position: usize,
    pub meaning: Meaning,
}

/// What the name of an [`Entry`] stands for.
#[derive(Clone)]
pub enum Meaning {
    /// A function or a type, with its text.
    Item(String),
    /// An item that no definition shows, such as a constant.
    Other,
    /// A module, with the number of its scope if the module is written inside this file.
    Module(Option<usize>),
    /// An import of a path. A leading `::` is the path's first step.
    Import(Vec<String>),
}

impl Entry {
    /// The entry's attributes, or `None` if a `cfg` switches the entry off.
    pub fn configured(&self) -> Option<Vec<Attribute>> {
        let mut attributes = self.written_attributes();
        conditions::configure_attributes(&mut attributes);
        attributes.iter().all(|attribute| conditions::condition(attribute).is_none()).then_some(attributes)
    }

    /// The entry's attributes, with no condition settled.
    pub fn written_attributes(&self) -> Vec<Attribute> {
        if self.attributes.is_empty() {
            return Vec::new();
        }
        syn::parse::Parser::parse_str(Attribute::parse_outer, &self.attributes).unwrap_or_default()
    }
}

thread_local! {
    /// The cache is keyed by a file's text, so that an editor's long-lived macro server never sees a stale index.
    static INDEXES: RefCell<HashMap<String, Rc<Index>>> = RefCell::default();
}

impl Index {
    /// The index of a file.
    pub fn of(file: &Path) -> Rc<Self> {
        INDEXES.with_borrow_mut(|indexes| {
            let index = indexes.entry(std::fs::read_to_string(file).unwrap_or_default()).or_insert_with_key(|text| {
                let mut indexer =
                    Indexer { index: Self(vec![Scope::default()]), scope: 0, position: 0, macros: HashMap::new() };
                match syn::parse_file(&with_line_numbers(text)) {
                    Ok(file) => indexer.visit_file(&file),
                    Err(_) => indexer.current().is_unread = true,
                }
                Rc::new(indexer.index)
            });
            Rc::clone(index)
        })
    }
}

/// Puts `#[line = N]` before each line that starts with an attribute of the notation, as parsed tokens have no places.
fn with_line_numbers(text: &str) -> String {
    let is_marked = |line: &str| {
        let attribute = line.trim_start().strip_prefix("#[").and_then(|rest| rest.split_once(']'));
        attribute.is_some_and(|(path, _)| matches!(path.rsplit("::").next(), Some("notation" | "semantics")))
    };
    let numbered = |(line, number): (&str, usize)| {
        if is_marked(line) { format!("#[line = {number}] {line}") } else { line.to_owned() }
    };
    text.split_inclusive('\n').zip(1..).map(numbered).collect()
}

fn line_number(attributes: &[Attribute]) -> Option<usize> {
    let mark = attributes.iter().find(|attribute| attribute.path().is_ident("line"))?;
    mark.meta.require_name_value().ok()?.value.to_token_stream().to_string().parse().ok()
}

/// Text that identifies an item, and is the same whether the item comes from the compiler or from its file.
pub fn fingerprint(item: &Item) -> String {
    match item {
        Item::Fn(function) => function_fingerprint(&function.sig, &function.block),
        Item::Impl(syn::ItemImpl { self_ty, items, .. }) => words(quote!(#self_ty #(#items)*)),
        _ => String::new(),
    }
}

fn function_fingerprint(signature: &syn::Signature, body: &syn::Block) -> String {
    words(quote!(#signature #body))
}

/// The tokens run together. Strings are left out, as a doc comment has several spellings, and so are line numbers.
fn words(tokens: TokenStream) -> String {
    let word = |token| match token {
        TokenTree::Group(group) if group.stream().to_string().starts_with("line =") => String::new(),
        TokenTree::Group(group) => words(group.stream()),
        other => Some(other.to_string()).filter(|text| !text.contains(['"', '#'])).unwrap_or_default(),
    };
    tokens.into_iter().map(word).collect()
}

/// The pass that builds an [`Index`].
struct Indexer {
    index: Index,
    scope: usize,
    position: usize,
    /// Each macro that the file has defined so far, with the names that its rules declare.
    macros: HashMap<String, Vec<String>>,
}

impl Indexer {
    fn current(&mut self) -> &mut Scope {
        &mut self.index.0[self.scope]
    }

    fn in_new_scope(&mut self, read: impl FnOnce(&mut Self)) -> usize {
        let outer = std::mem::replace(&mut self.scope, self.index.0.len());
        self.index.0.push(Scope::default());
        read(self);
        std::mem::replace(&mut self.scope, outer)
    }

    fn add(
        &mut self,
        name: &dyn ToString,
        (attributes, visibility): (&[Attribute], &Visibility),
        namespaces: &'static [Namespace],
        meaning: Meaning,
    ) {
        let visible_in = match visibility {
            Visibility::Public(_) => Vec::new(),
            Visibility::Restricted(within) => super::segments(&within.path),
            Visibility::Inherited => vec!["self".to_owned()],
        };
        let matters =
            |attribute: &&Attribute| ["cfg", "cfg_attr", "path"].iter().any(|name| attribute.path().is_ident(name));
        let attributes = attributes.iter().filter(matters).map(|attribute| attribute.meta.to_token_stream());
        let attributes = quote!(#(#[#attributes])*).to_string();
        self.position += 1;
        let entry =
            Entry { name: name.to_string(), namespaces, visible_in, attributes, position: self.position, meaning };
        self.current().entries.push(entry);
    }

    fn import(&mut self, import: &syn::ItemUse, tree: &UseTree, mut path: Vec<String>) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                return self.import(import, &step.tree, [path, vec![step.ident.to_string()]].concat());
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(import, tree, path.clone()));
            }
            UseTree::Glob(_) => return self.add(&"*", (&import.attrs, &import.vis), BOTH, Meaning::Import(path)),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        let namespaces = if name == "self" { TYPES } else { BOTH };
        path.extend((name != "self").then(|| name.to_string()));
        if let Some(name) = alias.or(path.last().cloned()) {
            self.add(&name, (&import.attrs, &import.vis), namespaces, Meaning::Import(path));
        }
    }

    /// Enters each function of a group with the mark `#[semantics]`. A semantic function is entered with no body.
    fn semantic_functions(&mut self, group: &syn::ItemImpl) {
        for item in &group.items {
            if let ImplItem::Fn(syn::ImplItemFn { attrs, vis, sig, block, .. }) = item
                && !has_attribute(attrs, "extend")
                && !has_attribute(attrs, "replace")
            {
                let (mut sig, mut body) = (sig.clone(), quote!({}));
                if has_attribute(attrs, "notation") {
                    sig.generics.params.extend(group.generics.params.clone());
                    body = quote!(#block);
                }
                let text = quote!(#(#attrs)* #[semantics] #sig #body).to_string();
                let attributes = [&group.attrs[..], attrs].concat();
                self.add(&sig.ident, (&attributes, vis), VALUES, Meaning::Item(text));
            }
        }
    }

    /// Notes the names that a macro's definition or call may declare.
    fn macro_item(&mut self, item: &syn::ItemMacro) {
        let mut declared = declared_in(item.mac.tokens.clone());
        if let Some(name) = &item.ident {
            self.macros.insert(name.to_string(), declared);
            return;
        }
        let name = super::segments(&item.mac.path).pop().unwrap_or_default();
        let arguments = item.mac.tokens.clone().into_iter().filter(|token| matches!(token, TokenTree::Ident(_)));
        declared.extend(arguments.map(|word| word.to_string()));
        declared.extend(self.macros.get(&name).cloned().unwrap_or_default());
        let is_known = self.macros.contains_key(&name) || name == "thread_local";
        self.current().macro_calls.push(MacroCall { name, declared, is_known });
    }

    fn method(&mut self, attributes: &[Attribute], signature: &syn::Signature, body: Option<&syn::Block>) {
        let scope = self.current();
        scope.attributed.extend(
            body.filter(|_| !attributes.is_empty())
                .map(|body| (function_fingerprint(signature, body), line_number(attributes))),
        );
        if signature.receiver().is_some_and(|receiver| receiver.reference.is_some() && receiver.mutability.is_some()) {
            scope.changing_methods.push(signature.ident.to_string());
        }
    }
}

/// The names that follow `fn`, `struct` and the like.
fn declared_in(tokens: TokenStream) -> Vec<String> {
    let (mut names, mut is_after_keyword) = (Vec::new(), false);
    for token in tokens {
        let text = token.to_string();
        let is_keyword = ["fn", "struct", "enum", "type", "const", "static", "mod"].contains(&&*text);
        match token {
            TokenTree::Group(group) => names.extend(declared_in(group.stream())),
            TokenTree::Ident(_) if is_after_keyword => names.push(text),
            _ => {}
        }
        is_after_keyword = is_keyword;
    }
    names
}

/// Whether a function only wraps its parameters, in their order, in tuples and constructors.
fn makes_tuple(function: &syn::ImplItemFn) -> bool {
    fn leaves(expression: &syn::Expr) -> Vec<String> {
        let is_wrapper = |function: &syn::Expr| {
            ["Self", "Shared :: new", "Box :: new"].contains(&&*function.to_token_stream().to_string())
        };
        match expression {
            syn::Expr::Call(call) if is_wrapper(&call.func) => call.args.iter().flat_map(leaves).collect(),
            syn::Expr::Tuple(tuple) => tuple.elems.iter().flat_map(leaves).collect(),
            syn::Expr::Struct(record) => record.fields.iter().flat_map(|field| leaves(&field.expr)).collect(),
            other => vec![other.to_token_stream().to_string()],
        }
    }
    let parameters = function.sig.inputs.iter().map(|input| match input {
        syn::FnArg::Typed(parameter) => parameter.pat.to_token_stream().to_string(),
        syn::FnArg::Receiver(_) => String::new(),
    });
    matches!(&function.block.stmts[..], [Stmt::Expr(only, None)] if parameters.eq(leaves(only)))
}

impl Visit<'_> for Indexer {
    fn visit_item(&mut self, item: &Item) {
        let text = || Meaning::Item(item.to_token_stream().to_string());
        match item {
            Item::Fn(item) => self.add(&item.sig.ident, (&item.attrs, &item.vis), VALUES, text()),
            Item::Enum(item) => self.add(&item.ident, (&item.attrs, &item.vis), TYPES, text()),
            Item::Type(item) => self.add(&item.ident, (&item.attrs, &item.vis), TYPES, text()),
            Item::Struct(item) => self.add(&item.ident, (&item.attrs, &item.vis), BOTH, text()),
            Item::Const(item) => self.add(&item.ident, (&item.attrs, &item.vis), VALUES, Meaning::Other),
            Item::Static(item) => self.add(&item.ident, (&item.attrs, &item.vis), VALUES, Meaning::Other),
            Item::Trait(item) => self.add(&item.ident, (&item.attrs, &item.vis), TYPES, Meaning::Other),
            Item::Union(item) => self.add(&item.ident, (&item.attrs, &item.vis), TYPES, Meaning::Other),
            Item::Use(item) => {
                self.import(item, &item.tree, item.leading_colon.iter().map(|_| "::".to_owned()).collect())
            }
            Item::Impl(group) if has_attribute(&group.attrs, "semantics") => self.semantic_functions(group),
            Item::Macro(item) => self.macro_item(item),
            Item::Mod(item) => {
                let read = |items: &[Item], indexer: &mut Self| items.iter().for_each(|item| indexer.visit_item(item));
                let scope = item.content.as_ref().map(|(_, items)| self.in_new_scope(|indexer| read(items, indexer)));
                return self.add(&item.ident, (&item.attrs, &item.vis), TYPES, Meaning::Module(scope));
            }
            _ => {}
        }
        if let Item::Fn(syn::ItemFn { attrs, .. }) | Item::Impl(syn::ItemImpl { attrs, .. }) = item
            && attrs.iter().any(|attribute| !attribute.path().is_ident("doc"))
        {
            self.current().attributed.push((fingerprint(item), line_number(attrs)));
        }
        visit::visit_item(self, item);
    }

    fn visit_item_impl(&mut self, group: &syn::ItemImpl) {
        for item in &group.items {
            let ImplItem::Fn(function) = item else { continue };
            self.method(&function.attrs, &function.sig, Some(&function.block));
            let owner = parts(&group.self_ty).unwrap_or_default().0;
            let of_trait = group.trait_.as_ref().and_then(|(_, path, _)| super::segments(path).pop());
            self.current().methods.push(Method::new(Some(owner), of_trait, &function.attrs, &function.sig));
            if function.sig.ident == "new" && makes_tuple(function) {
                self.current().tuple_makers.extend(parts(&group.self_ty).map(|(name, _)| name));
            }
        }
        visit::visit_item_impl(self, group);
    }

    fn visit_item_trait(&mut self, declared: &syn::ItemTrait) {
        for item in &declared.items {
            let syn::TraitItem::Fn(function) = item else { continue };
            let method = Method::new(None, Some(declared.ident.to_string()), &function.attrs, &function.sig);
            self.current().methods.push(method);
        }
        visit::visit_item_trait(self, declared);
    }

    fn visit_trait_item_fn(&mut self, function: &syn::TraitItemFn) {
        self.method(&function.attrs, &function.sig, function.default.as_ref());
        visit::visit_trait_item_fn(self, function);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        if block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_))) {
            let scope = self.in_new_scope(|indexer| visit::visit_block(indexer, block));
            self.current().blocks.push(scope);
        } else {
            visit::visit_block(self, block);
        }
    }
}
