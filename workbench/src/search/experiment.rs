//! What is done with each generated program.

use super::{
    SearchError, Trial,
    external::External,
    rules::{HOLE, Rules},
    shrink::last_expression,
};
use crate::running::{
    report::{Outcome, Report},
    runner::Runner,
    verdict::Verdict,
};
use denota_domain::{Limit, Limits, grammar::Tree};

pub(super) enum Experiment<'a> {
    /// The program runs in each language, and the predicate should hold.
    Property(&'a (dyn Fn(&Trial) -> bool + Sync)),
    /// The program is a context. Filled with each of these, it should mean the same.
    Contexts(&'a [String; 2]),
    Against(&'a External),
}

pub(super) enum Judgement {
    /// It is not a program of the first language, or is of no use to the experiment. Another takes its place.
    Skipped,
    Undecided,
    Holds,
    Fails(Trial),
}

impl Experiment<'_> {
    /// How many times shrinking may repeat it.
    pub(super) fn most_tries(&self) -> usize {
        if matches!(self, Self::Against(_)) { 3_000 } else { 50_000 }
    }

    pub(super) fn judge(
        &self,
        rules: &Rules,
        tree: &Tree,
        runners: &[Runner],
        limits: &Limits,
    ) -> Result<Judgement, SearchError> {
        let mut values = Vec::new();
        let mut run = |runner: &Runner, program: &str| match runner.try_out(program, limits.clone()) {
            (Report { outcome: Outcome::Exhausted(Limit::Interrupt), .. }, _) => Err(SearchError::Interrupted),
            (report, value) => {
                values.push(value);
                Ok(report)
            }
        };
        let (program, other) = match self {
            Self::Property(_) => (rules.text(tree), None),
            Self::Against(_) => (portable(rules, tree), None),
            Self::Contexts(expressions) => match rules.filled(tree, expressions) {
                Some([first, second]) => (first, Some(second)),
                None => return Ok(Judgement::Skipped),
            },
        };
        let mut reports = vec![run(&runners[0], &program)?];
        if reports[0].is_rejected() {
            return Ok(Judgement::Skipped);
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
        if !reports.iter().all(Report::has_known_meaning) {
            return Ok(Judgement::Undecided);
        }
        let trial = Trial { program, other, tree: tree.clone(), reports, values };
        let holds = match self {
            Self::Property(predicate) => predicate(&trial),
            Self::Contexts(_) => Verdict::of(&trial.reports) == Verdict::Agree,
            Self::Against(_) => false,
        };
        Ok(if holds { Judgement::Holds } else { Judgement::Fails(trial) })
    }
}

/// The program as one that prints its own result, if the language says how.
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
