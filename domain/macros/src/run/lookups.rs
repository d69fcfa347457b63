//! Looks an identifier up in an environment without borrowing from the environment.
//!
//! An environment made by `fix` must keep every value that it lends, so a loop that borrowed from such an environment
//! would grow.

use super::{lower::Lowering, scope::Scope};
use crate::{notation::variables::identifier, tokens::respanned};
use syn::{Expr, parse_quote_spanned, spanned::Spanned};

/// The toolkit's methods that only look at their receiver, and whose results do not borrow from the receiver.
const GLANCING_METHODS: [&str; 3] = ["project", "is", "clone"];

impl Lowering {
    /// If `place` is `v[i]`, rewrites the lookup so that the result need only last until the end of the statement.
    pub(super) fn look_up_briefly(&self, place: &mut Expr, scope: &Scope) {
        let (toolkit, is_changeable) = (respanned(&self.toolkit, place.span()), self.mutable_variables.covers(place));
        if let Expr::Index(syn::ExprIndex { expr: owner, .. }) = place
            && identifier(owner).is_some_and(|name| scope.ownership(name).is_some())
            && !is_changeable
        {
            **owner = parse_quote_spanned! {owner.span()=> ({
                #[allow(unused_imports)]
                use #toolkit::internal::LookedUpInPlace as _;
                #toolkit::internal::LookedUp(&#owner).source()
            })};
        }
    }

    /// Applies [`look_up_briefly`](Self::look_up_briefly) to the receiver of `call`, if the method keeps no borrow.
    pub(super) fn look_up_receiver_briefly(&self, call: &mut Expr, scope: &Scope) {
        if let Expr::MethodCall(call) = call
            && GLANCING_METHODS.iter().any(|name| call.method == name)
        {
            self.look_up_briefly(&mut call.receiver, scope);
        }
    }

    /// A copy of a computation that is run at once, in which the function of `v[i](x)` is looked up briefly.
    pub(super) fn with_function_looked_up_briefly(&self, computation: &Expr, scope: &Scope) -> Expr {
        let mut computation = computation.clone();
        if let Expr::Call(call) = &mut computation {
            self.look_up_briefly(&mut call.func, scope);
        }
        computation
    }
}
