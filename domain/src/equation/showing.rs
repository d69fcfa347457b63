//! From a term to its layout: it is translated, its variables are named, and then it is set.

use super::{
    DomainNames, Equation, EquationStyle, Layout, Term,
    names::Clashes,
    setting::Setting,
    translation::{Scope, Translation},
};

/// What an equation is shown under.
#[derive(Clone, Copy)]
pub struct Manner<'a> {
    /// The style.
    pub style: EquationStyle,
    /// What a document calls each function.
    pub functions: &'a dyn Fn(&'static str) -> String,
    /// What it calls each domain.
    pub domains: &'a DomainNames,
}

impl Equation {
    /// The equation in continuation style.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        let (style, domains) = (EquationStyle::Continuations, &DomainNames::default());
        self.clause_layout(Manner { style, functions: &str::to_owned, domains }, None)
    }

    /// The clause, with any `head` in the place of its own semantic function, wherever that is applied.
    #[doc(hidden)]
    pub fn clause_layout(&self, manner: Manner<'_>, head: Option<&Layout>) -> Layout {
        self.layout_under(manner, None, self.brackets().map(|(function, _)| function).zip(head))
    }

    /// The auxiliary function that a document calls `name`.
    #[doc(hidden)]
    pub fn auxiliary_layout(&self, manner: Manner<'_>, name: &str) -> Layout {
        self.layout_under(manner, Some(name), None)
    }

    fn layout_under(&self, manner: Manner<'_>, defined: Option<&str>, renamed: Option<(&str, &Layout)>) -> Layout {
        let mut translation = Translation::new(manner);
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
        self.layout_in(EquationStyle::Continuations, &DomainNames::default())
    }

    #[doc(hidden)]
    pub fn layout_in(&self, style: EquationStyle, domains: &DomainNames) -> Layout {
        self.layout_under(Manner { style, functions: &str::to_owned, domains })
    }

    #[doc(hidden)]
    pub fn layout_under(&self, manner: Manner<'_>) -> Layout {
        let mut translation = Translation::new(manner);
        let expression = translation.value(self, &Scope::new("κ"));
        let mut clashes = Clashes::new(&translation.variables);
        clashes.visit(&expression);
        Setting { names: clashes.names(&[]), renamed: None }.formula(&expression).layout
    }
}
