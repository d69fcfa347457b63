//! The command line of Denota, for any language that implements [`Language`].
//!
//! ```
//! use denota_domain::prelude::*;
//! use denota_workbench::{SimpleLanguage, Source};
//!
//! #[derive(Syntax)]
//! enum Formula {
//!     Truth(bool),
//!     Not(Phrase<Formula>),
//! }
//!
//! struct Logic;
//!
//! #[semantics]
//! impl Equations for Logic {
//!     fn truth(phrase: Phrase<Formula>) -> Comp<bool> {
//!         match phrase {
//!             Formula::Truth(t) => send(t),
//!             Formula::Not(f) => truth[f].then(|t| send(!t)),
//!         }
//!     }
//! }
//!
//! impl SimpleLanguage for Logic {
//!     const NAME: &str = "logic";
//!     const SUMMARY: &str = "Negation";
//!     type Meaning = truth;
//! }
//!
//! // A binary's `main` is `Logic::main()`.
//! let mut runner = Logic::workbench().runner("logic")?;
//! assert_eq!(runner.run(Source::new("example", "(not #f)"), Limits::default()).value(), Some("true"));
//! # Ok::<(), denota_workbench::UsageError>(())
//! ```
//!
//! A language that derives its syntax needs only [`SimpleLanguage`]. A [`Workbench`] gathers several of either kind.
//!
//! A [`Runner`] does the same work from Rust, and gives a [`Report`]. A [`Search`] tests a
//! property on generated programs, and a [`Document`] typesets a definition.

mod commands;
mod language;
mod printable;
mod results;
mod running;
mod search;
mod simple;
mod system;
mod text;
mod trace;
mod typeset;
mod workbench;

pub use language::{
    compiled::{Language, Variation},
    generator::Generator,
    property::Property,
};
pub use printable::{Initial, Printable};
pub use results::{
    answer::Answer,
    report::{Outcome, Report},
    trial::Trial,
    verdict::Verdict,
};
pub use running::runner::Runner;
pub use search::{
    Search,
    findings::{Findings, SearchError, Statistics},
};
pub use simple::{SimpleLanguage, Typing};
pub use text::{
    input::{Input, SyntaxError},
    reader::read,
    source::{Position, Source},
};
pub use typeset::{Document, Format};
pub use workbench::{UsageError, Workbench};

/// What Denota's other crates need, and users do not. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::text::{
        lexical::{NOT_UTF8, after_script_line, boolean, check_word, is_space, lang_line},
        scanner::{Dialect, Rest, Scanner, Token},
        source::is_utf16,
        sources::{is_traced, note_loaded, note_made},
        spelling::near_spelling,
    };
    pub use crate::{
        language::{
            Core, Meaning,
            abilities::{Abilities, Guidance, Observers, Watcher},
            compiled::Compiled,
        },
        system::{Editor, Ending, Finished, System, system},
        text::reader::tree as read_tree,
        trace::PLACE_OF_THE_RESULT,
        workbench::Description,
    };
}
