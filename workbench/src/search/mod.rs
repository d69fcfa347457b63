//! The search for a program that breaks a property, for `check`, `equiv` and users' own tests.
//!
//! `generator` is a language's advice, which `signature` reads and `rules` joins to the grammar. From the
//! rules, `enumeration` and `random` make programs, and `text` writes them. `experiment` judges each, with
//! `contexts` for `equiv` and `external` for another implementation.
//! `rounds` drives all this, and `shrink` reduces what fails.
//!
//! It uses `workbench` and `running`. A language names its `generator`, which is only data.

mod contexts;
mod enumeration;
mod experiment;
pub(crate) mod external;
pub(crate) mod generator;
mod random;
mod rounds;
mod rules;
mod shrink;
mod signature;
mod text;

use crate::{
    language::Kept,
    running::{report::Report, runner::Runner, verdict::Verdict},
    workbench::{UsageError, Workbench},
};
use denota_domain::{Equation, Limits, Remark, grammar::Tree};
use experiment::Experiment;
use external::External;
use generator::Generator;
use rounds::Rounds;
use rules::Rules;
use std::num::NonZero;

/// The steps that each run may take by default. Generated programs are small, so few need more.
pub(crate) const FUEL: u64 = 10_000;

/// Generates programs of a language, runs each in that and any other languages, and shrinks one that fails.
///
/// The smallest programs come first, in order of size, and then random ones. The findings depend on
/// the seed and the count, and not on the number of threads.
///
/// ```
/// use denota_domain::prelude::*;
/// use denota_workbench::{Search, SimpleLanguage};
///
/// #[derive(Syntax)]
/// enum Exp {
///     Number(u8),
///     #[syntax("-")]
///     Minus(Phrase<Exp>, Phrase<Exp>),
/// }
///
/// struct Arithmetic;
///
/// #[semantics]
/// impl Equations for Arithmetic {
///     fn value(phrase: Phrase<Exp>) -> Comp<i64> {
///         match phrase {
///             Exp::Number(n) => send(i64::from(n)),
///             Exp::Minus(a, b) => value[a].then(|m| value[b].then(|n| send(m - n))),
///         }
///     }
/// }
///
/// impl SimpleLanguage for Arithmetic {
///     const NAME: &str = "arithmetic";
///     const SUMMARY: &str = "Subtraction";
///     type Meaning = value;
/// }
///
/// let workbench = Arithmetic::workbench();
/// let search = Search::of(&workbench, &["arithmetic"]).count(500);
/// search.assert(|trial| trial.reports[0].value().is_some());
///
/// let findings = search.property(|trial| trial.reports[0].value().is_some_and(|text| !text.starts_with('-')))?;
/// assert_eq!(findings.counterexample.unwrap().program, "(- 0 1)");
/// # Ok::<(), denota_workbench::SearchError>(())
/// ```
#[must_use]
pub struct Search<'a> {
    languages: Vec<Box<dyn Fn() -> Result<Runner, UsageError> + Sync + 'a>>,
    generator: Option<Generator>,
    seed: u64,
    count: u64,
    jobs: usize,
    limits: Limits,
    /// It is told the number of each program that has been tried.
    pub(crate) progress: Option<Box<dyn Fn(u64) + Sync + 'a>>,
}

/// A program, and what each language made of it. No run was cut short, or was refused files.
#[derive(Debug)]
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
    values: Vec<Kept>,
}

impl Trial {
    /// The answer of the report at `position` as a value, unless it has none, as ⊥ has not.
    ///
    /// Panics if that is not the answer of a [`SimpleLanguage`](crate::SimpleLanguage) whose answers are `T`s.
    #[track_caller]
    pub fn value<T: 'static>(&self, position: usize) -> Option<&T> {
        let report = &self.reports[position];
        report.value()?;
        let value = self.values.get(position).and_then(Kept::get);
        assert!(
            value.is_some(),
            "the answers of {} are not of the type {}",
            report.language,
            std::any::type_name::<T>()
        );
        value
    }
}

/// What a search found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The seed.
    pub seed: u64,
    /// How many programs were tried, up to the one that failed.
    pub tested: u64,
    /// How many of those were cut short, were refused files or standard input, or were not programs of a later language.
    pub undecided: u64,
    /// The program that failed, shrunk.
    pub counterexample: Option<Trial>,
    /// The clauses of the first language that no program reached.
    pub unreached: Vec<&'static Equation>,
    /// Those that its generator says cannot be reached. They are not among the others.
    pub unreachable: Vec<&'static Equation>,
    /// A generated program that the grammar reads in two ways, and what the reader said of it.
    pub ambiguous: Option<(String, Remark)>,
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
        _ => format!("all {tested} programs were cut short, refused files, or rejected by a later language"),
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
    /// Ctrl-C ended the search.
    #[error("interrupted")]
    Interrupted,
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Search<'a> {
    /// A search with no language yet: seed 1, 50,000 programs, 10,000 steps a run, and a thread for each core.
    pub fn new() -> Self {
        let jobs = std::thread::available_parallelism().map_or(1, NonZero::get);
        let limits = Limits::default().fuel(FUEL).memory(1 << 28);
        Self { languages: Vec::new(), generator: None, seed: 1, count: 50_000, jobs, limits, progress: None }
    }

    /// A search in languages of `workbench`, each written as `NAME[+VARIATION…]`.
    pub fn of(workbench: &'a Workbench, languages: &[impl AsRef<str>]) -> Self {
        let names = languages.iter().map(|name| name.as_ref().to_owned());
        names.fold(Self::new(), |search, name| search.language(move || workbench.runner(&name)))
    }

    /// Adds a language. Each thread calls `runner` for one of its own. Programs are those of the first.
    pub fn language(mut self, runner: impl Fn() -> Result<Runner, UsageError> + Sync + 'a) -> Self {
        self.languages.push(Box::new(runner));
        self
    }

    /// Uses `generator` in place of the first language's own.
    pub fn generator(self, generator: Generator) -> Self {
        Self { generator: Some(generator), ..self }
    }

    /// Chooses other random programs.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how many programs are tried.
    pub fn count(self, count: u64) -> Self {
        Self { count, ..self }
    }

    /// Sets how many threads do the work.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Sets the limits of each run.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Looks for a program of which `holds` is false.
    pub fn property(&self, holds: impl Fn(&Trial) -> bool + Sync) -> Result<Findings, SearchError> {
        self.carry_out(Experiment::Property(&holds))
    }

    /// As [`property`](Self::property), for a test: it panics with a counterexample or an error.
    ///
    /// `holds` never sees a run that was cut short, so it cannot test that programs end: look at [`Findings::undecided`].
    #[track_caller]
    pub fn assert(&self, holds: impl Fn(&Trial) -> bool + Sync) {
        match self.property(holds) {
            Ok(Findings { counterexample: None, ambiguous, .. }) => {
                ambiguous.iter().for_each(|(program, remark)| eprintln!("warning: in `{program}`, {}", remark.message));
            }
            Ok(Findings { counterexample: Some(Trial { program, reports, .. }), seed, .. }) => {
                let results = reports.iter().map(|report| format!("\n  {}", report.json()));
                panic!("with seed {seed}, the property fails for {program}{}", results.collect::<String>())
            }
            Err(error) => panic!("{error}"),
        }
    }

    /// Looks for a program on which the languages differ, as `check` does.
    pub fn differences(&self) -> Result<Findings, SearchError> {
        self.property(|trial| Verdict::of(&trial.reports) == Verdict::Agree)
    }

    /// Looks for a context that tells two expressions of the first language apart, as `equiv` does.
    pub fn contexts(&self, expressions: [&str; 2]) -> Result<Findings, SearchError> {
        // A comment at the end of an expression must not take the rest of the context with it.
        let closed = |text: &str| format!("{}{}", text.trim(), if text.contains(';') { "\n" } else { "" });
        self.carry_out(Experiment::Contexts(&expressions.map(closed)))
    }

    pub(crate) fn against(&self, external: &External) -> Result<Findings, SearchError> {
        self.carry_out(Experiment::Against(external))
    }

    fn runners(&self) -> Result<Vec<Runner>, UsageError> {
        self.languages.iter().map(|runner| runner()).collect()
    }

    fn carry_out(&self, experiment: Experiment<'_>) -> Result<Findings, SearchError> {
        let first = self.runners()?.into_iter().next().ok_or(SearchError::NoGenerator)?;
        let generator = self.generator.clone().or_else(|| first.generator()).ok_or(SearchError::NoGenerator)?;
        let expressions = if let Experiment::Contexts(expressions) = experiment { Some(expressions) } else { None };
        let rules = Rules::new(&generator, expressions).map_err(SearchError::Generator)?;
        Rounds { search: self, experiment, rules, count: self.count, ambiguous: Default::default() }
            .run(first.clauses())
    }
}
