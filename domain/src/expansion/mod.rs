//! What the macros expand to, besides the items at the root, for equations that are written by hand.
//!
//! ```
//! use denota_domain::{Equation, Site, Term, expansion::*, prelude::*};
//!
//! struct Numerals;
//!
//! #[derive(Clone, Copy, Default)]
//! struct Value;
//!
//! impl SemanticFunction<Numerals> for Value {
//!     const NAME: &str = "V";
//!     type Phrase = u8;
//!     type Denotation = Comp<u8>;
//!
//!     fn undefined(reason: String) -> Comp<u8> {
//!         Comp::bottom(reason)
//!     }
//! }
//!
//! const N: Term = Term::Variable("n", "N");
//! static NUMERAL: Equation = Equation::new("V", "Numeral", Term::Brackets("V", &N), Term::Pass(&N));
//!
//! impl Equations for Numerals {
//!     fn add_to(semantics: &mut Draft<Self>) -> Result<(), DefinitionError> {
//!         semantics.add::<Value>(&NUMERAL, |_, n| {
//!             let site = Site { span: None, equation: Some(&NUMERAL) };
//!             Some(Comp::new(site, *n, |n, (), machine| send(*n).run(machine)))
//!         })
//!     }
//! }
//!
//! assert_eq!(Machine::default().run(Semantics::new(Numerals)?.denote(Value, &7))?, 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arguments;
mod names;
mod sequences;
mod skipped;
mod undefined;

pub use crate::{
    functions::function::{Application, auxiliary},
    semantics::{
        SemanticFunction,
        draft::{Clause, Draft},
    },
};
// These only make an expansion faster, or let it do without the types of its parts.
#[doc(hidden)]
pub use crate::{
    domains::{
        sequence::TailAtLastUse,
        sum::{Described, DescribedByName, Named, NamedByParts, NamedPlainly},
    },
    equation::shape::Shape,
    functions::{
        function::{Apply, CompType, auxiliary_of_notation, recursive_auxiliary},
        likely::{Guesses, Likely},
    },
    heap::{
        last_use::{LastUse, discard},
        sketch::{Labelled, Labels},
    },
    machine::{coverage::log_branch, here::Here},
    semantics::{
        FunctionType,
        applied::{Applied, AppliedAtOnce, Missing, MissingFromTotal},
        draft::Pattern,
    },
    syntax::phrase::BarePhrase,
};
#[doc(hidden)]
pub use {
    arguments::WithSemantics,
    names::{FunType, InBrackets, confirm_cond, confirm_fix, confirm_fix_by_table},
    sequences::Subject,
    skipped::{Debugged, SkippedField, SkippedType},
    undefined::{DomainOf, Tested, Undefined, Unmatched},
};

/// The methods that serve where a type lacks the better one of the same name.
#[doc(hidden)]
pub mod fallbacks {
    pub use super::{
        sequences::PlainSubject as _,
        skipped::{NotDebugged as _, Untraced as _},
        undefined::{ConvertedTest as _, UnmatchedInSet as _},
    };
}
