//! Which auxiliary functions may call themselves, and so need a stack that grows.

use super::{FoundItem, ItemContext, has_attribute, index::Namespace, segments};
use crate::notation::{
    shapes::block_expression,
    variables::{Descend, Usage, walk},
};
use syn::{Block, Expr, Ident, Item};

impl ItemContext {
    /// Whether `body` names a function called `name`, directly or through the crate's other auxiliary functions.
    pub fn may_reach(&self, body: &Block, name: &Ident) -> bool {
        let (mut waiting, mut seen) = (vec![(self.unrecorded(), body.clone())], Vec::<FoundItem>::new());
        while let Some((context, body)) = waiting.pop() {
            for path in paths(&body) {
                if path.last().is_some_and(|last| name == last) {
                    return true;
                }
                if let Some(found) = context.find(&path, Namespace::Values).filter(|found| !seen.contains(found))
                    && let Item::Fn(function) = &found.item
                    && has_attribute(&function.attrs, "notation")
                {
                    waiting.push((context.at(&found.module), Block::clone(&function.block)));
                    seen.push(found);
                }
            }
        }
        false
    }
}

/// The paths in `body`, once each, except for the variables that `body` binds.
fn paths(body: &Block) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    walk(&mut block_expression(&body.stmts), Usage::Value, |part, _, locals| {
        if let Expr::Path(syn::ExprPath { path, .. }) = part
            && !path.get_ident().is_some_and(|name| locals.binds(name))
            && !paths.contains(&segments(path))
        {
            paths.push(segments(path));
        }
        Descend::Yes
    });
    paths
}
