//! Finds how an expression uses its variables: which are free, and whether each use consumes or only borrows.
//!
//! [`walk`] is the traversal that most passes are built on. The rules of scope come from [`Scoping`].

use super::scoping::{Bindings, Scoping};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    BinOp, Block, Expr, FieldValue, Ident, Lit, Macro, Pat, PatIdent, Token, parse_quote,
    punctuated::Punctuated,
    visit::{self, Visit},
    visit_mut::VisitMut,
};

/// How an expression is used by the enclosing expression.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// The value is consumed.
    Value,
    /// The value is only looked at or assigned, as a receiver or an operand of `&` or `==` is.
    Place,
    /// The expression is an argument of a method, so a closure here is plain Rust.
    MethodArgument,
    /// The value is the receiver of the named method, and is consumed if that method is the toolkit's.
    Receiver(&'static str),
    /// The value may be consumed or changed, as the argument of an unknown macro may.
    Unknown,
}

/// The toolkit's methods that take `self` by value. A macro cannot look up a method's signature.
const CONSUMING_METHODS: [&str; 10] =
    ["sharp", "map", "combine", "equals", "flatten", "proper", "component", "case", "left", "right"];

/// The name of `method`, if the toolkit's method of that name consumes its receiver.
pub fn as_consuming(method: &Ident) -> Option<&'static str> {
    CONSUMING_METHODS.into_iter().find(|name| method == name)
}

/// The standard macros that borrow their arguments.
const BORROWING_MACROS: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne eprint eprintln \
    format format_args panic print println todo unimplemented unreachable write writeln";

fn macro_usage(invocation: &Macro) -> Usage {
    match invocation.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default().as_str() {
        "seq" | "vec" | "dbg" => Usage::Value,
        name if BORROWING_MACROS.split_whitespace().any(|known| known == name) => Usage::Place,
        _ => Usage::Unknown,
    }
}

/// How an expression is used when matched against `patterns`. A `ref` in a pattern borrows the expression.
pub fn usage_under<'a>(patterns: impl IntoIterator<Item = &'a Pat>) -> Usage {
    struct Borrows(Usage);
    impl Visit<'_> for Borrows {
        fn visit_pat_ident(&mut self, pattern: &PatIdent) {
            match (pattern.by_ref, pattern.mutability) {
                (Some(_), Some(_)) => self.0 = Usage::Place,
                (Some(_), None) if self.0 == Usage::Value => self.0 = Usage::Unknown,
                _ => {}
            }
            visit::visit_pat_ident(self, pattern);
        }
    }
    let mut borrows = Borrows(Usage::Value);
    patterns.into_iter().for_each(|pattern| borrows.visit_pat(pattern));
    borrows.0
}

/// Whether a closure that is passed to this method is an element of a domain, and not plain Rust.
pub fn takes_notation_closures(method: &Ident) -> bool {
    method == "update"
}

/// The variables that a walked expression has itself bound, around the point that the walk has reached.
#[derive(Default)]
pub struct LocalVariables {
    /// Each variable, with the number of closures, loops and guards around its binding.
    bound: Bindings<usize>,
    /// The number of closures, loops and guards around this point.
    repetitions: usize,
}

impl LocalVariables {
    pub fn binds(&self, name: &Ident) -> bool {
        self.bound.get(name).is_some()
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.bound.iter().map(|(name, _)| name)
    }

    /// Whether this point may be reached many times for a single binding of `name`.
    pub fn repeats(&self, name: &Ident) -> bool {
        self.repetitions > self.bound.get(name).copied().unwrap_or(0)
    }
}

/// Whether to go on into the parts of an expression.
#[derive(PartialEq)]
pub enum Descend {
    Yes,
    No,
}

/// Calls `visit` on `expression` and its parts, outermost first.
pub fn walk(expression: &mut Expr, usage: Usage, visit: impl FnMut(&mut Expr, Usage, &LocalVariables) -> Descend) {
    Walker { locals: LocalVariables::default(), visit }.expression(expression, usage);
}

/// The name, if the expression is a single identifier.
pub fn identifier(expression: &Expr) -> Option<&Ident> {
    match expression {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// Every occurrence of an identifier that the expression does not bind itself.
pub fn free_names(expression: &Expr) -> Vec<Ident> {
    occurrences(expression, |name, locals| !locals.binds(name))
}

/// Every occurrence, in `expression`, of an identifier for which `wanted` holds.
pub fn occurrences(expression: &Expr, wanted: impl Fn(&Ident, &LocalVariables) -> bool) -> Vec<Ident> {
    let mut found = Vec::new();
    walk(&mut expression.clone(), Usage::Value, |part, _, locals| {
        found.extend(identifier(part).filter(|name| wanted(name, locals)).cloned());
        Descend::Yes
    });
    found
}

/// The first `return` or `?` that would leave the function around the expression.
pub fn early_exit(expression: &Expr) -> Option<Expr> {
    let mut found = None;
    walk(&mut expression.clone(), Usage::Value, |part, _, _| {
        if matches!(part, Expr::Return(_) | Expr::Try(_)) {
            found.get_or_insert_with(|| part.clone());
        }
        if matches!(part, Expr::Closure(_)) { Descend::No } else { Descend::Yes }
    });
    found
}

/// The arguments of a macro, if they are a list of expressions.
pub fn macro_arguments(invocation: &Macro) -> Option<Punctuated<Expr, Token![,]>> {
    let takes_tokens =
        invocation.path.segments.last().is_some_and(|last| last.ident == "matches" || last.ident == "stringify");
    invocation.parse_body_with(Punctuated::parse_terminated).ok().filter(|_| !takes_tokens)
}

/// The state of a [`walk`].
struct Walker<F> {
    locals: LocalVariables,
    visit: F,
}

impl<F: FnMut(&mut Expr, Usage, &LocalVariables) -> Descend> Walker<F> {
    fn expression(&mut self, expression: &mut Expr, usage: Usage) {
        if (self.visit)(expression, usage, &self.locals) == Descend::No {
            return;
        }
        match expression {
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.expression(expr, usage)
            }
            Expr::Reference(syn::ExprReference { expr, .. }) | Expr::RawAddr(syn::ExprRawAddr { expr, .. }) => {
                self.expression(expr, Usage::Place)
            }
            Expr::Field(field) => self.expression(&mut field.base, Usage::Place),
            Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => {
                self.expression(&mut unary.expr, Usage::Place)
            }
            Expr::Index(index) => self.operands((&mut index.expr, Usage::Place), (&mut index.index, Usage::Value)),
            Expr::Assign(assign) => {
                self.assignee(&mut assign.left);
                self.visit_expr_mut(&mut assign.right);
            }
            Expr::Binary(binary) => {
                let (left, right) = operand_usage(binary.op);
                self.operands((&mut binary.left, left), (&mut binary.right, right));
            }
            Expr::MethodCall(call) => {
                self.expression(&mut call.receiver, as_consuming(&call.method).map_or(Usage::Place, Usage::Receiver));
                let usage = if takes_notation_closures(&call.method) { Usage::Value } else { Usage::MethodArgument };
                call.args.iter_mut().for_each(|argument| self.expression(argument, usage));
            }
            _ => self.walk_parts(expression, &()),
        }
    }

    /// Walks the left side of `=`, which may take a tuple or an array apart.
    fn assignee(&mut self, left: &mut Expr) {
        match left {
            Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
                elems.iter_mut().for_each(|part| self.assignee(part));
            }
            _ => self.expression(left, Usage::Place),
        }
    }

    fn operands(&mut self, left: (&mut Expr, Usage), right: (&mut Expr, Usage)) {
        self.expression(left.0, left.1);
        self.expression(right.0, right.1);
    }

    /// Reports the names in tokens that cannot be rewritten, and in format strings.
    fn mentions(&mut self, tokens: TokenStream, identifiers_too: bool) {
        for token in tokens {
            match token {
                TokenTree::Group(group) if identifiers_too => self.mentions(group.stream(), true),
                TokenTree::Ident(name) if identifiers_too => self.mention(&name),
                TokenTree::Literal(literal) => {
                    let Lit::Str(text) = Lit::new(literal) else { continue };
                    for field in text.value().replace("{{", "").split('{').skip(1) {
                        let word = field.split(['}', ':']).next().unwrap_or_default();
                        // A format string names the variable `r#type` as `{type}`.
                        let name = syn::parse_str::<Ident>(word).or_else(|_| syn::parse_str(&format!("r#{word}")));
                        if let Ok(mut name) = name {
                            name.set_span(text.span());
                            self.mention(&name);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Shows `visit` a use of `name` that cannot be rewritten, by way of a throwaway expression.
    fn mention(&mut self, name: &Ident) {
        if let Ok(mut stand_in) = syn::parse2(name.to_token_stream()) {
            (self.visit)(&mut stand_in, Usage::Place, &self.locals);
        }
    }
}

/// How an operator uses its left and its right operand.
fn operand_usage(operator: BinOp) -> (Usage, Usage) {
    use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
    match operator {
        Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => (Usage::Place, Usage::Place),
        _ if operator.to_token_stream().to_string().ends_with('=') => (Usage::Place, Usage::Value),
        _ => (Usage::Value, Usage::Value),
    }
}

impl<F: FnMut(&mut Expr, Usage, &LocalVariables) -> Descend> Scoping for Walker<F> {
    type Note = usize;
    type Type = ();

    fn variables(&mut self) -> &mut Bindings<usize> {
        &mut self.locals.bound
    }

    fn bind(&mut self, pattern: &Pat, _: Option<&()>) {
        self.locals.bound.bind_pattern(pattern, |_| self.locals.repetitions);
    }

    fn visit_expecting(&mut self, expression: &mut Expr, _: &()) {
        self.expression(expression, Usage::Value);
    }

    fn visit_subject(&mut self, subject: &mut Expr, patterns: &[&Pat], _: &()) {
        self.expression(subject, usage_under(patterns.iter().copied()));
    }

    fn repeatedly<R>(&mut self, visit: impl FnOnce(&mut Self) -> R) -> R {
        self.locals.repetitions += 1;
        let result = visit(self);
        self.locals.repetitions -= 1;
        result
    }
}

impl<F: FnMut(&mut Expr, Usage, &LocalVariables) -> Descend> VisitMut for Walker<F> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.expression(expression, Usage::Value);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.walk_statements(block);
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        if identifier(&field.expr).is_none() {
            field.colon_token = Some(parse_quote!(:));
        }
    }

    fn visit_macro_mut(&mut self, invocation: &mut Macro) {
        let arguments = macro_arguments(invocation);
        self.mentions(invocation.tokens.clone(), arguments.is_none());
        if let Some(mut arguments) = arguments {
            let usage = macro_usage(invocation);
            arguments.iter_mut().for_each(|argument| self.expression(argument, usage));
            invocation.tokens = arguments.into_token_stream();
        }
    }

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_path_mut(&mut self, _: &mut syn::Path) {}
}
