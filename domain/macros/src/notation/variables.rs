//! Walking an expression with Rust's scoping rules, to find how it uses its variables.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    Arm, BinOp, Block, Expr, ExprClosure, FieldValue, Ident, Lit, Macro, Pat, PatIdent, Stmt, Token,
    ext::IdentExt,
    parse_quote,
    punctuated::Punctuated,
    visit::{self, Visit},
    visit_mut::{self, VisitMut},
};

/// How an expression is used by the one around it.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// It is consumed.
    Value,
    /// It is only looked at or assigned, as a receiver or an operand of `&` or `==` is.
    Place,
    /// It is an argument of a method, so a closure here is plain Rust.
    MethodArgument,
    /// It is the receiver of a method that consumes it, if that is the toolkit's method of this name.
    Receiver(&'static str),
    /// It may be consumed or changed, as the argument of an unknown macro may.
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

/// How an expression is used when it is matched against these patterns.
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
pub fn takes_values(method: &Ident) -> bool {
    method == "update"
}

/// The variables that the walked expression has itself bound, at some point in it.
#[derive(Default)]
pub struct Inner {
    /// Each with the number of closures and loops around its binding.
    bound: Vec<(Ident, usize)>,
    repetitions: usize,
}

impl Inner {
    pub fn binds(&self, name: &Ident) -> bool {
        self.names().any(|bound| bound == name)
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.bound.iter().map(|(name, _)| name)
    }

    /// Whether this point may be reached many times for one binding of `name`.
    pub fn repeats(&self, name: &Ident) -> bool {
        let binding = self.bound.iter().rfind(|(bound, _)| bound == name);
        self.repetitions > binding.map_or(0, |(_, repetitions)| *repetitions)
    }
}

/// Whether to go on into the parts of an expression.
#[derive(PartialEq)]
pub enum Descend {
    Yes,
    No,
}

/// Calls `visit` on `expression` and its parts, outermost first.
pub fn walk(expression: &mut Expr, usage: Usage, visit: impl FnMut(&mut Expr, Usage, &Inner) -> Descend) {
    Walker { inner: Inner::default(), visit }.expression(expression, usage);
}

/// The name, if the expression is a single identifier.
pub fn identifier(expression: &Expr) -> Option<&Ident> {
    match expression {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// Whether an identifier in a pattern is a variable rather than a constant.
pub fn is_variable(name: &Ident) -> bool {
    !name.unraw().to_string().starts_with(|first: char| first.is_ascii_uppercase())
}

/// The variables that a pattern binds.
pub fn bound_by(pattern: &Pat) -> Vec<Ident> {
    struct Binders(Vec<Ident>);
    impl Visit<'_> for Binders {
        fn visit_pat_ident(&mut self, pattern: &PatIdent) {
            if is_variable(&pattern.ident) && !self.0.contains(&pattern.ident) {
                self.0.push(pattern.ident.clone());
            }
            visit::visit_pat_ident(self, pattern);
        }
    }
    let mut binders = Binders(Vec::new());
    binders.visit_pat(pattern);
    binders.0
}

/// Every occurrence of an identifier that the expression does not bind itself.
pub fn free(expression: &Expr) -> Vec<Ident> {
    occurrences(expression, |name, inner| !inner.binds(name))
}

/// Every occurrence of an identifier for which `wanted` holds.
pub fn occurrences(expression: &Expr, wanted: impl Fn(&Ident, &Inner) -> bool) -> Vec<Ident> {
    let mut found = Vec::new();
    walk(&mut expression.clone(), Usage::Value, |part, _, inner| {
        found.extend(identifier(part).filter(|name| wanted(name, inner)).cloned());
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

struct Walker<F> {
    inner: Inner,
    visit: F,
}

impl<F: FnMut(&mut Expr, Usage, &Inner) -> Descend> Walker<F> {
    fn bind(&mut self, pattern: &Pat) {
        let repetitions = self.inner.repetitions;
        self.inner.bound.extend(bound_by(pattern).into_iter().map(|name| (name, repetitions)));
    }

    fn scoped(&mut self, repeated: bool, body: impl FnOnce(&mut Self)) {
        let (bound, repetitions) = (self.inner.bound.len(), self.inner.repetitions);
        self.inner.repetitions += usize::from(repeated);
        body(self);
        self.inner.bound.truncate(bound);
        self.inner.repetitions = repetitions;
    }

    fn expression(&mut self, expression: &mut Expr, usage: Usage) {
        if (self.visit)(expression, usage, &self.inner) == Descend::No {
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
            Expr::Match(cases) => {
                self.expression(&mut cases.expr, usage_under(cases.arms.iter().map(|arm| &arm.pat)));
                cases.arms.iter_mut().for_each(|arm| self.visit_arm_mut(arm));
            }
            Expr::Binary(binary) => {
                let (left, right) = operand_usage(binary.op);
                self.operands((&mut binary.left, left), (&mut binary.right, right));
            }
            Expr::MethodCall(call) => {
                self.expression(&mut call.receiver, as_consuming(&call.method).map_or(Usage::Place, Usage::Receiver));
                let usage = if takes_values(&call.method) { Usage::Value } else { Usage::MethodArgument };
                call.args.iter_mut().for_each(|argument| self.expression(argument, usage));
            }
            Expr::Closure(ExprClosure { inputs, body, .. }) => self.scoped(true, |walker| {
                inputs.iter().for_each(|input| walker.bind(input));
                walker.visit_expr_mut(body);
            }),
            // The variables of a `let` test last until the end of the `if` or `while` around it.
            Expr::Let(test) => {
                self.expression(&mut test.expr, usage_under([&*test.pat]));
                self.bind(&test.pat);
            }
            Expr::If(branch) => {
                self.scoped(false, |walker| {
                    walker.visit_expr_mut(&mut branch.cond);
                    walker.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
            }
            Expr::ForLoop(repeat) => {
                self.visit_expr_mut(&mut repeat.expr);
                self.scoped(true, |walker| {
                    walker.bind(&repeat.pat);
                    walker.visit_block_mut(&mut repeat.body);
                });
            }
            Expr::While(_) | Expr::Loop(_) => self.scoped(true, |walker| visit_mut::visit_expr_mut(walker, expression)),
            _ => visit_mut::visit_expr_mut(self, expression),
        }
    }

    /// The left side of `=`, which may take a tuple or an array apart.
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

    fn mention(&mut self, name: &Ident) {
        if let Ok(mut stand_in) = syn::parse2(name.to_token_stream()) {
            (self.visit)(&mut stand_in, Usage::Place, &self.inner);
        }
    }
}

fn operand_usage(operator: BinOp) -> (Usage, Usage) {
    use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
    match operator {
        Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => (Usage::Place, Usage::Place),
        _ if operator.to_token_stream().to_string().ends_with('=') => (Usage::Place, Usage::Value),
        _ => (Usage::Value, Usage::Value),
    }
}

impl<F: FnMut(&mut Expr, Usage, &Inner) -> Descend> VisitMut for Walker<F> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.expression(expression, Usage::Value);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(false, |walker| {
            for statement in &mut block.stmts {
                match statement {
                    Stmt::Local(local) => {
                        if let Some(init) = &mut local.init {
                            walker.expression(&mut init.expr, usage_under([&local.pat]));
                            init.diverge.iter_mut().for_each(|(_, other)| walker.visit_expr_mut(other));
                        }
                        walker.bind(&local.pat);
                    }
                    Stmt::Item(_) => {}
                    _ => walker.visit_stmt_mut(statement),
                }
            }
        });
    }

    fn visit_arm_mut(&mut self, arm: &mut Arm) {
        self.scoped(false, |walker| {
            walker.bind(&arm.pat);
            // A guard may not move anything, just as if it ran many times.
            walker.scoped(true, |walker| arm.guard.iter_mut().for_each(|(_, guard)| walker.visit_expr_mut(guard)));
            walker.visit_expr_mut(&mut arm.body);
        });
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
