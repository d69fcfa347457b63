//! Fills in what an equation leaves to its types, where the source says what those are.
//!
//! A λ that should be a `Function` is marked as pure, and a numeral that should be an `Int` is converted. A computation
//! that should be a value gets its `||`, and a `Comp` that is projected from a sum gets its `()`. None of these would
//! compile otherwise. A λ's parameter is annotated with the type that Rust would infer anyway. So where the types are
//! not known nothing is changed, and no meaning is ever changed.

use super::{
    ItemContext, segments,
    type_shapes::{TypeShape, unknown},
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

/// The pass that passes expected types down an equation, and rewrites the parts that need those types.
pub struct Elaboration {
    context: ItemContext,
    generics: Vec<(String, TypeShape)>,
    variables: Bindings<TypeShape>,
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
fn component(product: &TypeShape, position: &GenericArgument) -> TypeShape {
    match (product, text(position).parse::<usize>()) {
        (TypeShape::Passing(lifted), _) => component(lifted, position).passing(),
        (TypeShape::Tuple(parts), Ok(position @ 1..)) => parts.get(position - 1).cloned().unwrap_or_default(),
        _ => TypeShape::Unknown,
    }
}

impl Elaboration {
    /// An elaboration in which the type parameters of `generics` and the variables of `parameters` are in scope.
    pub fn new<'a>(
        context: &ItemContext,
        generics: impl IntoIterator<Item = &'a Generics>,
        parameters: &[&PatType],
    ) -> Self {
        let generics = generics.into_iter().flat_map(unknown).collect();
        let mut elaboration = Self { context: context.across_crates(), generics, variables: Bindings::default() };
        parameters
            .iter()
            .for_each(|parameter| elaboration.bind_typed(&parameter.pat, &elaboration.shape_of(&parameter.ty)));
        elaboration
    }

    /// What is known of a written type.
    pub fn shape_of(&self, written: &Type) -> TypeShape {
        self.context.shape_of(written, &self.generics)
    }

    /// The type that a body should have. Under a result that is spelled `Comp`, the body is the computation itself.
    fn result(&self, written: &Type) -> TypeShape {
        if is_written(written, "Comp") { self.shape_of(written).passed().passing() } else { self.shape_of(written) }
    }

    /// Elaborates the right side of an equation, under the variables of any `pattern`.
    pub fn right_side(&mut self, pattern: Option<&Pat>, body: &mut Expr, domain: &Type) {
        self.in_scope(|elaboration| {
            pattern.into_iter().for_each(|pattern| elaboration.bind_typed(pattern, &TypeShape::Unknown));
            elaboration.expression(body, &elaboration.result(domain));
        });
    }

    fn variable(&self, name: &Ident) -> Option<TypeShape> {
        self.variables.get(name).cloned()
    }

    /// Binds the variables of a pattern that matches a value of the type `shape`, each with the type of its part.
    fn bind_typed(&mut self, pattern: &Pat, shape: &TypeShape) {
        let (parts, shapes): (Vec<_>, _) = match pattern {
            Pat::Type(typed) => return self.bind_typed(&typed.pat, &self.shape_of(&typed.ty)),
            Pat::Ident(name) if name.subpat.is_none() && name.by_ref.is_none() => {
                return self.variables.bind(name.ident.clone(), shape.clone());
            }
            Pat::Tuple(tuple) if tuple.elems.len() != 1 => {
                (tuple.elems.iter().collect(), shape.split_into(tuple.elems.len()))
            }
            Pat::TupleStruct(form) => {
                (form.elems.iter().collect(), self.context.signature(&form.path).unwrap_or_default().0)
            }
            _ => Default::default(),
        };
        self.bind(pattern, None);
        if parts.len() == shapes.len() && !parts.iter().any(|part| matches!(part, Pat::Rest(_))) {
            parts.into_iter().zip(&shapes).for_each(|(part, shape)| self.bind_typed(part, shape));
        }
    }

    /// Elaborates an expression, and returns what is known of its type.
    fn expression(&mut self, expression: &mut Expr, expected: &TypeShape) -> TypeShape {
        let mut found = self.by_form(expression, expected);
        // `(d | S) ↓ 1` would pass on a `Comp` as a value. Where no `Comp` is wanted, that `Comp` is run instead.
        let is_projection =
            matches!(expression, Expr::MethodCall(call) if call.method == "project" || call.method == "component");
        if is_projection
            && matches!(found, TypeShape::Passing(_))
            && found.passed().is_comp()
            && !expected.passed().may_be_comp()
        {
            *expression = parse_quote_spanned!(expression.span()=> (#expression)());
            found = found.passed().passed().passing();
        }
        // A computation that stands where a `Comp` is wanted as a value is put off until the `Comp` is run.
        if expected.is_comp() && matches!(found, TypeShape::Passing(_)) {
            *expression = parse_quote_spanned!(expression.span()=> || #expression);
            return expected.clone();
        }
        found
    }

    /// Elaborates an expression by its form, with no conversion of the result.
    fn by_form(&mut self, expression: &mut Expr, expected: &TypeShape) -> TypeShape {
        if *expected == TypeShape::Int && is_numeral(expression) {
            let toolkit = toolkit();
            *expression = parse_quote_spanned!(expression.span()=> #toolkit::Int::from(#expression));
            return TypeShape::Int;
        }
        if let Some((function, _)) = as_brackets(expression, |name| self.variable(name).is_some()) {
            return self.context.signature(function).unwrap_or_default().1;
        }
        let is_variable = |name: &Ident| self.variable(name).is_some();
        if matches!(expected, TypeShape::Pure(_))
            && self.context.toolkit_call(expression, 1, is_variable).is_some_and(|name| name == "fix_by_table")
        {
            *expression = Expr::Verbatim(Error::new_spanned(&expression, PURE_TABLE).into_compile_error());
            return expected.clone();
        }
        let is_cond = self.context.as_cond(expression, is_variable).is_some();
        let is_declared = |(function, _)| self.context.signature(function).is_some();
        let is_fix = self.context.as_fix(expression).is_some() && !as_call(expression).is_some_and(is_declared);
        match expression {
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.expression(expr, expected)
            }
            Expr::Path(_) => identifier(expression).and_then(|name| self.variable(name)).unwrap_or_default(),
            Expr::Closure(closure) => {
                if matches!(expected, TypeShape::Pure(_)) && !is_curried(closure) {
                    mark_as_pure(closure);
                }
                self.annotate(closure, expected);
                self.closure(closure, expected.argument_and_result());
                expected.clone()
            }
            Expr::Call(call) if is_cond => self
                .arguments(call.args.iter_mut(), &[TypeShape::Unknown, expected.clone(), expected.clone()])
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
                if let TypeShape::Map(value) = self.expression(&mut index.expr, &TypeShape::Unknown) {
                    TypeShape::clone(&value)
                } else {
                    TypeShape::Unknown
                }
            }
            Expr::Binary(binary) => self.binary(binary),
            Expr::Tuple(tuple) if tuple.elems.len() != 1 => {
                let shapes = expected.split_into(tuple.elems.len());
                TypeShape::Tuple(self.arguments(tuple.elems.iter_mut(), &shapes))
            }
            _ => self.walk_parts(expression, expected),
        }
    }

    /// Annotates a closure's parameters, as Rust would learn their types too late to look up their methods.
    fn annotate(&self, closure: &mut ExprClosure, expected: &TypeShape) {
        let [argument, _] = expected.argument_and_result();
        let shapes = argument.split_into(closure.inputs.len());
        for (input, shape) in closure.inputs.iter_mut().zip(shapes) {
            let is_hidden = |written: &Type| self.generics.iter().any(|(name, _)| *name == text(written));
            if let (Pat::Ident(_), Some(written)) =
                (&*input, self.context.spelling(&shape).filter(|written| !is_hidden(written)))
            {
                *input = Pat::Type(parse_quote!(#input: #written));
            }
        }
    }

    fn closure(&mut self, closure: &mut ExprClosure, [argument, result]: [TypeShape; 2]) -> TypeShape {
        let parameters = argument.split_into(closure.inputs.len());
        self.walk_closure(closure, &parameters, &result)
    }

    fn arguments<'a>(&mut self, arguments: impl Iterator<Item = &'a mut Expr>, shapes: &[TypeShape]) -> Vec<TypeShape> {
        let shapes = shapes.iter().chain(std::iter::repeat(&TypeShape::Unknown));
        arguments.zip(shapes).map(|(argument, shape)| self.expression(argument, shape)).collect()
    }

    fn binary(&mut self, syn::ExprBinary { left, op, right, .. }: &mut syn::ExprBinary) -> TypeShape {
        let shapes = [&mut *left, &mut *right].map(|operand| self.expression(operand, &TypeShape::Unknown));
        if !shapes.contains(&TypeShape::Int) || matches!(op, BinOp::Shl(_) | BinOp::Shr(_)) {
            return TypeShape::Unknown;
        }
        let mut is_int = |(operand, shape): (&mut Box<Expr>, &TypeShape)| {
            *shape == TypeShape::Int
                || (is_numeral(operand) && self.expression(operand, &TypeShape::Int) == TypeShape::Int)
        };
        let are_ints = [(left, &shapes[0]), (right, &shapes[1])].map(&mut is_int) == [true; 2];
        if are_ints && matches!(op, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_)) {
            TypeShape::Int
        } else {
            TypeShape::Unknown
        }
    }

    fn call(&mut self, call: &mut ExprCall, expected: &TypeShape) -> TypeShape {
        let is_variable = identifier(&call.func).is_some_and(|name| self.variable(name).is_some());
        let (parameters, result) = match &mut *call.func {
            Expr::Path(function) if !is_variable => self
                .context
                .signature(&function.path)
                .unwrap_or_else(|| self.toolkit_signature(&function.path, expected)),
            function => {
                let [argument, result] = self.expression(function, &TypeShape::Unknown).argument_and_result();
                (argument.split_into(call.args.len()), result)
            }
        };
        let shapes = self.arguments(call.args.iter_mut(), &parameters);
        let name = identifier(&call.func)
            .filter(|_| !is_variable)
            .and_then(|name| self.context.toolkit_name(&[name.to_string()]));
        match (name.as_ref().and_then(|path| path.last()).map(String::as_str), &shapes[..]) {
            (Some("extend" | "join" | "widen"), [left, right]) => left.clone().or(right.clone()),
            (Some("send" | "pass" | "eta"), [passed]) => passed.clone().passing(),
            _ => result,
        }
    }

    /// The parameters and the result of a toolkit function, for the few functions that elaboration needs to know.
    fn toolkit_signature(&self, function: &syn::Path, expected: &TypeShape) -> (Vec<TypeShape>, TypeShape) {
        let path = self.context.toolkit_name(&segments(function)).unwrap_or_default();
        let parameters = match (&path.iter().map(String::as_str).collect::<Vec<_>>()[..], expected) {
            ([.., "send" | "pass" | "eta"], _) => vec![expected.passed()],
            ([.., "State" | "Env", "constant"], TypeShape::Map(value)) => vec![TypeShape::clone(value)],
            ([.., "image"], _) => vec![TypeShape::Unknown, TypeShape::Pure(Default::default())],
            ([.., "lfp"], _) => vec![TypeShape::Fun([expected.passed(), expected.passed()].into())],
            ([.., "Int", "from"], _) => return (Vec::new(), TypeShape::Int),
            _ => Vec::new(),
        };
        (parameters, TypeShape::Unknown)
    }

    fn method(&mut self, call: &mut ExprMethodCall, expected: &TypeShape) -> TypeShape {
        let name = call.method.to_string();
        let of_receiver =
            if name == "update" && matches!(expected, TypeShape::Map(_)) { expected } else { &TypeShape::Unknown };
        let receiver = self.expression(&mut call.receiver, of_receiver).or(of_receiver.clone());
        let summand = call.turbofish.as_ref().and_then(|types| types.args.first());
        let (parameters, result) = match (&*name, &receiver, call.args.first_mut(), summand) {
            ("then", _, Some(Expr::Closure(rest)), _) => {
                let result = expected.passed().passing();
                return self.closure(rest, [receiver.passed(), result]).passed().passing();
            }
            ("project", _, None, Some(GenericArgument::Type(summand))) => {
                (Vec::new(), self.shape_of(summand).passing())
            }
            ("component", _, None, Some(position)) => (Vec::new(), component(&receiver, position)),
            ("update", TypeShape::Map(value), ..) => {
                (vec![TypeShape::Unknown, TypeShape::clone(value)], receiver.clone())
            }
            ("times", TypeShape::Int, ..) => (vec![TypeShape::Int], TypeShape::Int.passing()),
            _ => Default::default(),
        };
        self.arguments(call.args.iter_mut(), &parameters);
        result
    }
}

impl Scoping for Elaboration {
    type Note = TypeShape;
    type Type = TypeShape;

    fn variables(&mut self) -> &mut Bindings<TypeShape> {
        &mut self.variables
    }

    fn bind(&mut self, pattern: &Pat, matched: Option<&TypeShape>) {
        match matched {
            Some(shape) => self.bind_typed(pattern, shape),
            None => self.variables.bind_pattern(pattern, |_| TypeShape::Unknown),
        }
    }

    fn visit_expecting(&mut self, expression: &mut Expr, expected: &TypeShape) -> TypeShape {
        self.expression(expression, expected)
    }

    fn annotated_type(&self, pattern: &Pat) -> TypeShape {
        if let Pat::Type(typed) = pattern { self.shape_of(&typed.ty) } else { TypeShape::Unknown }
    }

    fn either_type(first: TypeShape, second: TypeShape) -> TypeShape {
        first.or(second)
    }
}

/// Any other Rust is searched for expressions to elaborate, with no type expected.
impl VisitMut for Elaboration {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.expression(expression, &TypeShape::Unknown);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.walk_statements(block);
    }
}

impl ItemContext {
    /// An auxiliary function with what its types say filled in.
    pub fn elaborated(&self, function: &syn::ItemFn) -> syn::ItemFn {
        let mut function = function.clone();
        self.hide_false_comp(&mut function.sig);
        if let Ok((parameters, result)) = signature_parts(&function.sig) {
            let mut elaboration = Elaboration::new(self, [&function.sig.generics], &parameters);
            let expected = elaboration.result(result);
            elaboration.walk_block(&mut function.block, &expected);
        }
        function
    }
}
