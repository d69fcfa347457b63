//! What a search gives.

use crate::{results::trial::Trial, workbench::UsageError};
use denota_domain::{Equation, Remark};

/// What a search found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The seed.
    pub seed: u64,
    /// How many programs were tried, up to the one that failed.
    pub tested: u64,
    /// How many of those were cut short, were refused files or standard input, were not programs of a later language,
    /// or had values that look alike but have a part that cannot be compared.
    pub undecided: u64,
    /// The program that failed, shrunk.
    pub counterexample: Option<Trial>,
    /// The clauses of the first language that no program reached.
    pub unreached: Vec<&'static Equation>,
    /// The clauses that the generator says cannot be reached. They are not among the `unreached`.
    pub unreachable: Vec<&'static Equation>,
    /// A generated program that the grammar reads in two ways, and what the reader said of it.
    pub ambiguous: Option<(String, Remark)>,
    /// The branches that no program took, in the equations that some did reach.
    pub untaken: Vec<(&'static Equation, &'static str)>,
    /// After [`Search::all`](crate::Search::all), the smallest program of each kind that failed, shortest first.
    pub differences: Vec<Trial>,
    /// Of the programs that had a value in the first run and ran out of fuel in a later one: the shortest, and how many.
    pub(crate) one_sided: Option<(String, u64)>,
    /// The first program for which the machine had to assume something of plain Rust, and what that was.
    pub(crate) assumption: Option<(String, String)>,
    /// How thorough the search was.
    pub statistics: Statistics,
}

/// What the programs of a search were like.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// How many of the programs that were tried were unlike all before them.
    pub distinct: u64,
    /// How many more were made, and were not programs of the first language, as an ill-typed one is not.
    pub rejected: u64,
    /// How many ran in as few steps as any did, as a constant or a bare λ does.
    pub trivial: u64,
    /// The median number of forms in a program.
    pub median_size: usize,
    /// The greatest number of forms in a program.
    pub largest_size: usize,
}

impl Findings {
    /// Why finding nothing says little, if it does.
    pub fn shallowness(&self) -> Option<String> {
        let (tested, Statistics { distinct, trivial, .. }) = (self.tested, &self.statistics);
        Some(match () {
            _ if self.counterexample.is_some() => return None,
            _ if 2 * trivial > tested => "most programs did next to nothing".to_owned(),
            _ if 2 * self.undecided > tested => "most programs were undecided".to_owned(),
            _ if 2 * distinct < tested => "most programs were repeats".to_owned(),
            _ if !self.unreached.is_empty() => "some clauses were never reached".to_owned(),
            _ => return None,
        })
    }
}

/// Why a search says nothing about its property.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// A language could not be set up.
    #[error(transparent)]
    Usage(#[from] UsageError),
    /// There is no language, or the first has no generator.
    #[error("the first language has no generator of programs: derive `Syntax`, and give one in `Language::generator`")]
    NoGenerator,
    /// The advice of the generator does not fit its grammar.
    #[error("the generator is faulty: {0}")]
    Generator(String),
    /// The command of another implementation could not be run.
    #[error("cannot run `{command}`: {reason}")]
    #[non_exhaustive]
    Command {
        /// The command.
        command: String,
        /// What the system said.
        reason: String,
    },
    /// No program gave evidence either way.
    #[error("{}, so nothing is known", match tested {
        0 => "the generator gave no program of the language".to_owned(),
        _ => format!("all {tested} programs were cut short, refused files, rejected by a later language, or had values that cannot be compared"),
    })]
    #[non_exhaustive]
    NothingDecided {
        /// The seed.
        seed: u64,
        /// How many programs were tried.
        tested: u64,
    },
    /// A program failed, and then did not fail again.
    #[error("a program failed once and passed when it was run again, so the results are not deterministic")]
    Unrepeatable,
    /// The language has no property of this name.
    #[error("there is no property `{name}`; {}", if known.is_empty() { "the language has none".to_owned() } else { format!("the properties are {}", known.join(", ")) })]
    #[non_exhaustive]
    UnknownProperty {
        /// The name.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },
    /// Ctrl-C ended the search.
    #[error("interrupted")]
    Interrupted,
}

#[cfg(test)]
mod tests {
    use crate::{Search, SimpleLanguage};
    use denota_domain::prelude::*;

    #[derive(Syntax)]
    enum Exp {
        Number(u8),
        Escape,
    }

    struct Escapes;

    #[semantics]
    impl Equations for Escapes {
        fn meaning(phrase: Phrase<Exp>) -> Comp<u8> {
            match phrase {
                Exp::Number(n) => send(n),
                Exp::Escape => in_plain_rust(|| with_continuation(|κ: Continuation<u8, ()>| κ.resume(1))),
            }
        }
    }

    fn in_plain_rust(inner: Comp<u8>) -> impl Computation<Output = u8> {
        primitive(move |machine| Ok(inner.apply(()).run(machine)? + 1))
    }

    impl SimpleLanguage for Escapes {
        const NAME: &str = "escapes";
        const SUMMARY: &str = "A capture under plain Rust";
        type Meaning = meaning;
    }

    #[test]
    fn a_search_keeps_the_first_thing_that_the_machine_assumed() {
        let findings = Search::of(&Escapes::workbench(), &["escapes"]).count(20).soundness().unwrap();
        let (program, message) = findings.assumption.unwrap();
        assert!(program == "escape" && message.contains("a continuation was captured"), "{program}: {message}");
    }
}
