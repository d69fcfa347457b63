//! Two runs of one program side by side, and where they part.
//!
//! Two languages may reach the same result by different auxiliary functions and locations. So runs
//! are compared only on the program's own phrases: which is next, and what value it gives.

use super::{Moment, Trace, values::INITIAL_ENVIRONMENT};
use crate::results::{report::Outcome, verdict::Verdict};
use denota_domain::Span;
use serde_json::{Value, json};

/// Positions count the stops of a run: its entries and passes, and then its end.
pub(crate) struct Alignment {
    /// The stops to show together, in order.
    pub(super) pairs: Vec<[usize; 2]>,
    /// The first pair at which the runs differ.
    pub(super) parting: Option<usize>,
    /// Whether a value that was compared had been cut, and so may hide an earlier difference.
    has_cut_value: bool,
}

#[derive(PartialEq)]
enum Observation {
    Enter(Option<Span>),
    Pass(Option<Span>, String),
    End,
}

/// A value without the numbers of its locations, or the brackets of a sequence of one.
fn gist(text: &str) -> String {
    if text.starts_with(INITIAL_ENVIRONMENT) {
        return String::new();
    }
    let pieces = only_item(text).unwrap_or(text).split('α').enumerate();
    let unnumbered =
        pieces.map(|(position, piece)| piece.trim_start_matches(|digit| position > 0 && matches!(digit, '₀'..='₉')));
    unnumbered.collect::<Vec<_>>().join("α")
}

/// What is inside `⟨…⟩`, if that is one item.
fn only_item(text: &str) -> Option<&str> {
    let (inside, mut depth) = (text.strip_prefix('⟨')?.strip_suffix('⟩')?, 0);
    let is_one = inside.chars().all(|letter| {
        depth += i32::from("⟨{(".contains(letter)) - i32::from("⟩})".contains(letter));
        depth > 0 || letter != ','
    });
    is_one.then_some(inside)
}

impl Trace {
    pub(super) fn stops(&self) -> impl Iterator<Item = &Moment> {
        self.moments.iter().filter(|moment| !matches!(moment, Moment::Write { .. }))
    }

    fn observations(&self) -> Vec<(usize, Observation)> {
        let observed = self.stops().enumerate().filter_map(|(position, moment)| {
            let written = |step: &usize| self.steps[*step].is_written;
            let observation = match moment {
                Moment::Enter(step) => Observation::Enter(self.steps[Some(*step).filter(written)?].span),
                Moment::Pass { step, outermost, value } => {
                    let tail_calls = std::iter::successors(Some(*step), |step| {
                        self.steps[*step].parent.filter(|_| step != outermost)
                    });
                    Observation::Pass(self.steps[tail_calls.filter(written).last()?].span, gist(&value.meaning))
                }
                Moment::Write { .. } => return None,
            };
            Some((position, observation))
        });
        observed.chain([(self.stops().count(), Observation::End)]).collect()
    }

    /// The number of the step at a stop, and what happens there.
    fn event(&self, stop: usize) -> (Option<usize>, String) {
        match self.stops().nth(stop) {
            Some(Moment::Enter(step)) => {
                (Some(self.steps[*step].number), format!("{} begins", self.steps[*step].title))
            }
            Some(Moment::Pass { step, value, .. }) => {
                (Some(self.steps[*step].number), format!("{} passes on {}", self.steps[*step].title, value.text))
            }
            _ => (None, self.ending()),
        }
    }
}

impl Alignment {
    pub(crate) fn of(first: &Trace, second: &Trace) -> Self {
        let mut alignment = Self { pairs: vec![[0, 0]], parting: None, has_cut_value: false };
        let is_known = |trace: &Trace| !matches!(trace.report.outcome, Outcome::Exhausted(_));
        for ((left, ours), (right, theirs)) in first.observations().into_iter().zip(second.observations()) {
            alignment.advance([left, right]);
            let differs = match (&ours, &theirs) {
                (Observation::End, Observation::End) => {
                    Verdict::of(&[first.report.clone(), second.report.clone()]) == Verdict::Differ
                }
                (Observation::End, _) => is_known(first),
                (_, Observation::End) => is_known(second),
                _ => ours != theirs,
            };
            if differs {
                alignment.parting = Some(alignment.pairs.len() - 1);
                break;
            }
            alignment.has_cut_value |= matches!(&ours, Observation::Pass(_, value) if value.contains('…'));
        }
        alignment.advance([first.stops().count(), second.stops().count()]);
        alignment
    }

    /// Moves both runs on together, each until it reaches its goal.
    fn advance(&mut self, goals: [usize; 2]) {
        while let Some(&[left, right]) = self.pairs.last().filter(|last| **last != goals) {
            self.pairs.push([(left + 1).min(goals[0]), (right + 1).min(goals[1])]);
        }
    }

    fn events<'a>(&self, traces: &'a [Trace]) -> Option<impl Iterator<Item = (&'a str, (Option<usize>, String))>> {
        Some(
            traces
                .iter()
                .zip(self.pairs[self.parting?])
                .map(|(trace, stop)| (&*trace.report.language, trace.event(stop))),
        )
    }

    pub(crate) fn text(&self, traces: &[Trace]) -> String {
        let caveat = if self.has_cut_value { "Long values were compared only as far as they are shown.\n" } else { "" };
        let Some(events) = self.events(traces) else {
            return format!("{caveat}The runs do not part in the steps that are shown.");
        };
        events.fold(format!("{caveat}The runs part here:"), |text, (language, (step, event))| match step {
            Some(step) => format!("{text}\n  {language}, step {step}: {event}"),
            None => format!("{text}\n  {language}: {event}"),
        })
    }

    pub(crate) fn json(&self, traces: &[Trace]) -> Value {
        let describe = |(language, (step, event))| json!({ "language": language, "step": step, "event": event });
        self.events(traces).map_or(Value::Null, |events| events.map(describe).collect())
    }
}
