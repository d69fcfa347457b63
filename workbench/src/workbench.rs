//! The languages that a command line offers, and how their names are read.

use crate::{
    language::compiled::Language,
    running::runner::Runner,
    text::{lexical::lang_line, source::Source},
};
use denota_domain::{DefinitionError, Equation, Semantics};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A command line for some languages.
pub struct Workbench {
    pub(crate) name: &'static str,
    pub(crate) version: Option<&'static str>,
    pub(crate) languages: Vec<Description>,
    default: Option<&'static str>,
    pub(crate) makes_crates: bool,
    lang_lines: &'static [(&'static str, &'static str)],
}

/// A language that a command line offers, whether it is a type or was made while the program runs.
pub struct Description {
    /// The name that `--lang` takes.
    pub name: &'static str,
    /// A line of explanation.
    pub summary: &'static str,
    /// The names of its variations, each with its summary.
    pub variations: Vec<(&'static str, &'static str)>,
    /// The names of its properties, each with its summary.
    pub properties: Vec<(&'static str, &'static str)>,
    /// Whether it has derived forms.
    pub expands: bool,
    /// Gives a runner with this name for the language under these variations, which are among those above.
    ///
    /// A clause is known by the address of its [`Equation`], so the same variations must give the same addresses.
    pub start: Box<Start>,
}

/// The bounds keep a [`Workbench`] as free to share as a table of plain functions is.
type Start = dyn Fn(&str, &[&str]) -> Result<Runner, UsageError> + Send + Sync + UnwindSafe + RefUnwindSafe;

/// Why a language could not be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UsageError {
    /// No language has this name.
    #[error("there is no language `{name}`; the languages are {}{hint}", known.join(", "))]
    #[non_exhaustive]
    UnknownLanguage {
        /// The name.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
        #[doc(hidden)]
        hint: String,
    },
    /// The language has no variation of this name.
    #[error("{language} has no variation `{name}`{hint}")]
    #[non_exhaustive]
    UnknownVariation {
        /// The language.
        language: &'static str,
        /// The name.
        name: String,
        /// The end of the message, which says what to ask for instead.
        hint: String,
    },
    /// Two variations define the same clause, so one of them would have no effect there.
    #[error("`{}` and `{}` both define the clause `{}` of {}: choose one", names[0], names[1], clause.name, clause.function)]
    #[non_exhaustive]
    ConflictingVariations {
        /// The variations.
        names: [&'static str; 2],
        /// The clause, as the first has it.
        clause: &'static Equation,
    },
    /// Two variations of one language have the same name.
    #[error("{language} has two variations called `{name}`: rename one")]
    #[non_exhaustive]
    DuplicateVariation {
        /// The language.
        language: &'static str,
        /// The name.
        name: String,
    },
    /// The equations of the language or of a variation do not fit together.
    #[error(transparent)]
    Definition(#[from] DefinitionError),
}

impl Workbench {
    /// A command line with no languages yet. `name` is that of the binary.
    pub fn new(name: &'static str) -> Self {
        Self { name, version: None, languages: Vec::new(), default: None, makes_crates: false, lang_lines: &[] }
    }

    /// The same languages for another binary, with no version. Completions and suggested commands use `name`.
    #[must_use]
    pub fn named(self, name: &'static str) -> Self {
        Self { name, version: None, makes_crates: false, ..self }
    }

    /// Sets what `--version` prints.
    #[must_use]
    pub fn version(self, version: &'static str) -> Self {
        Self { version: Some(version), ..self }
    }

    /// Adds the command `new`, which is Denota's own.
    #[must_use]
    #[doc(hidden)]
    pub fn making_crates(self) -> Self {
        Self { makes_crates: true, ..self }
    }

    /// Says which language each name after `#lang` chooses.
    #[must_use]
    #[doc(hidden)]
    pub fn with_lang_lines(self, lang_lines: &'static [(&'static str, &'static str)]) -> Self {
        Self { lang_lines, ..self }
    }

    /// Adds a language. The first is the default.
    #[must_use]
    pub fn language<L: Language>(self) -> Self {
        self.described(Description {
            name: L::NAME,
            summary: L::SUMMARY,
            variations: L::variations().iter().map(|variation| (variation.name, variation.summary)).collect(),
            properties: L::properties().iter().map(|property| (property.name, property.summary)).collect(),
            expands: L::EXPAND.is_some(),
            start: Box::new(start::<L>),
        })
    }

    /// As [`language`](Self::language), for one that is a value.
    #[must_use]
    #[doc(hidden)]
    pub fn described(mut self, language: Description) -> Self {
        self.languages.push(language);
        self
    }

    /// Adds a language, and makes it the default.
    #[must_use]
    pub fn default_language<L: Language>(self) -> Self {
        Self { default: Some(L::NAME), ..self.language::<L>() }
    }

    /// A runner for a language written as `NAME[+VARIATION…]`.
    pub fn runner(&self, language: &str) -> Result<Runner, UsageError> {
        let mut parts = language.split('+');
        let (name, variations) = (parts.next().unwrap_or_default(), parts.collect::<Vec<_>>());
        let entry =
            self.languages.iter().find(|entry| entry.name == name).ok_or_else(|| UsageError::UnknownLanguage {
                name: name.to_owned(),
                known: self.languages.iter().map(|entry| entry.name).collect(),
                hint: self.as_variation(name).unwrap_or_default(),
            })?;
        if let Some(unknown) = variations.iter().find(|variation| !entry.offers(variation)) {
            let hint = self.hint(entry, unknown);
            return Err(UsageError::UnknownVariation { language: entry.name, name: (*unknown).to_owned(), hint });
        }
        let is_twice = |name: &&&str| entry.variations.iter().filter(|(own, _)| own == *name).count() > 1;
        if let Some(name) = variations.iter().find(is_twice) {
            return Err(UsageError::DuplicateVariation { language: entry.name, name: (*name).to_owned() });
        }
        (entry.start)(language, &variations)
    }

    /// The language that a program asks for.
    pub(crate) fn declared_in<'a>(&self, source: &'a Source) -> Option<&'a str> {
        source.declared_language().or_else(|| {
            let (name, _) = lang_line(source.text())?;
            self.lang_lines.iter().find(|(own, _)| *own == name).map(|(_, language)| *language)
        })
    }

    pub(crate) fn default_name(&self) -> &'static str {
        self.default.or(self.languages.first().map(|entry| entry.name)).unwrap_or_default()
    }

    fn as_variation(&self, name: &str) -> Option<String> {
        let language = self.languages.iter().find(|entry| entry.offers(name))?.name;
        Some(format!("; it is a variation, as in {language}+{name}"))
    }

    fn hint(&self, entry: &Description, variation: &str) -> String {
        let own: Vec<_> = entry.variations.iter().map(|(name, _)| *name).collect();
        match self.languages.iter().find(|other| other.offers(variation)) {
            Some(other) => format!("; {} has it", other.name),
            None if own.is_empty() => String::new(),
            None => format!("; its variations are {}", own.join(", ")),
        }
    }
}

impl Description {
    fn offers(&self, variation: &str) -> bool {
        self.variations.iter().any(|(name, _)| *name == variation)
    }
}

/// Variations apply in the language's own order, so the order in which they are named cannot matter.
fn start<L: Language>(name: &str, variations: &[&str]) -> Result<Runner, UsageError> {
    let mut semantics = L::semantics()?;
    // The clauses that variations have brought in, each with its variation. None may be lost without a word.
    let mut brought: Vec<(&'static Equation, &'static str)> = Vec::new();
    for variation in L::variations().into_iter().filter(|variation| variations.contains(&variation.name)) {
        let varied = (variation.apply)(&semantics)?;
        if let Some((lost, first)) = brought.iter().find(|(clause, _)| !has(&varied, clause)) {
            return Err(UsageError::ConflictingVariations { names: [first, variation.name], clause: lost });
        }
        brought.extend(
            varied.equations().filter(|clause| !has(&semantics, clause)).map(|clause| (clause, variation.name)),
        );
        semantics = varied;
    }
    Ok(Runner::new::<L>(name, semantics))
}

fn has<L>(semantics: &Semantics<L>, clause: &Equation) -> bool {
    semantics.equations().any(|own| std::ptr::eq(own, clause))
}
