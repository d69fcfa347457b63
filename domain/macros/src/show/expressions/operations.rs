//! Shows names, literals, operators and the other expressions that are neither control nor calls.

use super::{Role, TypedTerm, typed};
use crate::{
    notation::{
        scoping::is_variable,
        shapes::{as_brackets, is_pure},
        variables::macro_arguments,
    },
    show::{
        terms::{TermBuilder, applied, infix, literal, sequence},
        types::{INTEGER_LITERAL, KnownType},
    },
    sources::{index::Namespace, segments},
    tokens::text,
};
use quote::quote;
use syn::{BinOp, Expr, ExprField, Lit, Member, Path, UnOp};

/// Each operator, with its spelling in mathematics, and the method whose comment may declare another symbol.
const OPERATORS: [(&str, &str, &str); 16] = [
    ("==", "=", "eq"),
    ("!=", "≠", "ne"),
    ("<=", "≤", "le"),
    (">=", "≥", "ge"),
    ("&&", "∧", ""),
    ("||", "∨", ""),
    ("+", "+", "add"),
    ("-", "−", "sub"),
    ("*", "×", "mul"),
    ("/", "/", "div"),
    ("%", "rem", "rem"),
    ("&", "&", "bitand"),
    ("|", "|", "bitor"),
    ("^", "^", "bitxor"),
    ("<<", "<<", "shl"),
    (">>", ">>", "shr"),
];

/// Whether a path ends in a capitalised name, and so is a constructor or a constant.
pub fn is_constructor(path: &Path) -> bool {
    path.segments.last().is_some_and(|last| !is_variable(&last.ident))
}

fn type_of_literal(value: &Lit) -> KnownType {
    let suffix_or = |usual| if value.suffix().is_empty() { usual } else { value.suffix() };
    match value {
        Lit::Int(_) => KnownType::of(suffix_or(INTEGER_LITERAL), []),
        Lit::Float(_) => KnownType::of(suffix_or("f64"), []),
        Lit::Bool(_) => KnownType::of("bool", []),
        Lit::Str(_) => KnownType::of("str", []),
        _ => KnownType::Unknown,
    }
}

impl TermBuilder {
    /// The term for an expression that is not a branch, a block or a `then`.
    pub(super) fn operation(&self, expression: &Expr, role: Role, expected: &KnownType) -> TypedTerm {
        match expression {
            Expr::Call(call) => self.call(call, role, expected),
            Expr::MethodCall(call) => self.method(call, role, expected),
            _ => self.simple_value(expression, expected).in_role(role),
        }
    }

    /// The term for a value that is not a call.
    fn simple_value(&self, expression: &Expr, expected: &KnownType) -> TypedTerm {
        if let Some((function, phrase)) =
            as_brackets(expression, |name| self.variable(name).is_some()).filter(|_| self.has_brackets)
        {
            return self.denotation(function, phrase);
        }
        match expression {
            Expr::Path(syn::ExprPath { qself: None, path, .. }) => match path.get_ident() {
                Some(name) if let Some(variable) = self.variable(name) => typed(variable, self.type_of_variable(name)),
                _ if is_constructor(path) => typed(self.constructed(path, Vec::new()), self.type_of_constant(path)),
                _ => typed(self.function_with_types(path, true), KnownType::Unknown),
            },
            Expr::Lit(value) => typed(literal(value), type_of_literal(&value.lit)),
            Expr::Reference(reference) if reference.mutability.is_none() => self.expecting(&reference.expr, expected),
            Expr::Cast(cast) => typed(
                infix("as", [self.value(&cast.expr).term, self.exact_domain(&cast.ty)]),
                self.resolve_type(&cast.ty),
            ),
            Expr::Closure(closure) => {
                let role = if is_pure(closure) { Role::Value } else { Role::Computation };
                self.closure_parts(closure, role, expected.argument_and_result()).lambda()
            }
            Expr::Index(index) => {
                let map = self.value(&index.expr);
                let keys = if matches!(map.known.name(), "Env" | "State") {
                    KnownType::of("Ide", [])
                } else {
                    KnownType::Unknown
                };
                let known = if let Expr::Range(_) = *index.index { map.known.clone() } else { map.known.item() };
                typed(applied(map, [self.expecting(&index.index, &keys)]), known)
            }
            Expr::Field(field) => self.selection(field),
            Expr::Unary(unary) => self.unary(unary, expected),
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                let is_logic = matches!(op, BinOp::And(_) | BinOp::Or(_));
                let operands = if is_logic { KnownType::of("bool", []) } else { KnownType::Unknown };
                let left = self.expecting(left, &operands);
                // An operator on the toolkit's numbers or sequences has the same type on both sides.
                let is_uniform = left.known.is_number() || left.known.is_sequence();
                let right = self.expecting(right, if is_uniform { &left.known } else { &operands });
                self.binary(op, [left, right])
            }
            Expr::Tuple(tuple) => {
                let parts = tuple.elems.iter().zip(0..).map(|(part, at)| self.expecting(part, &expected.component(at)));
                let (terms, types): (_, Vec<_>) = parts.map(|part| (part.term, part.known)).unzip();
                typed(sequence(terms), KnownType::of("Tuple", types))
            }
            Expr::Array(array) => self.listed("Vec", &array.elems, expected),
            Expr::Macro(syn::ExprMacro { mac, .. })
                if let Some(items) = macro_arguments(mac).filter(|_| mac.path.is_ident("seq")) =>
            {
                self.listed("Seq", &items, expected)
            }
            Expr::Struct(record) => typed(self.rust(expression), self.resolve_type_name(&segments(&record.path))),
            _ => typed(self.rust(expression), KnownType::Unknown),
        }
    }

    fn listed<'a>(&self, name: &str, items: impl IntoIterator<Item = &'a Expr>, expected: &KnownType) -> TypedTerm {
        let items: Vec<_> = items.into_iter().map(|item| self.expecting(item, &expected.item())).collect();
        let item = items.iter().fold(expected.item(), |known, item| known.or(&item.known));
        typed(quote!(Sequence(&[#(#items),*])), KnownType::of(name, [item]))
    }

    fn type_of_constant(&self, path: &Path) -> KnownType {
        match self.context.unrecorded().find(&segments(path), Namespace::Values) {
            Some(found) if found.fields().is_some_and(syn::Fields::is_empty) => {
                self.context.signature_of(&found).result()
            }
            _ => KnownType::Unknown,
        }
    }

    /// The term for the selection of a field.
    fn selection(&self, ExprField { base, member, .. }: &ExprField) -> TypedTerm {
        let TypedTerm { term: base, known: whole } = self.value(base);
        let known = match (whole.pointee(), member) {
            (KnownType::Declared(found, _), _) => self.context.field(found, &whole, member),
            (_, Member::Unnamed(index)) => whole.component(index.index as usize),
            _ => KnownType::Unknown,
        };
        let position = match member {
            Member::Named(name) => return typed(applied(self.member(&name.to_string(), "field"), [base]), known),
            Member::Unnamed(index) => index.index as usize,
        };
        let fields = match whole.pointee() {
            KnownType::Declared(found, _) if !found.module.is_foreign() => found.fields(),
            _ => None,
        };
        let term = match fields.map(syn::Fields::len) {
            // A struct of one field is shown as that field, so only a known product has components.
            Some(1) if position == 0 => base,
            count if count.map_or(whole.name() != "Tuple", |count| position >= count) => {
                let mark = format!(".{position}");
                quote!(Postfix(&#base, #mark))
            }
            _ => infix("↓", [base, literal(&syn::Index::from(position + 1))]),
        };
        typed(term, known)
    }

    fn unary(&self, syn::ExprUnary { op, expr, .. }: &syn::ExprUnary, expected: &KnownType) -> TypedTerm {
        let operand = self.expecting(expr, expected);
        let (symbol, method) = match op {
            UnOp::Neg(_) => ("−", "neg"),
            // On an integer `!` flips every bit, and so is no negation.
            UnOp::Not(_) => match operand.known.clone().or(expected) {
                known if known.is_number() || known == KnownType::Unknown => ("!", "not"),
                _ => ("¬", "not"),
            },
            _ if self.declared_method(&operand.known, "deref", &[]).is_some() => {
                return typed(applied(self.member("deref", "method"), [operand]), KnownType::Unknown);
            }
            _ => return operand,
        };
        let keeps_type = operand.known.is_number() || operand.known.name() == "bool";
        let known = if keeps_type { operand.known.clone() } else { KnownType::Unknown };
        let declared = self.declared_operator(method, std::slice::from_ref(&operand));
        declared.unwrap_or_else(|| typed(quote!(Prefix(#symbol, &#operand)), known))
    }

    pub(super) fn binary(&self, operator: &BinOp, operands: [TypedTerm; 2]) -> TypedTerm {
        let written = text(operator);
        let listed = OPERATORS.into_iter().find(|(spelling, ..)| *spelling == written);
        let (_, symbol, method) = listed.unwrap_or(("", &written, ""));
        if let Some(declared) = self.declared_operator(method, &operands) {
            return declared;
        }
        let [left, right] = operands;
        let is_sequence_beside_another = |known: &KnownType| match known {
            // Only an `impl Add` of this crate adds anything else to a sequence.
            KnownType::Unknown => !self.methods.has(&self.context, "add"),
            known => known.is_sequence() || *known == KnownType::Shipped,
        };
        let concatenates = |operand: &TypedTerm, other: &TypedTerm| {
            operand.known.is_sequence() && is_sequence_beside_another(&other.known)
        };
        let (symbol, known) = match symbol {
            "+" if concatenates(&left, &right) => ("§", left.known.clone().or(&right.known)),
            "+" if concatenates(&right, &left) => ("§", right.known.clone()),
            "=" | "≠" | "<" | ">" | "≤" | "≥" | "∧" | "∨" => (symbol, KnownType::of("bool", [])),
            _ if left.known.is_number() && right.known.is_number() => (symbol, left.known.clone()),
            _ if let Some(declared) = self.declared_method(&left.known, method, &[]) => {
                (symbol, declared.signature.result())
            }
            _ => (symbol, KnownType::Unknown),
        };
        typed(infix(symbol, [left.term, right.term]), known)
    }

    /// An operator whose `impl` for this type declares a symbol.
    fn declared_operator(&self, name: &str, operands: &[TypedTerm]) -> Option<TypedTerm> {
        let types: Vec<_> = operands.iter().map(|operand| operand.known.clone()).collect();
        let owner = types.first().filter(|owner| matches!(owner, KnownType::Declared(..)))?;
        let method = self.declared_method(owner, name, &types).filter(|method| method.of_trait.is_some())?;
        Some(typed(applied(self.symbol_of(&method, &method.label)?, operands), method.signature.result()))
    }
}
