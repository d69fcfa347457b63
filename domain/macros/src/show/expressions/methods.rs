//! Shows calls of methods. Only the toolkit's methods on known types, and methods that declare symbols, get symbols.

use super::{Role, TypedTerm, typed};
use crate::{
    notation::{
        shapes::unwrapped,
        variables::{identifier, takes_notation_closures},
    },
    show::{
        terms::{TermBuilder, applied, infix},
        types::{KnownType, Signature, toolkit},
    },
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{BinOp, Expr, ExprClosure, ExprMethodCall, GenericArgument, Lit, Pat};

impl TermBuilder {
    pub(super) fn method(&self, call: &ExprMethodCall, role: Role, expected: &KnownType) -> TypedTerm {
        let name = call.method.to_string();
        match &*name {
            "clone" | "to_owned" if call.args.is_empty() => return self.term(&call.receiver, role, expected),
            "into" if call.args.is_empty() => {
                let function = || match expected {
                    KnownType::Declared(target, _) => self.undeclared_function(&format!("{}::from", target.name)),
                    _ => self.member(&name, "method"),
                };
                return self.conversion(&call.receiver, expected, function).in_role(role);
            }
            _ => {}
        }
        // `ρ.update(…)` has the type of ρ.
        let receiver = self.expecting(&call.receiver, if name == "update" { expected } else { &KnownType::Unknown });
        let declared = self.declared_method(&receiver.known, &name, &[]);
        let has_symbol = declared.as_ref().is_some_and(|method| method.comment().has_symbol());
        let in_toolkit = toolkit::method(&name, &receiver.known).filter(|(signature, is_of_trait)| {
            signature.arity() == call.args.len() + 1
                && !has_symbol
                && !self.methods.may_hide(&self.context, &name, &receiver.known, *is_of_trait)
        });
        let is_in_toolkit = in_toolkit.is_some();
        let signature =
            in_toolkit.map(|(signature, _)| signature).or(declared.as_ref().map(|method| method.signature.clone()));
        let mut signature = signature.unwrap_or_default();
        signature.instantiate(call.turbofish.iter().flat_map(|types| self.named_types(types)).collect());
        signature.learn_parameter(0, &receiver.known);
        signature.learn_result(expected);
        if is_in_toolkit && let Some(whole) = self.with_special_form(call, &receiver, role, signature.clone()) {
            return whole;
        }

        let is_summand = is_in_toolkit && (name == "project" || name == "is");
        let domain = if is_summand { Self::domain } else { Self::exact_domain };
        let types: Vec<_> = call.turbofish.iter().flat_map(|types| self.type_arguments(types, domain)).collect();
        let arguments = self.arguments(&call.args, 1, &mut signature, |argument, expected| match argument {
            Expr::Closure(closure) if !takes_notation_closures(&call.method) => {
                self.closure_parts(closure, Role::Value, expected.argument_and_result()).lambda()
            }
            _ => self.expecting(argument, expected),
        });
        let arguments: Vec<_> = types.into_iter().chain(arguments.into_iter().map(|argument| argument.term)).collect();
        let known = match &*name {
            "component" if is_in_toolkit => component(&receiver.known, call),
            "tail" if is_in_toolkit => receiver.known.clone(),
            _ => signature.result(),
        };
        let term = match (&*name, &arguments[..], role) {
            ("or", [other], Role::Computation) if is_in_toolkit => {
                let union = infix("∪", [receiver.term, other.clone()]);
                return typed(quote!(Pass(&#union)), known);
            }
            ("resume", _, Role::Computation) if is_in_toolkit => {
                let jump = applied(receiver, arguments);
                return typed(quote!(Answer(&#jump)), known);
            }
            _ if is_in_toolkit && let Some(term) = with_symbol(&name, &receiver, &arguments) => term,
            _ => {
                let function = match declared {
                    // The primitive `times` has a description.
                    _ if is_in_toolkit && name == "times" => self.undeclared_function(&name),
                    Some(method) if let Some(symbol) = self.symbol_of(&method, &method.label) => symbol,
                    Some(_) => self.member(&name, "method"),
                    None => {
                        self.refuse_symbols(&name, &receiver.known);
                        self.member(&name, "method")
                    }
                };
                applied(function, [receiver.term].into_iter().chain(arguments))
            }
        };
        typed(term, known).in_role(role)
    }

    /// The term for a method of the toolkit whose arguments are not shown as they stand, such as `sharp` with a
    /// closure.
    fn with_special_form(
        &self,
        call: &ExprMethodCall,
        receiver: &TypedTerm,
        role: Role,
        mut signature: Signature,
    ) -> Option<TypedTerm> {
        let arguments: Vec<_> = call.args.iter().collect();
        let is_lifted = receiver.known.name() == "Lifted";
        let whole = match (&*call.method.to_string(), &arguments[..]) {
            // What a failure is about appears in the message, and is no part of the meaning.
            ("about", _) => receiver.clone(),
            ("denote", [Expr::Path(function), phrase]) => self.denotation(&function.path, phrase),
            (name, [Expr::Closure(function)]) if name == "sharp" || (name == "map" && is_lifted) => {
                let function = self.closure_parts(function, Role::Value, signature.parameter(1).argument_and_result());
                signature.learn_parameter(1, &function.known);
                let (pattern, body) = (function.pattern(), &function.body);
                if name == "map" && role == Role::Computation {
                    return Some(typed(quote!(Let("⇐", &[#pattern, #receiver, Pass(&#body)])), signature.result()));
                }
                typed(quote!(Let("⇐", &[#pattern, #receiver, #body])), signature.result())
            }
            ("combine", [other, Expr::Closure(function)]) => {
                let operator = as_operator(function)?;
                let operands =
                    [receiver.clone(), self.value(other)].map(|lifted| typed(lifted.term, lifted.known.passed()));
                let combined = self.binary(operator, operands);
                typed(combined.term, KnownType::of("Lifted", [combined.known]))
            }
            _ => return None,
        };
        Some(whole.in_role(role))
    }
}

/// A method of the toolkit in the symbols of the papers.
fn with_symbol(name: &str, receiver: &TypedTerm, arguments: &[TokenStream]) -> Option<TokenStream> {
    let with = |symbol: &str, operand: &TokenStream| infix(symbol, [receiver.term.clone(), operand.clone()]);
    Some(match (name, arguments) {
        // These give the same value in another type.
        ("flatten" | "iter", []) => receiver.term.clone(),
        ("length" | "len", []) => quote!(Prefix("#", &#receiver)),
        ("project", [summand]) => with("|", summand),
        ("is", [summand]) => with("∈", summand),
        ("component" | "at" | "get", [position]) => with("↓", position),
        ("tail", [count]) => with("†", count),
        ("equals", [other]) => with("=", other),
        ("union", [other]) => with("∪", other),
        ("below", [other]) => with("⊑", other),
        ("update", [key, value]) => quote!(Update(&[#receiver, #value, #key])),
        _ => return None,
    })
}

/// The type of `product.component::<N>()`.
fn component(product: &KnownType, call: &ExprMethodCall) -> KnownType {
    match (product.name(), call.turbofish.as_ref().and_then(|types| types.args.first())) {
        ("Lifted", _) => KnownType::of("Lifted", [component(&product.argument(0), call)]),
        ("Vec", _) => product.item(),
        (_, Some(GenericArgument::Const(Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }))))
            if let Ok(number @ 1..) = number.base10_parse::<usize>() =>
        {
            product.component(number - 1)
        }
        _ => KnownType::Unknown,
    }
}

/// The operator `op`, if the closure is `|a, b| a op b`.
fn as_operator(function: &ExprClosure) -> Option<&BinOp> {
    let Expr::Binary(binary) = unwrapped(&function.body) else { return None };
    let operands = [identifier(&binary.left)?, identifier(&binary.right)?].map(Some);
    let parameters =
        function.inputs.iter().map(|input| if let Pat::Ident(name) = input { Some(&name.ident) } else { None });
    parameters.eq(operands).then_some(&binary.op)
}
