//! The search for a program that breaks a property, for `check`, `equiv` and users' own tests.
//!
//! A language's `Generator` is advice, which `signature` reads and `rules` joins to the grammar. From the rules,
//! `enumeration` and `random` make programs, and `text` writes them. `experiment` judges each program, with
//! `contexts` for `equiv` and `external` for another implementation. `corpus` keeps the programs that have new
//! `features` or `uses` of names, as `frozen` trees, for `random` to build on. `rounds` drives the search, each
//! thread is a `worker`, and `tally` counts the results. `shrink` reduces a program that fails, and `kinds` tells
//! failures apart.

mod contexts;
mod corpus;
mod enumeration;
mod experiment;
pub(crate) mod external;
mod features;
pub(crate) mod findings;
mod frozen;
mod kinds;
mod parts;
mod random;
mod rounds;
mod rules;
mod shrink;
mod signature;
mod tally;
mod text;
mod uses;
mod worker;

use crate::{
    language::{generator::Generator, property::Test},
    results::{report::Outcome, trial::Trial, verdict::Verdict},
    running::runner::Runner,
    system::{system, tell_tester},
    workbench::{UsageError, Workbench},
};
use denota_domain::Limits;
use experiment::Experiment;
use external::External;
use findings::{Findings, SearchError};
use rounds::Rounds;
use rules::Rules;
use std::time::Duration;

/// The steps that each run may take by default. Generated programs are small, so few need more.
pub(crate) const FUEL: u64 = 10_000;

/// Generates programs of a language, runs each in that and any other languages, and shrinks one that fails.
///
/// The smallest programs come first, in order of size. After them some are random, and most are small changes to
/// earlier ones that made the equations do something new. The findings depend on the seed and the count, and
/// not on the number of threads.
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
    time: Option<Duration>,
    finds_all: bool,
    /// Called once for each program that has been tried.
    pub(crate) progress: Option<Box<dyn Fn() + Sync>>,
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Search<'a> {
    /// A search with no language yet: seed 1, 50,000 programs, 10,000 steps a run, and a thread for each core.
    pub fn new() -> Self {
        let jobs = system().cores().unwrap_or(1);
        let limits = Limits::default().fuel(FUEL).memory(1 << 28);
        Self {
            languages: Vec::new(),
            generator: None,
            seed: 1,
            count: 50_000,
            jobs,
            limits,
            time: None,
            finds_all: false,
            progress: None,
        }
    }

    /// A search in languages of `workbench`, each written as `NAME[+VARIATION…]`.
    pub fn of(workbench: &'a Workbench, languages: &[impl AsRef<str>]) -> Self {
        let names = languages.iter().map(|name| name.as_ref().to_owned());
        names.fold(Self::new(), |search, name| search.language(move || workbench.runner(&name)))
    }

    /// Adds a language. Each thread calls `runner` to make its runner. Programs are those of the first language.
    pub fn language(mut self, runner: impl Fn() -> Result<Runner, UsageError> + Sync + 'a) -> Self {
        self.languages.push(Box::new(runner));
        self
    }

    /// Uses `generator` in place of the first language's generator.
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

    /// Ends the search after about this long, even if the count is not reached. The findings then depend on the machine.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Goes on after a program fails, and gives one of each kind in [`Findings::differences`].
    pub fn all(self) -> Self {
        Self { finds_all: true, ..self }
    }

    /// Looks for a program of the first language that goes `wrong`, as `check` does with one language.
    pub fn soundness(&self) -> Result<Findings, SearchError> {
        self.carry_out(Experiment::Results(|reports| !matches!(reports[0].outcome, Outcome::Wrong { .. })))
    }

    /// Looks for a program that breaks one of the first language's own [`Property`](crate::Property)s.
    pub fn named(&self, name: &str) -> Result<Findings, SearchError> {
        let all = self.runners()?.first().map(Runner::properties).unwrap_or_default();
        let unknown = || SearchError::UnknownProperty {
            name: name.to_owned(),
            known: all.iter().map(|property| property.name).collect(),
        };
        match &all.iter().find(|property| property.name == name).ok_or_else(unknown)?.test {
            Test::Holds(holds) => self.property(holds),
            Test::Keeps(transform) => self.carry_out(Experiment::Transformed(&**transform)),
        }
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
            Ok(findings @ Findings { counterexample: None, .. }) => {
                let ambiguous = findings.ambiguous.iter().map(|(program, remark)| (program, &remark.message));
                let assumed = findings.assumption.iter().map(|(program, message)| (program, message));
                ambiguous
                    .chain(assumed)
                    .for_each(|(program, message)| tell_tester(&format!("warning: in `{program}`, {message}")));
                findings
                    .shallowness()
                    .iter()
                    .for_each(|reason| tell_tester(&format!("warning: the search was shallow: {reason}")));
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
        self.carry_out(Experiment::Results(|reports| Verdict::of(reports) == Verdict::Agree))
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
        Rounds::new(self, experiment, rules).run()
    }
}
