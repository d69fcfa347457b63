//! How a program uses the names that it binds, by the binders that its syntax declares.

use denota_domain::{
    Ide,
    grammar::{Production, Tree},
};

/// A field of a production, which is known by its address.
type Place = (usize, usize);

/// Where a name is bound, where it was used last if it was, and where it is used now.
pub(super) type Use = (Place, Option<Place>, Place);

/// A name is taken to mean the latest binder of it in the text. That is nearly always so, and this only steers.
#[derive(Default)]
struct Walk {
    bound: Vec<(Ide, Place, Option<Place>)>,
    uses: Vec<Use>,
}

pub(super) fn uses_in(program: &Tree) -> Vec<Use> {
    let mut walk = Walk::default();
    walk.visit(program, (0, 0), false);
    walk.uses
}

impl Walk {
    fn visit(&mut self, tree: &Tree, place: Place, is_binder: bool) {
        match tree {
            Tree::Identifier(name) if is_binder => self.bound.push((*name, place, None)),
            Tree::Identifier(name) => {
                if let Some((_, binder, latest)) = self.bound.iter_mut().rfind(|(own, ..)| own == name) {
                    self.uses.push((*binder, latest.replace(place), place));
                }
            }
            Tree::List(items) => items.iter().for_each(|item| self.visit(item, place, is_binder)),
            Tree::Form(form) => self.visit_fields(form.production, &form.fields, place),
            _ => {}
        }
    }

    fn visit_fields(&mut self, production: &Production, fields: &[Tree], around: Place) {
        for (position, field) in fields.iter().enumerate() {
            // What matters of a variable is the form that it stands in.
            let own = (std::ptr::from_ref(production).addr(), position);
            let place = if production.transparent().is_some() { around } else { own };
            self.visit(field, place, production.has_binders(position));
        }
    }
}
