//! Recognisers for the forms of the notation, such as `m.then(…)` and `F[p]`. They go by spelling alone.

use super::variables::identifier;
use syn::{Expr, ExprClosure, ExprIf, ExprMatch, Ident, Path, Stmt, parse_quote};

/// The function and the arguments, if the expression calls a function by its path.
pub fn as_call(expression: &Expr) -> Option<(&Path, Vec<&Expr>)> {
    let Expr::Call(call) = expression else { return None };
    let Expr::Path(syn::ExprPath { path, qself: None, .. }) = &*call.func else { return None };
    Some((path, call.args.iter().collect()))
}

/// The function and the phrase, if the expression is `F[p]` rather than an index into a variable.
pub fn as_brackets(expression: &Expr, is_variable: impl Fn(&Ident) -> bool) -> Option<(&Path, &Expr)> {
    let Expr::Index(index) = expression else { return None };
    let Expr::Path(function) = &*index.expr else { return None };
    (!function.path.get_ident().is_some_and(is_variable)).then_some((&function.path, &index.index))
}

/// The last argument of a call of anything spelled `fix` or `fix_by_table`. That argument is the functional.
pub fn as_fix(expression: &Expr) -> Option<&Expr> {
    let Expr::Call(call) = expression else { return None };
    let Expr::Path(function) = &*call.func else { return None };
    let name = &function.path.segments.last()?.ident;
    call.args.last().filter(|_| name == "fix" || name == "fix_by_table")
}

/// The parts of `first.then(|x| rest)` or `first.then(adapter(|x| rest))`.
pub fn as_then(expression: &Expr) -> Option<(&Expr, Option<&Expr>, &ExprClosure)> {
    let Expr::MethodCall(call) = expression else { return None };
    match call.args.first().filter(|_| call.method == "then" && call.args.len() == 1)? {
        Expr::Closure(rest) => Some((&call.receiver, None, rest)),
        Expr::Call(adapter) if let (Some(Expr::Closure(rest)), 1) = (adapter.args.first(), adapter.args.len()) => {
            Some((&call.receiver, Some(&adapter.func), rest))
        }
        _ => None,
    }
}

/// The expression inside any parentheses or braces that hold nothing else.
pub fn unwrapped(expression: &Expr) -> &Expr {
    match expression {
        Expr::Paren(inner) => unwrapped(&inner.expr),
        Expr::Group(inner) => unwrapped(&inner.expr),
        Expr::Block(block) if block.label.is_none() => match &block.block.stmts[..] {
            [Stmt::Expr(only, None)] => unwrapped(only),
            _ => expression,
        },
        _ => expression,
    }
}

/// Whether the expression is `wrong(…)` or `bottom(…)`, perhaps followed by `.about(…)`.
pub fn is_failure(expression: &Expr) -> bool {
    match unwrapped(expression) {
        Expr::MethodCall(call) => call.method == "about" && is_failure(&call.receiver),
        Expr::Call(call) => identifier(&call.func).is_some_and(|name| name == "wrong" || name == "bottom"),
        _ => false,
    }
}

/// Whether the expression is `….at(1)` or `….project()`, which can move a part out of a receiver at its last use.
pub fn is_selection(expression: &Expr) -> bool {
    let Expr::MethodCall(syn::ExprMethodCall { method, args, .. }) = expression else { return false };
    (method == "at" && matches!(args.first(), Some(Expr::Lit(_)))) || (method == "project" && args.is_empty())
}

/// Whether a closure gives another closure, and so is a pure `Function`.
pub fn is_curried(closure: &ExprClosure) -> bool {
    matches!(unwrapped(&closure.body), Expr::Closure(_))
}

/// Marks a closure as a `Function`, though its body is no closure. The mark is `const`, which no program can write
/// there.
pub fn mark_as_pure(closure: &mut ExprClosure) {
    closure.constness = Some(syn::Token![const](closure.or1_token.span));
}

/// Whether a closure is a `Function`.
pub fn is_pure(closure: &ExprClosure) -> bool {
    closure.constness.is_some() || is_curried(closure)
}

/// An `if let` as the equivalent `match`.
pub fn if_let_as_match(branch: &ExprIf) -> Option<ExprMatch> {
    let Expr::Let(syn::ExprLet { pat, expr, .. }) = &*branch.cond else { return None };
    let yes = &branch.then_branch;
    let no = branch.else_branch.as_ref().map_or_else(|| parse_quote!(()), |(_, no)| no.clone());
    Some(parse_quote!(match #expr { #pat => #yes, _ => #no }))
}

/// The pattern and the value, if the statement is `let pattern = value;` with no `else`.
pub fn as_plain_let(statement: &Stmt) -> Option<(&syn::Pat, &Expr)> {
    let Stmt::Local(syn::Local { pat, init: Some(value), .. }) = statement else { return None };
    value.diverge.is_none().then_some((pat, &value.expr))
}

/// The block expression that is made of `statements`.
pub fn block_expression(statements: &[Stmt]) -> Expr {
    parse_quote!({ #(#statements)* })
}
