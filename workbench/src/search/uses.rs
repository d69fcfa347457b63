//! Where a program binds its names and where it uses them, as features that steer the search.

use denota_domain::{
    Ide,
    grammar::Tree,
    internal::scoping::{Mention, each_identifier},
};

/// The address of a production, and the position of one of its fields.
type Field = (usize, usize);

/// The fields in which a name is bound, was used last if it was, and is used now.
pub(super) type Use = (Field, Option<Field>, Field);

/// Each use is paired with the latest binder of its name in the text, in scope or not. Features only steer, so
/// they need not pay for working out the scopes of every program.
pub(super) fn uses_in(program: &Tree) -> Vec<Use> {
    let mut binders: Vec<(Ide, Field, Option<Field>)> = Vec::new();
    let mut uses = Vec::new();
    each_identifier(program, &mut |Mention { name, is_binder, field }| {
        let field = field.map_or((0, 0), |(production, position)| (std::ptr::from_ref(production).addr(), position));
        if is_binder {
            binders.push((name, field, None));
        } else if let Some((_, binder, latest_use)) = binders.iter_mut().rfind(|(bound, ..)| *bound == name) {
            uses.push((*binder, latest_use.replace(field), field));
        }
    });
    uses
}
