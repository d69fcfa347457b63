//! A generated program with its results.

use super::{answer::AnyValue, report::Report};
use denota_domain::{Syntax, grammar::Tree};

/// A program, and what each language made of it. No run was cut short, or was refused files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The text.
    pub program: String,
    /// For a context, `program` has the first expression in it, and this has the second.
    pub other: Option<String>,
    /// The program as the generator made it. `Syntax::from_tree` gives it its type back.
    pub tree: Tree,
    /// A result for each language, or for each expression.
    pub reports: Vec<Report>,
    pub(crate) values: Vec<AnyValue>,
}

impl Trial {
    /// The program as a value. Panics unless `P` is the type of the generator's programs.
    #[track_caller]
    pub fn phrase<P: Syntax>(&self) -> P {
        let phrase = P::from_tree(&self.tree);
        phrase.unwrap_or_else(|| panic!("`{}` is not of the type {}", self.program, std::any::type_name::<P>()))
    }

    /// The answer of the report at `position` as a value, unless it has none, as ⊥ has not.
    ///
    /// Panics if that is not the answer of a [`SimpleLanguage`](crate::SimpleLanguage) whose answers are `T`s.
    #[track_caller]
    pub fn value<T: 'static>(&self, position: usize) -> Option<&T> {
        let report = &self.reports[position];
        report.value()?;
        let value = self.values.get(position).and_then(AnyValue::get);
        assert!(
            value.is_some(),
            "the answers of {} are not of the type {}",
            report.language,
            std::any::type_name::<T>()
        );
        value
    }
}
