//! Decides whether a name that the notation treats specially, such as `cond`, `fix` or `Comp`, is the toolkit's.
//!
//! The answer comes from the source, which is followed into the package's library and its dependencies by path. Where
//! the source is out of reach, a name is taken for the toolkit's. The compiler always has the last word: generated code
//! confirms each function whose call is replaced, and a type that is mistaken does not compile.

use super::{
    FoundItem, ItemContext, has_attribute,
    index::{Namespace, Scope},
    is_type,
    resolution::{Target, is_standard, is_toolkit},
    segments,
    type_shapes::TypeShape,
};
use crate::{
    notation::{
        shapes::{as_call, as_fix, is_curried},
        types::is_written,
    },
    tokens::{respanned, toolkit},
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote_spanned};
use syn::{Expr, Ident, Item, Path, ReturnType, Signature, Type, spanned::Spanned};

/// A function that is declared inside a `#[semantics]` group.
#[derive(Clone, Copy)]
pub enum GroupFunction {
    Semantic,
    /// An auxiliary function, with the number of its written parameters.
    Auxiliary(usize),
}

impl ItemContext {
    /// The name that the toolkit has for what `path` stands for, or is taken to stand for.
    pub(super) fn presumed_name(&self, path: &[String], namespace: Namespace) -> Option<String> {
        let is_in_a_module = |path: &[String]| !path.iter().rev().skip(1).any(|step| is_type(step));
        let origin = match self.across_crates().resolve(path, namespace) {
            Target::Outside(origin) if is_toolkit(&origin) => origin,
            // A longer path or a renaming says that an item of the other crate is meant, and no re-export of the
            // toolkit's.
            Target::Outside(origin)
                if !is_standard(&origin) && origin.last().map(std::slice::from_ref) == Some(path) =>
            {
                origin
            }
            Target::Missing(_) => path.to_vec(),
            Target::Unsure(_) if path.len() == 1 => path.to_vec(),
            _ => return None,
        };
        origin.last().filter(|_| is_in_a_module(&origin)).cloned()
    }

    /// The toolkit's name for the function that `expression` calls, if the call has `count` arguments.
    pub fn toolkit_call(
        &self,
        expression: &Expr,
        count: usize,
        is_variable: impl Fn(&Ident) -> bool,
    ) -> Option<String> {
        let (path, _) = as_call(expression).filter(|(_, arguments)| arguments.len() == count)?;
        let path = Some(path).filter(|path| !path.get_ident().is_some_and(is_variable))?;
        self.presumed_name(&segments(path), Namespace::Values)
    }

    /// The three operands, if the expression is the toolkit's `cond(test, yes, no)`.
    pub fn as_cond<'a>(&self, expression: &'a Expr, is_variable: impl Fn(&Ident) -> bool) -> Option<[&'a Expr; 3]> {
        self.toolkit_call(expression, 3, is_variable).filter(|name| name == "cond")?;
        as_call(expression)?.1.try_into().ok()
    }

    /// The functional, if the expression calls the toolkit's `fix` or `fix_by_table`, or a namesake that may take a
    /// functional.
    pub fn as_fix<'a>(&self, expression: &'a Expr) -> Option<&'a Expr> {
        if let Some(functional) = as_fix(expression) {
            let declared = as_call(expression).and_then(|(path, _)| self.across_crates().signature(path));
            let takes_fun =
                declared.is_some_and(|(parameters, _)| matches!(parameters.last(), Some(TypeShape::Fun(_))));
            return (!takes_fun).then_some(functional);
        }
        let functional = as_call(expression)?.1.pop().filter(|last| matches!(last, Expr::Closure(_)))?;
        self.toolkit_call(expression, 1, |_| false).filter(|name| name == "fix" || name == "fix_by_table")?;
        Some(functional)
    }

    /// Whether the right side of a clause is written as a function, so that each application is a step of the clause.
    pub fn is_abstraction(&self, body: &Expr) -> bool {
        match self.as_fix(body) {
            Some(Expr::Closure(functional)) => is_curried(functional),
            _ => matches!(body, Expr::Closure(_)),
        }
    }

    /// A statement that compiles only if `call` is of the toolkit's function `name`.
    pub fn confirmation(&self, call: &Expr, name: &str) -> Option<TokenStream> {
        let (path, _) = as_call(call).filter(|(path, _)| self.may_be_imported(path))?;
        let (span, mut path) = (path.span(), path.clone());
        path.segments.iter_mut().for_each(|step| step.arguments = syn::PathArguments::None);
        let (toolkit, name) = (respanned(&toolkit(), span), Ident::new(name, span));
        let confirm = format_ident!("confirm_{name}", span = span);
        Some(quote_spanned!(span=> if false { #toolkit::expansion::#confirm(#toolkit::#name, #path); }))
    }

    /// Whether `path` may be in scope. The notation's forms work with no import, and then there is no name to confirm.
    fn may_be_imported(&self, path: &Path) -> bool {
        let Target::Missing(globs) = self.across_crates().resolve(&segments(path), Namespace::Values) else {
            return true;
        };
        let has_functions = |last: &String| ["prelude", "textbook", "domain", "denota_domain"].contains(&&**last);
        let may_have_it = |glob: &Vec<String>| match is_toolkit(glob) {
            true => glob.last().is_some_and(has_functions),
            false => !is_standard(glob),
        };
        // An import may lead to something that a macro made, and a macro here may make anything.
        let may_declare_it = |scope: &Scope| {
            scope.entries.iter().any(|entry| path.is_ident(&entry.name))
                || scope.macro_calls.iter().any(|call| !call.is_known)
        };
        let blocks = self.module().ancestors().take_while(|outer| outer.is_block());
        let mut around = blocks.chain(self.module().modules_around().next());
        !self.sees_every_name || globs.iter().any(may_have_it) || around.any(|outer| may_declare_it(outer.scope()))
    }

    /// If a result is spelled `Comp` and is some other type, wraps the type so that `is_written` no longer sees the
    /// name.
    pub fn hide_false_comp(&self, signature: &mut Signature) {
        if let ReturnType::Type(_, result) = &mut signature.output
            && is_written(result, "Comp")
            && !self.across_crates().shape_of(result, &[]).may_be_comp()
        {
            **result = Type::Group(syn::TypeGroup { group_token: Default::default(), elem: result.clone() });
        }
    }

    /// What `path` stands for, if that is declared inside a `#[semantics]` group.
    pub fn member_of_group(&self, path: &Path) -> Option<GroupFunction> {
        let FoundItem { item: Item::Fn(function), .. } =
            self.across_crates().find(&segments(path), Namespace::Values)?
        else {
            return None;
        };
        let is_auxiliary = has_attribute(&function.attrs, "notation");
        let member =
            if is_auxiliary { GroupFunction::Auxiliary(function.sig.inputs.len()) } else { GroupFunction::Semantic };
        has_attribute(&function.attrs, "semantics").then_some(member)
    }
}
