//! Which steps of a run a trace shows.

use super::{Moment, Step};
use crate::running::runner::Runner;
use clap::Args;
use denota_domain::{Equation, definition::Kind};
use indexmap::IndexSet;

#[derive(Args)]
pub(crate) struct Selection {
    /// Cut the run after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=1_000_000))]
    pub(super) steps: usize,
    /// Show only the steps for which at most N others wait
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Show only this clause, or the clauses of this function, such as If or cons; repeat it for more
    #[arg(long = "clause", value_name = "NAME", allow_hyphen_values = true)]
    clauses: Vec<String>,
    /// Leave out the auxiliary functions
    #[arg(long)]
    brief: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("there is no clause or function `{name}`; the nearest are {}", nearest.join(", "))]
pub(crate) struct UnknownClause {
    name: String,
    nearest: Vec<&'static str>,
}

/// What `--clause` may call an equation.
fn names(equation: &Equation) -> impl Iterator<Item = &'static str> {
    [equation.name, equation.function].into_iter().chain(equation.brackets().map(|(shown, _)| shown))
}

fn is_called(equation: &Equation, wanted: &str) -> bool {
    names(equation).any(|name| name.replace('_', "-").eq_ignore_ascii_case(&wanted.replace('_', "-")))
}

impl Selection {
    /// Refuses a clause that none of the languages has.
    pub(crate) fn check(&self, languages: &[Runner]) -> Result<(), UnknownClause> {
        let mut equations = Vec::new();
        for definition in languages.iter().map(Runner::definition) {
            equations.extend(definition.clauses);
            equations.extend(definition.declarations.iter().filter_map(|declared| match declared.kind {
                Kind::Auxiliary { equation, .. } => Some(equation),
                _ => None,
            }));
        }
        let is_unknown = |name: &&String| !equations.iter().any(|equation| is_called(equation, name));
        let Some(name) = self.clauses.iter().find(is_unknown) else { return Ok(()) };
        let mut known: IndexSet<_> = equations.iter().flat_map(|equation| names(equation)).collect();
        known.sort_by_cached_key(|known| strsim::damerau_levenshtein(&known.to_lowercase(), &name.to_lowercase()));
        Err(UnknownClause { name: name.clone(), nearest: known.into_iter().take(5).collect() })
    }

    /// Whether `--clause` names this equation, or is not given.
    pub(super) fn names(&self, equation: &Equation) -> bool {
        self.clauses.is_empty() || self.clauses.iter().any(|name| is_called(equation, name))
    }

    fn has(&self, step: &Step) -> bool {
        self.depth.is_none_or(|deepest| step.depth <= deepest)
            && self.names(step.equation)
            && !(self.brief && step.phrase.is_none())
    }

    /// Keeps the selected steps. What the others did is put down to the nearest selected step around them.
    pub(super) fn apply(&self, steps: Vec<Step>, moments: Vec<Moment>) -> (Vec<Step>, Vec<Moment>) {
        /// The nearest selected step, and whether only tail calls lie between.
        #[derive(Clone, Copy)]
        struct Nearest {
            step: Option<usize>,
            is_tail: bool,
            is_itself: bool,
        }
        let (mut kept, mut nearest) = (Vec::<Step>::new(), Vec::<Nearest>::new());
        for step in steps {
            let above = step.parent.map(|parent| nearest[parent]);
            let (parent, is_tail) =
                (above.and_then(|above| above.step), step.is_tail && above.is_some_and(|above| above.is_tail));
            if self.has(&step) {
                nearest.push(Nearest { step: Some(kept.len()), is_tail: true, is_itself: true });
                let depth = parent.map_or(0, |parent| kept[parent].depth + usize::from(!is_tail));
                kept.push(Step { parent, is_tail: is_tail && parent.is_some(), depth, ..step });
            } else {
                nearest.push(Nearest { step: parent, is_tail, is_itself: false });
            }
        }
        let selected = |step: usize| nearest[step].step.filter(|_| nearest[step].is_itself);
        let mut shown = Vec::new();
        for moment in moments {
            match moment {
                Moment::Enter(step) => shown.extend(selected(step).map(Moment::Enter)),
                Moment::Pass { step, value, .. } => match (selected(step), shown.last_mut()) {
                    (Some(step), Some(Moment::Pass { outermost, .. }))
                        if kept[*outermost].is_tail && kept[*outermost].parent == Some(step) =>
                    {
                        *outermost = step;
                    }
                    (step, _) => shown.extend(step.map(|step| Moment::Pass { step, outermost: step, value })),
                },
                Moment::Write { step, location, is_new, value } => {
                    shown.push(Moment::Write {
                        step: step.and_then(|step| nearest[step].step),
                        location,
                        is_new,
                        value,
                    });
                }
            }
        }
        (kept, shown)
    }
}
