//! From a term to its layout: it is translated, its variables are named, and then it is set.

use super::{
    Equation, Layout, Term,
    names::Clashes,
    setting::Setting,
    translation::{Scope, Translation},
};

impl Equation {
    /// The equation in continuation style.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        self.layout_under(&str::to_owned, None, None)
    }

    /// The clause under a document's names for its `functions`, and with any `head` in the place of its own semantic
    /// function, wherever that is applied.
    #[doc(hidden)]
    pub fn clause_layout(&self, functions: &dyn Fn(&'static str) -> String, head: Option<&Layout>) -> Layout {
        self.layout_under(functions, None, self.brackets().map(|(function, _)| function).zip(head))
    }

    /// The auxiliary function that a document calls `name`, under its names for other `functions`.
    #[doc(hidden)]
    pub fn auxiliary_layout(&self, functions: &dyn Fn(&'static str) -> String, name: &str) -> Layout {
        self.layout_under(functions, Some(name), None)
    }

    fn layout_under(
        &self,
        functions: &dyn Fn(&'static str) -> String,
        defined: Option<&str>,
        renamed: Option<(&str, &Layout)>,
    ) -> Layout {
        let mut translation = Translation::new(functions);
        let equation = translation.equation(self, defined);
        let mut clashes = Clashes::new(&translation.variables);
        clashes.visit_arm(&equation);
        let in_head: Vec<_> = renamed.iter().flat_map(|(_, head)| head.tokens()).map(|(_, text)| text).collect();
        Setting { names: clashes.names(&in_head), renamed }.equation(&equation)
    }
}

impl Term {
    /// The term as a formula.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        let mut translation = Translation::new(&str::to_owned);
        let expression = translation.value(self, &Scope::new("κ"));
        let mut clashes = Clashes::new(&translation.variables);
        clashes.visit(&expression);
        Setting { names: clashes.names(&[]), renamed: None }.formula(&expression).layout
    }
}
