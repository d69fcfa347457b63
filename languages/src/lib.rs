//! Peter D. Mosses' Scm, ScmQ and ScmQE, and the formal semantics of R5RS, running from their equations.
//!
//! Each language has a module whose files follow the sections of the papers: `syntax`, `domains`,
//! `auxiliary` and `semantics`. [`scmq`] and [`scmqe`] hold only what they add.
//!
//! The other modules are what the languages share: [`reader`], `printer`, `number`, and `programs` for
//! the search, with `lang_line` and `every_value` for files as students have them. `sicp` is a variation of R5RS.
//! `level`, `surprises` and `hints` serve Scm and its extensions. A file imports from the
//! module that defines a thing, but takes another language's items from that language's own module.
//!
//! ```
//! use denota_domain::prelude::*;
//! use denota_languages::{Level, scm::{self, Scm, ℰ}};
//!
//! let semantics = Scm::semantics()?;
//! let meaning = semantics.denote(ℰ, &Scm::parse_expression("(set! x (+ x 1))")?);
//!
//! let (ρ, σ) = scm::initial(&semantics);
//! let (α, σ) = σ.alloc(scm::E::inject(Int::from(41)));
//! let mut machine = Machine::new(σ.clone());
//! machine.run(meaning.apply(ρ.update(Ide::new("x"), α)))?;
//!
//! assert_eq!(machine.snapshot()[α].project::<Int>(), eta(Int::from(42)));
//! assert_eq!(σ[α].project::<Int>(), eta(Int::from(41)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod every_value;
mod hints;
mod lang_line;
mod level;
mod number;
mod printer;
mod programs;
pub mod r5rs;
pub mod reader;
pub mod scm;
pub mod scmq;
pub mod scmqe;
mod sicp;
mod surprises;

#[doc(hidden)]
pub use lang_line::LANG_LINES;
pub use level::{Level, Scheme};
pub use number::Number;
pub use printer::written;
pub use surprises::Survey;
