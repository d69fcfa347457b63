//! Executable denotational semantics: write a language's equations in notation close to the
//! paper's, and then run and compare it.
//!
//! This crate gathers the three others. What their pages show keeps working in later releases.
//!
//! The default feature `schemes` gives `languages` and `workbench()`, and `allocator` gives the binary mimalloc.
//! A crate that only defines its own language builds sooner without them.
//!
//! ```
//! use denota::{domain::Limits, workbench::Source};
//!
//! let mut runner = denota::workbench().runner("scmqe")?;
//! let report = runner.run(Source::new("example", "(eval (list '+ 1 2))"), Limits::default());
//! assert_eq!(report.value(), Some("3"));
//! # Ok::<(), denota::workbench::UsageError>(())
//! ```

pub use denota_domain as domain;
#[cfg(feature = "schemes")]
pub use denota_languages as languages;
pub use denota_workbench as workbench;

/// Everything that a definition of a language and its command line commonly need.
///
/// ```
/// use denota::prelude::*;
///
/// let workbench = denota::workbench();
/// let findings = Search::of(&workbench, &["scm", "scm+recursive-define"]).seed(1).differences()?;
/// assert!(findings.counterexample.is_some());
/// # Ok::<(), denota::workbench::SearchError>(())
/// ```
pub mod prelude {
    pub use denota_domain::prelude::*;
    pub use denota_workbench::{
        Answer, Generator, Input, Language, Outcome, Search, SimpleLanguage, Source, SyntaxError, Variation, Workbench,
    };
}

/// The [`prelude`], and the further constructions that the textbooks use: `∘`, `⊔`, `ρ[ρ′]`, labels and more.
pub mod textbook {
    #[doc(no_inline)]
    pub use crate::prelude::*;
    pub use denota_domain::textbook::*;
    pub use denota_workbench::{Initial, Property, Typing};
}

/// The `denota` command line, with every language that Denota ships.
#[cfg(feature = "schemes")]
pub fn workbench() -> workbench::Workbench {
    use languages::{Scheme, r5rs::R5rs, scm::Scm, scmq::ScmQ, scmqe::ScmQE};

    workbench::Workbench::new("denota")
        .version(env!("CARGO_PKG_VERSION"))
        .making_crates()
        .with_lang_lines(languages::LANG_LINES)
        .language::<Scheme<Scm>>()
        .language::<Scheme<ScmQ>>()
        .default_language::<Scheme<ScmQE>>()
        .language::<R5rs>()
}

#[cfg(doctest)]
#[doc = include_str!("../docs/syntax.md")]
struct SyntaxPage;
