//! What is done with each generated program.

use super::{
    external::External,
    findings::SearchError,
    rules::{HOLE, Rules},
    shrink::last_expression,
};
use crate::{
    language::property::Transform,
    results::{
        answer::AnyValue,
        report::{Outcome, Report},
        trial::Trial,
        verdict::Verdict,
    },
    running::{
        engine::Program,
        runner::{Attempt, Runner},
    },
};
use denota_domain::{
    Limit, Limits, Stop,
    grammar::Tree,
    internal::{Log, logged},
};

/// A run that takes this many times the steps of another is not just in a slower language.
const FAR_LONGER: u64 = 20;

#[derive(Clone, Copy)]
pub(super) enum Experiment<'a> {
    /// The program runs in each language, and the predicate should hold.
    Property(&'a (dyn Fn(&Trial) -> bool + Sync)),
    /// As `Property`, for a predicate that needs neither the text nor any place in it.
    Results(fn(&[Report]) -> bool),
    /// The program is a context, which should mean the same with either of these expressions in its hole.
    Contexts(&'a [String; 2]),
    /// The program should mean the same after this transformation.
    Transformed(&'a Transform),
    /// Another implementation should print the same for the program.
    Against(&'a External),
}

pub(super) enum Judgement {
    /// The first language does not accept the program. Another program takes its place.
    Rejected,
    /// The program is of no use to the experiment. Another program takes its place.
    Skipped,
    Undecided,
    Holds,
    Fails(Trial),
}

/// How a program gets to the languages.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    /// The program is printed and read.
    Text,
    /// The program goes as a tree, which is quicker. If it fails or is rejected, its text is tried, and decides.
    Tree,
}

/// What the runs of one program did.
#[derive(Default)]
pub(super) struct Observed {
    pub(super) runs: Vec<Log>,
    /// Whether the first run soon had a value, and a later one ran out of fuel.
    pub(super) is_one_sided: bool,
    /// The first thing that the machine had to assume in any run.
    pub(super) assumption: Option<String>,
    /// Whether the first run had a value. The fields below are of the first run too.
    pub(super) has_value: bool,
    pub(super) steps: u64,
    pub(super) typing: Option<String>,
    pub(super) ending: String,
}

/// The outcome, with all numbers alike and without the end of a long value.
fn ending(outcome: &Outcome) -> String {
    const LONGEST: usize = 10;
    let Outcome::Value { value, .. } = outcome else { return outcome.name().to_owned() };
    value.chars().filter(|letter| !letter.is_ascii_digit() && !"- ".contains(*letter)).take(LONGEST).collect()
}

impl Observed {
    fn run(
        &mut self,
        runner: &Runner,
        program: Program<'_>,
        limits: &Limits,
    ) -> Result<(Report, AnyValue), SearchError> {
        let Attempt { report, value, typing, log } = runner.try_out(program, limits.clone());
        if self.runs.is_empty() {
            (self.steps, self.typing, self.ending) = (report.steps, typing, ending(&report.outcome));
            self.has_value = report.value().is_some();
        }
        self.is_one_sided |= self.has_value
            && report.outcome == Outcome::Exhausted(Limit::Fuel)
            && report.steps / FAR_LONGER > self.steps;
        self.runs.push(log);
        self.assumption = self.assumption.take().or_else(|| report.diagnostics.first().cloned());
        if report.outcome == Outcome::Exhausted(Limit::Interrupt) {
            Err(SearchError::Interrupted)
        } else {
            Ok((report, value))
        }
    }
}

/// Judges a program by [`Route::Tree`]. `None` if the program must be judged again as a text.
fn judge_tree(
    holds: fn(&[Report]) -> bool,
    tree: &Tree,
    runners: &[Runner],
    limits: &Limits,
    observed: &mut Observed,
) -> Result<Option<Judgement>, SearchError> {
    let mut reports = Vec::with_capacity(runners.len());
    for runner in runners {
        match observed.run(runner, Program::Tree(tree), limits)? {
            (report, _) if report.is_rejected() => return Ok(None),
            (report, _) if !report.has_known_meaning() => return Ok(Some(Judgement::Undecided)),
            (report, _) => reports.push(report),
        }
    }
    Ok(holds(&reports).then_some(Judgement::Holds))
}

impl Experiment<'_> {
    /// How many times shrinking may repeat the experiment.
    pub(super) fn most_tries(&self) -> usize {
        if matches!(self, Self::Against(_)) { 3_000 } else { 50_000 }
    }

    /// The text of the program, and any other text that should mean the same. `None` skips the program.
    fn texts(&self, rules: &Rules, tree: &Tree) -> Result<Option<(String, Option<String>)>, SearchError> {
        Ok(match self {
            Self::Property(_) | Self::Results(_) => Some((rules.text(tree), None)),
            Self::Against(_) => Some((portable(rules, tree), None)),
            Self::Contexts(expressions) => rules.filled(tree, expressions).map(|[first, second]| (first, Some(second))),
            Self::Transformed(transform) => {
                let unfit = || SearchError::Generator("the property transforms another type of programs".to_owned());
                Some((rules.text(tree), Some(rules.text(&transform(tree).ok_or_else(unfit)?))))
            }
        })
    }

    pub(super) fn judge(
        &self,
        rules: &Rules,
        tree: &Tree,
        runners: &[Runner],
        limits: &Limits,
        route: Route,
        observed: &mut Observed,
    ) -> Result<Judgement, SearchError> {
        // Most of what is made for a typed language is ill-typed, and need never be written and read.
        if !matches!(self, Self::Contexts(_))
            && runners[0].profile.has_types
            && let (Some(Err(Stop::Wrong { .. } | Stop::Bottom { .. })), log) =
                logged(|| runners[0].type_of(tree, limits.clone()))
        {
            observed.runs.push(log);
            return Ok(Judgement::Rejected);
        }
        if let (Self::Results(holds), Route::Tree) = (self, route) {
            if let Some(judgement) = judge_tree(*holds, tree, runners, limits, observed)? {
                return Ok(judgement);
            }
            *observed = Observed::default();
        }
        let Some((program, other)) = self.texts(rules, tree)? else { return Ok(Judgement::Skipped) };
        let mut values = Vec::new();
        let mut run = |runner: &Runner, program: &str| {
            let (report, value) = observed.run(runner, Program::Text(program.into()), limits)?;
            values.push(value);
            Ok::<_, SearchError>(report)
        };
        let mut reports = vec![run(&runners[0], &program)?];
        if reports[0].is_rejected() {
            return Ok(Judgement::Rejected);
        } else if !reports[0].has_known_meaning() {
            return Ok(Judgement::Undecided);
        }
        if let Self::Against(external) = self {
            let is_open = |output| rules.generator.portable.is_some_and(|portable| (portable.is_open)(output));
            let Some(expected) = printed(&reports[0]).filter(|_| !is_open(&reports[0].output)) else {
                return Ok(Judgement::Skipped);
            };
            reports.push(external.run(&program)?);
            if printed(&reports[1]).is_some_and(|output| output.split_whitespace().eq(expected.split_whitespace())) {
                return Ok(Judgement::Holds);
            }
        }
        for runner in &runners[usize::from(other.is_none())..] {
            reports.push(run(runner, other.as_ref().unwrap_or(&program))?);
        }
        // A transformation that gives no program at all has not kept the meaning.
        let is_spoilt = matches!(self, Self::Transformed(_)) && reports.iter().any(Report::is_rejected);
        if !is_spoilt && !reports.iter().all(Report::has_known_meaning) {
            return Ok(Judgement::Undecided);
        }
        let trial = Trial { program, other, tree: tree.clone(), reports, values };
        let holds = match self {
            Self::Property(predicate) => predicate(&trial),
            Self::Results(predicate) => predicate(&trial.reports),
            Self::Contexts(_) | Self::Transformed(_) => !is_spoilt && Verdict::of(&trial.reports) == Verdict::Agree,
            Self::Against(_) => false,
        };
        // Values that look the same may have a part that cannot be compared.
        let compares = !is_spoilt && !matches!(self, Self::Property(_) | Self::Against(_));
        Ok(match holds {
            true => Judgement::Holds,
            false if compares && Verdict::of(&trial.reports) == Verdict::Undecided => Judgement::Undecided,
            false => Judgement::Fails(trial),
        })
    }
}

/// The text of the program, changed to print its result if the language says how.
fn portable(rules: &Rules, tree: &Tree) -> String {
    let printing = rules.generator.portable.and_then(|portable| {
        let mut last = String::new();
        let context = last_expression(rules, tree, |expression| {
            last = rules.text(expression);
            Tree::Identifier(HOLE.into())
        })?;
        Some(rules.text(&context).replace(HOLE, &portable.printing.replace("{}", &last)))
    });
    printing.unwrap_or_else(|| rules.text(tree))
}

/// What `run` would print, if the program has a value.
fn printed(report: &Report) -> Option<String> {
    let Outcome::Value { value, printed } = &report.outcome else { return None };
    Some(format!("{}\n{}", report.output, if *printed { value } else { "" }))
}
