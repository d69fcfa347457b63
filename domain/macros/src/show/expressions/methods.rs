//! Calls of methods. One has a symbol if it is the toolkit's on the type of its receiver, or if it declares a symbol.

use super::{Role, Typed, typed};
use crate::{
    notation::{
        shapes::bare,
        variables::{identifier, takes_values},
    },
    show::{
        terms::{Terms, applied, infix},
        types::{Known, Signature, toolkit},
    },
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{BinOp, Expr, ExprClosure, ExprMethodCall, GenericArgument, Lit, Pat};

impl Terms {
    pub(super) fn method(&self, call: &ExprMethodCall, role: Role, expected: &Known) -> Typed {
        let name = call.method.to_string();
        match &*name {
            "clone" | "to_owned" if call.args.is_empty() => return self.term(&call.receiver, role, expected),
            "into" if call.args.is_empty() => {
                let function = || match expected {
                    Known::Declared(target, _) => self.undeclared_function(&format!("{}::from", target.name)),
                    _ => self.member(&name, "method"),
                };
                return self.conversion(&call.receiver, expected, function).standing_as(role);
            }
            _ => {}
        }
        // `ρ.update(…)` has the type of ρ.
        let receiver = self.expecting(&call.receiver, if name == "update" { expected } else { &Known::Unknown });
        let declared = self.declared_method(&receiver.known, &name, &[]);
        let has_symbol = declared.as_ref().is_some_and(|method| method.comment().has_symbol());
        let toolkits = toolkit::method(&name, &receiver.known).filter(|(signature, is_of_trait)| {
            signature.arity() == call.args.len() + 1
                && !has_symbol
                && !self.methods.may_hide(&self.home, &name, &receiver.known, *is_of_trait)
        });
        let is_toolkits = toolkits.is_some();
        let signature = toolkits.map(|(signature, _)| signature).or(declared.as_ref().map(|own| own.signature.clone()));
        let mut signature = signature.unwrap_or_default();
        signature.instantiate(call.turbofish.iter().flat_map(|types| self.named_types(types)).collect());
        signature.learn_parameter(0, &receiver.known);
        signature.learn_result(expected);
        if is_toolkits && let Some(whole) = self.with_own_form(call, &receiver, role, signature.clone()) {
            return whole;
        }

        let is_summand = is_toolkits && (name == "project" || name == "is");
        let domain = if is_summand { Self::domain } else { Self::exact_domain };
        let types: Vec<_> = call.turbofish.iter().flat_map(|types| self.type_arguments(types, domain)).collect();
        let arguments = self.arguments(&call.args, 1, &mut signature, |argument, expected| match argument {
            Expr::Closure(closure) if !takes_values(&call.method) => {
                self.opened(closure, Role::Value, expected.sides()).lambda()
            }
            _ => self.expecting(argument, expected),
        });
        let arguments: Vec<_> = types.into_iter().chain(arguments.into_iter().map(|argument| argument.term)).collect();
        let known = match &*name {
            "component" if is_toolkits => component(&receiver.known, call),
            "tail" if is_toolkits => receiver.known.clone(),
            _ => signature.result(),
        };
        let term = match (&*name, &arguments[..], role) {
            ("or", [other], Role::Computation) if is_toolkits => {
                let union = infix("∪", [receiver.term, other.clone()]);
                return typed(quote!(Pass(&#union)), known);
            }
            ("resume", _, Role::Computation) if is_toolkits => {
                let jump = applied(receiver, arguments);
                return typed(quote!(Answer(&#jump)), known);
            }
            _ if is_toolkits && let Some(term) = with_symbol(&name, &receiver, &arguments) => term,
            _ => {
                let function = match declared {
                    // The primitive `times` has a description.
                    _ if is_toolkits && name == "times" => self.undeclared_function(&name),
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
        typed(term, known).standing_as(role)
    }

    /// A method of the toolkit whose arguments are not shown as they stand.
    fn with_own_form(
        &self,
        call: &ExprMethodCall,
        receiver: &Typed,
        role: Role,
        mut signature: Signature,
    ) -> Option<Typed> {
        let arguments: Vec<_> = call.args.iter().collect();
        let is_lifted = receiver.known.name() == "Lifted";
        let whole = match (&*call.method.to_string(), &arguments[..]) {
            // What a failure is about is in its message, and no part of its meaning.
            ("about", _) => receiver.clone(),
            ("denote", [Expr::Path(function), phrase]) => self.denotation(&function.path, phrase),
            (name, [Expr::Closure(function)]) if name == "sharp" || (name == "map" && is_lifted) => {
                let function = self.opened(function, Role::Value, signature.parameter(1).sides());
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
                typed(combined.term, Known::of("Lifted", [combined.known]))
            }
            _ => return None,
        };
        Some(whole.standing_as(role))
    }
}

/// A method of the toolkit in the symbols of the papers.
fn with_symbol(name: &str, receiver: &Typed, arguments: &[TokenStream]) -> Option<TokenStream> {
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
fn component(product: &Known, call: &ExprMethodCall) -> Known {
    match (product.name(), call.turbofish.as_ref().and_then(|types| types.args.first())) {
        ("Lifted", _) => Known::of("Lifted", [component(&product.argument(0), call)]),
        ("Vec", _) => product.item(),
        (_, Some(GenericArgument::Const(Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }))))
            if let Ok(number @ 1..) = number.base10_parse::<usize>() =>
        {
            product.component(number - 1)
        }
        _ => Known::Unknown,
    }
}

/// `op`, if this is `|a, b| a op b`.
fn as_operator(function: &ExprClosure) -> Option<&BinOp> {
    let Expr::Binary(binary) = bare(&function.body) else { return None };
    let operands = [identifier(&binary.left)?, identifier(&binary.right)?].map(Some);
    let parameters =
        function.inputs.iter().map(|input| if let Pat::Ident(name) = input { Some(&name.ident) } else { None });
    parameters.eq(operands).then_some(&binary.op)
}
