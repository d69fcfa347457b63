//! Categories that are made while the program runs, and that no Rust type stands for.

use super::{Category, CategoryKey, Production, Sort, details::Conventions};
use std::{any::TypeId, fmt, ptr, sync::OnceLock};

/// A category that is declared first and defined afterwards, since grammars are recursive. It is never freed.
///
/// ```
/// use denota_domain::grammar::{Production, Sort, details::Conventions, made::MadeCategory};
///
/// let numeral = MadeCategory::declare("Numeral");
/// let successor = Production::new("Numeral", "Successor", Some("s"), vec![numeral.sort()].leak());
/// let numeral = numeral.define(vec![Production::new("Numeral", "Zero", Some("z"), &[]), successor], &Conventions::NONE);
/// assert_eq!(numeral.productions()[1].fields[0].to_string(), "Numeral");
/// ```
pub struct MadeCategory {
    /// Stands in until the category is defined, and has no phrases.
    declared: Category,
    defined: OnceLock<Category>,
}

/// The right to define a [`MadeCategory`], which can be used once.
pub struct Declared(&'static MadeCategory);

impl MadeCategory {
    /// A new category, which differs from every other, whatever its name.
    pub fn declare(name: &'static str) -> Declared {
        let made = Box::leak(Box::new(Self { declared: Category::new::<Self>(name, &[]), defined: OnceLock::new() }));
        made.declared.key = CategoryKey(TypeId::of::<Self>(), ptr::from_ref(made).addr());
        Declared(made)
    }

    pub(super) fn category(&self) -> &Category {
        self.defined.get().unwrap_or(&self.declared)
    }
}

impl Declared {
    /// The sort of the category's phrases, for the fields of productions.
    pub fn sort(&self) -> Sort {
        Sort::Made(self.0)
    }

    /// Gives the category its productions, and gives its sort. Define all of a grammar before reading anything by it.
    pub fn define(self, productions: Vec<Production>, conventions: &'static Conventions) -> Sort {
        let Category { id, name, key, .. } = self.0.declared;
        self.0.defined.get_or_init(|| Category { id, name, key, productions: productions.leak(), conventions });
        self.sort()
    }
}

/// Only the name, as the productions may lead back here.
impl fmt::Debug for MadeCategory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.declared.name)
    }
}
