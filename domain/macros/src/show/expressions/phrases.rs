//! Shows the expressions between ⟦ and ⟧, which build phrases of the object language.

use super::{TypedTerm, operations::is_constructor, typed};
use crate::{
    notation::{shapes::unwrapped, spelling, variables::identifier},
    show::{
        forms,
        terms::{TermBuilder, applied},
        types::KnownType,
    },
    sources::{index::Namespace, segments},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprCall, Item, Path};

impl TermBuilder {
    /// How the semantic function at `path` is shown.
    pub fn semantic_function(&self, path: &Path) -> String {
        let path = segments(path);
        let name = path.last().map_or("", String::as_str);
        match self.context.find(&path, Namespace::Values).map(|found| found.item) {
            Some(Item::Fn(function)) => spelling::semantic_function(&function.sig.ident.to_string(), &function.attrs),
            _ => spelling::variable(name),
        }
    }

    /// The term `F⟦phrase⟧`.
    pub(super) fn denotation(&self, function: &Path, phrase: &Expr) -> TypedTerm {
        let (shown, phrase) = (self.semantic_function(function), self.phrase(phrase, &KnownType::Unknown));
        typed(quote!(Brackets(#shown, &#phrase)), self.denotations(function))
    }

    /// The type of a semantic function's denotations.
    fn denotations(&self, function: &Path) -> KnownType {
        let path = segments(function);
        match (&self.defined, self.context.across_crates().find(&path, Namespace::Values)) {
            (Some((name, denotations)), _) if function.is_ident(name) => denotations.clone(),
            (_, Some(ref found)) if let Item::Fn(declared) = &found.item => {
                self.context.at(&found.module).function_signature(&declared.sig, &self.parameters()).result()
            }
            _ if self.context.is_shipped(&path) => KnownType::Shipped,
            _ => KnownType::Unknown,
        }
    }

    /// Whether a call only puts phrases together.
    pub(super) fn builds_phrases(&self, call: &ExprCall) -> bool {
        matches!(
            self.toolkit_function(&call.func).as_deref(),
            Some("Phrase::new" | "Phrases::empty" | "Phrases::prefix")
        )
    }

    /// An expression that builds a phrase, as the phrase is written. A part that is worked out is marked as such, or
    /// `Number(n + 1)` would be taken for a sum in the language.
    pub fn phrase(&self, expression: &Expr, expected: &KnownType) -> TokenStream {
        self.written_phrase(expression).unwrap_or_else(|| {
            let value = self.expecting(expression, expected).term;
            let kind = value.clone().into_iter().next().map(|variant| variant.to_string());
            let is_plain = matches!(kind.as_deref(), Some("Variable" | "Literal" | "Constant" | "Brackets"));
            if is_plain { value } else { quote!(Spliced(&#value)) }
        })
    }

    /// The phrase, if `expression` applies a constructor.
    pub fn written_phrase(&self, expression: &Expr) -> Option<TokenStream> {
        match unwrapped(expression) {
            Expr::Reference(reference) => self.written_phrase(&reference.expr),
            Expr::Path(constant) if is_constructor(&constant.path) => Some(self.form(&constant.path, Vec::new())),
            Expr::Call(call) if self.builds_phrases(call) => {
                Some(forms::spaced(call.args.iter().map(|part| self.phrase(part, &KnownType::Unknown))))
            }
            Expr::Call(call) if let Expr::Path(function) = &*call.func => is_constructor(&function.path).then(|| {
                let signature = self.signature(&call.func, call.args.len());
                let parts = call.args.iter().enumerate().map(|(at, part)| self.phrase(part, &signature.parameter(at)));
                self.form(&function.path, parts.collect())
            }),
            _ => None,
        }
    }

    /// What a derived form means: a phrase, or else a function applied to phrases.
    pub fn meaning(&self, expression: &Expr) -> TokenStream {
        let in_brackets = |phrase: TokenStream| quote!(Brackets("", &#phrase));
        match (self.written_phrase(expression), unwrapped(expression)) {
            (None, Expr::Call(call)) if call.args.iter().all(|part| identifier(part).is_some()) => {
                let parts = call.args.iter().map(|part| in_brackets(self.value(part).term));
                applied(self.value(&call.func), parts)
            }
            (written, _) => in_brackets(written.unwrap_or_else(|| self.phrase(expression, &KnownType::Unknown))),
        }
    }
}
