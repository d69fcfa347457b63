//! Looking an identifier up without borrowing from the environment.
//!
//! An environment from `fix` must keep whatever it lends, so a loop that borrowed from one would grow.

use super::{lower::Lowering, scope::Scope};
use crate::{notation::variables::identifier, tokens::placed};
use syn::{Expr, parse_quote_spanned, spanned::Spanned};

/// The toolkit's methods that only look at their receiver, and give nothing that borrows from it.
const GLANCING_METHODS: [&str; 3] = ["project", "is", "clone"];

impl Lowering {
    /// If `place` is `v[i]`, makes it one that need only last until the end of its statement.
    pub(super) fn look_up_briefly(&self, place: &mut Expr, scope: &Scope) {
        let (toolkit, is_changeable) = (placed(&self.toolkit, place.span()), self.changeable.covers(place));
        if let Expr::Index(syn::ExprIndex { expr: owner, .. }) = place
            && identifier(owner).is_some_and(|name| scope.held(name).is_some())
            && !is_changeable
        {
            **owner = parse_quote_spanned! {owner.span()=> ({
                #[allow(unused_imports)]
                use #toolkit::internal::LookedUpInPlace as _;
                #toolkit::internal::LookedUp(&#owner).source()
            })};
        }
    }

    /// Does that to the receiver of `call`, if the call only glances at it.
    pub(super) fn look_up_receiver_briefly(&self, call: &mut Expr, scope: &Scope) {
        if let Expr::MethodCall(call) = call
            && GLANCING_METHODS.iter().any(|name| call.method == name)
        {
            self.look_up_briefly(&mut call.receiver, scope);
        }
    }

    /// A computation that is run at once, with that done to its function if it is `v[i](x)`.
    pub(super) fn with_function_looked_up_briefly(&self, computation: &Expr, scope: &Scope) -> Expr {
        let mut computation = computation.clone();
        if let Expr::Call(call) = &mut computation {
            self.look_up_briefly(&mut call.func, scope);
        }
        computation
    }
}
