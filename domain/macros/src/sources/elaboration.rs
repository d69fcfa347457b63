//! Fills in what an equation leaves to its types, where the source says what those are.
//!
//! A λ that should be a `Function` is marked as pure, and a numeral that should be an `Int` becomes one. A
//! computation that should be a value gets its `||`, and a `Comp` that is projected from a sum gets its `()`. None
//! would compile otherwise. A λ's parameter is given the type that it has anyway. So where the types are not known
//! nothing is changed, and no meaning ever is.

use super::{
    Home,
    kinds::{Kind, unknown},
    segments,
};
use crate::{
    notation::{
        scoping::{Bindings, Scoping},
        shapes::{as_brackets, as_call, is_curried, mark_as_pure},
        types::{is_written, signature_parts},
        variables::identifier,
    },
    tokens::{text, toolkit},
};
use syn::{
    BinOp, Error, Expr, ExprCall, ExprClosure, ExprMethodCall, GenericArgument, Generics, Ident, Lit, Pat, PatType,
    Type, parse_quote, parse_quote_spanned,
    spanned::Spanned,
    visit_mut::{self, VisitMut},
};

const PURE_TABLE: &str = "`fix_by_table` iterates on the machine, so it gives a `Fun`, and this should be a `Function`: \
    declare `Fun<A, D>` in place of `Function<A, D>`, and give each result as `send(…)`";

pub struct Elaboration {
    home: Home,
    generics: Vec<(String, Kind)>,
    variables: Bindings<Kind>,
}

fn is_numeral(expression: &Expr) -> bool {
    match expression {
        Expr::Lit(literal) => matches!(&literal.lit, Lit::Int(number) if number.suffix().is_empty()),
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) => {
            is_numeral(expr)
        }
        _ => false,
    }
}

/// What is known of `product ↓ position`.
fn component(product: &Kind, position: &GenericArgument) -> Kind {
    match (product, text(position).parse::<usize>()) {
        (Kind::Passing(lifted), _) => component(lifted, position).passing(),
        (Kind::Tuple(parts), Ok(position @ 1..)) => parts.get(position - 1).cloned().unwrap_or_default(),
        _ => Kind::Unknown,
    }
}

impl Elaboration {
    pub fn new<'a>(home: &Home, generics: impl IntoIterator<Item = &'a Generics>, parameters: &[&PatType]) -> Self {
        let generics = generics.into_iter().flat_map(unknown).collect();
        let mut this = Self { home: home.across_crates(), generics, variables: Bindings::default() };
        parameters.iter().for_each(|parameter| this.bind_typed(&parameter.pat, &this.kind(&parameter.ty)));
        this
    }

    pub fn kind(&self, written: &Type) -> Kind {
        self.home.kind(written, &self.generics)
    }

    /// Under a result that is spelled `Comp`, the body is the computation itself.
    fn result(&self, written: &Type) -> Kind {
        if is_written(written, "Comp") { self.kind(written).passed().passing() } else { self.kind(written) }
    }

    /// The right side of an equation, under the variables of any `pattern`.
    pub fn right_side(&mut self, pattern: Option<&Pat>, body: &mut Expr, domain: &Type) {
        self.in_scope(|this| {
            pattern.into_iter().for_each(|pattern| this.bind_typed(pattern, &Kind::Unknown));
            this.expression(body, &this.result(domain));
        });
    }

    fn variable(&self, name: &Ident) -> Option<Kind> {
        self.variables.get(name).cloned()
    }

    fn bind_typed(&mut self, pattern: &Pat, kind: &Kind) {
        let (parts, kinds): (Vec<_>, _) = match pattern {
            Pat::Type(typed) => return self.bind_typed(&typed.pat, &self.kind(&typed.ty)),
            Pat::Ident(name) if name.subpat.is_none() && name.by_ref.is_none() => {
                return self.variables.bind(name.ident.clone(), kind.clone());
            }
            Pat::Tuple(tuple) if tuple.elems.len() != 1 => {
                (tuple.elems.iter().collect(), kind.spread(tuple.elems.len()))
            }
            Pat::TupleStruct(form) => {
                (form.elems.iter().collect(), self.home.signature(&form.path).unwrap_or_default().0)
            }
            _ => Default::default(),
        };
        self.bind(pattern, None);
        if parts.len() == kinds.len() && !parts.iter().any(|part| matches!(part, Pat::Rest(_))) {
            parts.into_iter().zip(&kinds).for_each(|(part, kind)| self.bind_typed(part, kind));
        }
    }

    /// Gives what is known of its type.
    fn expression(&mut self, expression: &mut Expr, expected: &Kind) -> Kind {
        let mut found = self.parts(expression, expected);
        // `(d | S) ↓ 1` would pass on the `Comp` that it holds. Where no `Comp` is wanted, it runs that instead.
        let is_projection =
            matches!(expression, Expr::MethodCall(call) if call.method == "project" || call.method == "component");
        if is_projection
            && matches!(found, Kind::Passing(_))
            && found.passed().is_comp()
            && !expected.passed().may_be_comp()
        {
            *expression = parse_quote_spanned!(expression.span()=> (#expression)());
            found = found.passed().passed().passing();
        }
        // A computation that stands where a `Comp` is wanted as a value is put off until that is run.
        if expected.is_comp() && matches!(found, Kind::Passing(_)) {
            *expression = parse_quote_spanned!(expression.span()=> || #expression);
            return expected.clone();
        }
        found
    }

    fn parts(&mut self, expression: &mut Expr, expected: &Kind) -> Kind {
        if *expected == Kind::Int && is_numeral(expression) {
            let toolkit = toolkit();
            *expression = parse_quote_spanned!(expression.span()=> #toolkit::Int::from(#expression));
            return Kind::Int;
        }
        if let Some((function, _)) = as_brackets(expression, |name| self.variable(name).is_some()) {
            return self.home.signature(function).unwrap_or_default().1;
        }
        let is_variable = |name: &Ident| self.variable(name).is_some();
        if matches!(expected, Kind::Pure(_))
            && self.home.toolkit_call(expression, 1, is_variable).is_some_and(|name| name == "fix_by_table")
        {
            *expression = Expr::Verbatim(Error::new_spanned(&expression, PURE_TABLE).into_compile_error());
            return expected.clone();
        }
        let is_cond = self.home.as_cond(expression, is_variable).is_some();
        let is_declared = |(function, _)| self.home.signature(function).is_some();
        let is_fix = self.home.as_fix(expression).is_some() && !as_call(expression).is_some_and(is_declared);
        match expression {
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.expression(expr, expected)
            }
            Expr::Path(_) => identifier(expression).and_then(|name| self.variable(name)).unwrap_or_default(),
            Expr::Closure(closure) => {
                if matches!(expected, Kind::Pure(_)) && !is_curried(closure) {
                    mark_as_pure(closure);
                }
                self.annotate(closure, expected);
                self.closure(closure, expected.sides());
                expected.clone()
            }
            Expr::Call(call) if is_cond => self
                .arguments(call.args.iter_mut(), &[Kind::Unknown, expected.clone(), expected.clone()])
                .pop()
                .unwrap_or_default(),
            Expr::Call(call) if is_fix => {
                match call.args.last_mut() {
                    Some(Expr::Closure(functional)) => {
                        drop(self.closure(functional, [expected.clone(), expected.clone()]))
                    }
                    _ => visit_mut::visit_expr_call_mut(self, call),
                }
                expected.clone()
            }
            Expr::Call(call) => self.call(call, expected),
            Expr::MethodCall(call) => self.method(call, expected),
            Expr::Index(index) => {
                self.visit_expr_mut(&mut index.index);
                if let Kind::Map(value) = self.expression(&mut index.expr, &Kind::Unknown) {
                    Kind::clone(&value)
                } else {
                    Kind::Unknown
                }
            }
            Expr::Binary(binary) => self.binary(binary),
            Expr::Tuple(tuple) if tuple.elems.len() != 1 => {
                let kinds = expected.spread(tuple.elems.len());
                Kind::Tuple(self.arguments(tuple.elems.iter_mut(), &kinds))
            }
            _ => self.walk_parts(expression, expected),
        }
    }

    /// Rust would learn the types of the parameters too late to look up their methods.
    fn annotate(&self, closure: &mut ExprClosure, expected: &Kind) {
        let [argument, _] = expected.sides();
        let kinds = argument.spread(closure.inputs.len());
        for (input, kind) in closure.inputs.iter_mut().zip(kinds) {
            let is_hidden = |written: &Type| self.generics.iter().any(|(name, _)| *name == text(written));
            if let (Pat::Ident(_), Some(written)) =
                (&*input, self.home.spelling(&kind).filter(|written| !is_hidden(written)))
            {
                *input = Pat::Type(parse_quote!(#input: #written));
            }
        }
    }

    fn closure(&mut self, closure: &mut ExprClosure, [argument, result]: [Kind; 2]) -> Kind {
        let parameters = argument.spread(closure.inputs.len());
        self.walk_closure(closure, &parameters, &result)
    }

    fn arguments<'a>(&mut self, arguments: impl Iterator<Item = &'a mut Expr>, kinds: &[Kind]) -> Vec<Kind> {
        let kinds = kinds.iter().chain(std::iter::repeat(&Kind::Unknown));
        arguments.zip(kinds).map(|(argument, kind)| self.expression(argument, kind)).collect()
    }

    fn binary(&mut self, syn::ExprBinary { left, op, right, .. }: &mut syn::ExprBinary) -> Kind {
        let kinds = [&mut *left, &mut *right].map(|operand| self.expression(operand, &Kind::Unknown));
        if !kinds.contains(&Kind::Int) || matches!(op, BinOp::Shl(_) | BinOp::Shr(_)) {
            return Kind::Unknown;
        }
        let mut is_int = |(operand, kind): (&mut Box<Expr>, &Kind)| {
            *kind == Kind::Int || (is_numeral(operand) && self.expression(operand, &Kind::Int) == Kind::Int)
        };
        let are_ints = [(left, &kinds[0]), (right, &kinds[1])].map(&mut is_int) == [true; 2];
        if are_ints && matches!(op, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_)) { Kind::Int } else { Kind::Unknown }
    }

    fn call(&mut self, call: &mut ExprCall, expected: &Kind) -> Kind {
        let is_variable = identifier(&call.func).is_some_and(|name| self.variable(name).is_some());
        let (parameters, result) = match &mut *call.func {
            Expr::Path(function) if !is_variable => {
                self.home.signature(&function.path).unwrap_or_else(|| self.toolkit_signature(&function.path, expected))
            }
            function => {
                let [argument, result] = self.expression(function, &Kind::Unknown).sides();
                (argument.spread(call.args.len()), result)
            }
        };
        let kinds = self.arguments(call.args.iter_mut(), &parameters);
        let name = identifier(&call.func)
            .filter(|_| !is_variable)
            .and_then(|name| self.home.toolkit_name(&[name.to_string()]));
        match (name.as_ref().and_then(|path| path.last()).map(String::as_str), &kinds[..]) {
            (Some("extend" | "join" | "widen"), [left, right]) => left.clone().or(right.clone()),
            (Some("send" | "pass" | "eta"), [passed]) => passed.clone().passing(),
            _ => result,
        }
    }

    fn toolkit_signature(&self, function: &syn::Path, expected: &Kind) -> (Vec<Kind>, Kind) {
        let path = self.home.toolkit_name(&segments(function)).unwrap_or_default();
        let parameters = match (&path.iter().map(String::as_str).collect::<Vec<_>>()[..], expected) {
            ([.., "send" | "pass" | "eta"], _) => vec![expected.passed()],
            ([.., "State" | "Env", "constant"], Kind::Map(value)) => vec![Kind::clone(value)],
            ([.., "image"], _) => vec![Kind::Unknown, Kind::Pure(Default::default())],
            ([.., "lfp"], _) => vec![Kind::Fun([expected.passed(), expected.passed()].into())],
            ([.., "Int", "from"], _) => return (Vec::new(), Kind::Int),
            _ => Vec::new(),
        };
        (parameters, Kind::Unknown)
    }

    fn method(&mut self, call: &mut ExprMethodCall, expected: &Kind) -> Kind {
        let name = call.method.to_string();
        let of_receiver = if name == "update" && matches!(expected, Kind::Map(_)) { expected } else { &Kind::Unknown };
        let receiver = self.expression(&mut call.receiver, of_receiver).or(of_receiver.clone());
        let summand = call.turbofish.as_ref().and_then(|types| types.args.first());
        let (parameters, result) = match (&*name, &receiver, call.args.first_mut(), summand) {
            ("then", _, Some(Expr::Closure(rest)), _) => {
                let result = expected.passed().passing();
                return self.closure(rest, [receiver.passed(), result]).passed().passing();
            }
            ("project", _, None, Some(GenericArgument::Type(summand))) => (Vec::new(), self.kind(summand).passing()),
            ("component", _, None, Some(position)) => (Vec::new(), component(&receiver, position)),
            ("update", Kind::Map(value), ..) => (vec![Kind::Unknown, Kind::clone(value)], receiver.clone()),
            ("times", Kind::Int, ..) => (vec![Kind::Int], Kind::Int.passing()),
            _ => Default::default(),
        };
        self.arguments(call.args.iter_mut(), &parameters);
        result
    }
}

impl Scoping for Elaboration {
    type Note = Kind;
    type Type = Kind;

    fn variables(&mut self) -> &mut Bindings<Kind> {
        &mut self.variables
    }

    fn bind(&mut self, pattern: &Pat, matched: Option<&Kind>) {
        match matched {
            Some(kind) => self.bind_typed(pattern, kind),
            None => self.variables.bind_pattern(pattern, |_| Kind::Unknown),
        }
    }

    fn visit_expecting(&mut self, expression: &mut Expr, expected: &Kind) -> Kind {
        self.expression(expression, expected)
    }

    fn annotated_type(&self, pattern: &Pat) -> Kind {
        if let Pat::Type(typed) = pattern { self.kind(&typed.ty) } else { Kind::Unknown }
    }

    fn either_type(first: Kind, second: Kind) -> Kind {
        first.or(second)
    }
}

/// Any other Rust is only looked through. Its variables hide those of the same names, and nothing is known of them.
impl VisitMut for Elaboration {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.expression(expression, &Kind::Unknown);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.walk_statements(block);
    }
}

impl Home {
    /// An auxiliary function with what its types say filled in.
    pub fn elaborated(&self, function: &syn::ItemFn) -> syn::ItemFn {
        let mut function = function.clone();
        self.tell_apart_from_comp(&mut function.sig);
        if let Ok((parameters, result)) = signature_parts(&function.sig) {
            let mut elaboration = Elaboration::new(self, [&function.sig.generics], &parameters);
            let expected = elaboration.result(result);
            elaboration.walk_block(&mut function.block, &expected);
        }
        function
    }
}
