//! How soon `check` finds a fault in one clause, and how small a program it shrinks that to.
//!
//! `cargo bench --bench faults [-- PART-OF-A-NAME…]`. The generators know nothing of these faults.
//! With `--redex`, PLT Redex then looks for those that are in its own benchmark.

mod examples;
mod r5rs;
mod redex;
mod scheme;
mod textbooks;
mod typed;

use denota::{
    domain::{Equations, Semantics},
    workbench::{Findings, Language, Runner, Search, SearchError, UsageError},
};
use std::{
    error::Error,
    time::{Duration, Instant},
};

const SEEDS: [u64; 5] = [1, 2, 3, 4, 5];
/// A fault that is not found in this many seconds is a miss, unless `FAULT_SECONDS` gives another number.
const SECONDS: u64 = 10;
/// The one fault that is given longer.
const DEEPEST: (&str, u64) = ("2: no value restriction", 240);
/// How many programs each right semantics is searched with, for a false alarm.
const PROGRAMS_FOR_ALARMS: u64 = 20_000;

type Start = fn() -> Result<Runner, UsageError>;

/// What shows a fault.
#[derive(Clone, Copy)]
enum Evidence {
    /// The right semantics gives another result.
    Difference,
    /// An accepted program goes wrong. The right semantics takes no part.
    Soundness,
}

/// A language, and the same language with one clause replaced.
#[derive(Clone)]
struct Fault {
    language: &'static str,
    name: &'static str,
    evidence: Evidence,
    right: Start,
    wrong: Start,
}

impl Fault {
    fn new<L: Language, Q: Equations<L::Definition> + Default>(name: &'static str, evidence: Evidence) -> Self {
        fn runner<L: Language>(semantics: Semantics<L::Definition>) -> Result<Runner, UsageError> {
            Ok(Runner::new::<L>(L::NAME, semantics))
        }
        let (right, wrong) = (|| runner::<L>(L::semantics()?), || runner::<L>(L::semantics()?.with(Q::default())?));
        Self { language: L::NAME, name, evidence, right, wrong }
    }

    fn look(&self, search: Search<'_>, suspect: Start) -> Result<Findings, SearchError> {
        match self.evidence {
            Evidence::Difference => search.language(self.right).language(suspect).differences(),
            Evidence::Soundness => search.language(suspect).soundness(),
        }
    }

    /// The cells of the table for the seed that took the median time.
    fn measure(&self, time: Duration) -> Result<[String; 3], SearchError> {
        let mut found = Vec::new();
        for (tried, seed) in SEEDS.into_iter().enumerate() {
            if tried - found.len() > SEEDS.len() / 2 {
                break;
            }
            let start = Instant::now();
            let findings = self.look(Search::new().seed(seed).count(u64::MAX).time(time), self.wrong)?;
            found.extend(findings.counterexample.map(|trial| (start.elapsed(), findings.tested, trial.program)));
        }
        found.sort();
        Ok(found.get(SEEDS.len() / 2).map_or(["missed", "", ""].map(str::to_owned), |(time, tested, program)| {
            [format!("{:.2}", time.as_secs_f64()), tested.to_string(), format!("`{}`", program.replace('|', "\\|"))]
        }))
    }
}

/// Defines `faults()`. Each entry is a name, and the one clause that is replaced.
macro_rules! faults {
    ($($evidence:ident: $language:ty as $definition:ty { $($unit:ident $name:literal $clause:item)+ })+) => {
        $($(
            #[derive(Default)]
            struct $unit;

            #[semantics]
            impl Equations<$definition> for $unit {
                #[replace]
                $clause
            }
        )+)+

        pub fn faults() -> Vec<crate::Fault> {
            vec![$($(crate::Fault::new::<$language, $unit>($name, crate::Evidence::$evidence)),+),+]
        }
    };
}
use faults;

fn main() -> Result<(), Box<dyn Error>> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let seconds = std::env::var("FAULT_SECONDS").ok().and_then(|text| text.parse().ok());
    let mut faults =
        [scheme::faults(), r5rs::faults(), examples::faults(), textbooks::faults(), typed::faults()].concat();
    faults.retain(|Fault { language, name, .. }| {
        wanted.is_empty() || wanted.iter().any(|part| format!("{language} {name}").contains(part))
    });
    println!("| language | fault | seconds | programs | shrunk to |\n|---|---|---|---|---|");
    let mut times = Vec::new();
    for fault in &faults {
        let seconds = seconds.unwrap_or(if fault.name == DEEPEST.0 { DEEPEST.1 } else { SECONDS });
        let cells = fault.measure(Duration::from_secs(seconds))?;
        println!("| {} | {} | {} |", fault.language, fault.name, cells.join(" | "));
        let [time, ..] = cells;
        times.push((fault.language, fault.name, time, seconds));
    }
    faults.dedup_by_key(|fault| fault.language);
    for fault in &faults {
        let alarm = fault.look(Search::new().count(PROGRAMS_FOR_ALARMS), fault.right)?.counterexample;
        assert!(alarm.is_none(), "the right semantics of {} raised an alarm: {alarm:?}", fault.language);
    }
    println!("\nNone of the {} right semantics raised an alarm.", faults.len());
    if std::env::args().any(|argument| argument == "--redex") { redex::show(&times) } else { Ok(()) }
}
