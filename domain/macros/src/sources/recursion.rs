//! Which auxiliary functions may call themselves, and so need a stack that grows.

use super::{Found, Home, has_attribute, index::Namespace, segments};
use crate::notation::{
    shapes::block_expression,
    variables::{Descend, Usage, walk},
};
use syn::{Block, Expr, Ident, Item};

impl Home {
    /// Whether `body` names a function called `name`, itself or through the crate's other auxiliary functions.
    pub fn may_reach(&self, body: &Block, name: &Ident) -> bool {
        let (mut waiting, mut seen) = (vec![(self.quiet(), body.clone())], Vec::<Found>::new());
        while let Some((home, body)) = waiting.pop() {
            for path in paths(&body) {
                if path.last().is_some_and(|last| name == last) {
                    return true;
                }
                if let Some(found) = home.find(&path, Namespace::Values).filter(|found| !seen.contains(found))
                    && let Item::Fn(function) = &found.item
                    && has_attribute(&function.attrs, "notation")
                {
                    waiting.push((home.at(&found.module), Block::clone(&function.block)));
                    seen.push(found);
                }
            }
        }
        false
    }
}

/// The paths in `body`, once each, but for its own variables.
fn paths(body: &Block) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    walk(&mut block_expression(&body.stmts), Usage::Value, |part, _, inner| {
        if let Expr::Path(syn::ExprPath { path, .. }) = part
            && !path.get_ident().is_some_and(|name| inner.binds(name))
            && !paths.contains(&segments(path))
        {
            paths.push(segments(path));
        }
        Descend::Yes
    });
    paths
}
