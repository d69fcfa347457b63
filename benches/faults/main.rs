//! How soon `check` finds a fault in one clause, and how small a program it shrinks that to.
//!
//! `cargo bench --bench faults [-- PART-OF-A-NAME…]`. The generators know nothing of these faults.

mod examples;
mod r5rs;
mod scheme;

use denota::{
    domain::{Equations, Semantics},
    workbench::{Language, Runner, Search, SearchError, UsageError},
};
use std::time::Instant;

const SEEDS: [u64; 3] = [1, 2, 3];
/// A fault that is not found in this many programs is a miss.
const MOST_PROGRAMS: u64 = 500_000;

/// A language, and the same language with one clause replaced.
struct Fault {
    language: &'static str,
    name: &'static str,
    right: fn() -> Result<Runner, UsageError>,
    wrong: fn() -> Result<Runner, UsageError>,
}

impl Fault {
    fn new<L: Language, Q: Equations<L::Definition> + Default>(name: &'static str) -> Self {
        fn runner<L: Language>(semantics: Semantics<L::Definition>) -> Result<Runner, UsageError> {
            Ok(Runner::new::<L>(L::NAME, semantics))
        }
        let (right, wrong) = (|| runner::<L>(L::semantics()?), || runner::<L>(L::semantics()?.with(Q::default())?));
        Self { language: L::NAME, name, right, wrong }
    }
}

/// Defines `faults()`. Each entry is a name, and the one clause that is replaced.
macro_rules! faults {
    ($($language:ty as $definition:ty { $($unit:ident $name:literal $clause:item)+ })+) => {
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
            vec![$($(crate::Fault::new::<$language, $unit>($name)),+),+]
        }
    };
}
use faults;

fn main() -> Result<(), SearchError> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let faults = [scheme::faults(), r5rs::faults(), examples::faults()].into_iter().flatten();
    println!("| language | fault | seconds | programs | characters | shrunk to |\n|---|---|---|---|---|---|");
    for fault in faults.filter(|fault| wanted.is_empty() || wanted.iter().any(|part| fault.name.contains(part))) {
        let mut results = Vec::new();
        for seed in SEEDS {
            let (start, search) = (Instant::now(), Search::new().language(fault.right).language(fault.wrong));
            let findings = search.seed(seed).count(MOST_PROGRAMS).differences()?;
            let program = findings.counterexample.map(|found| found.program);
            results.push((program.is_none(), findings.tested, start.elapsed().as_secs_f64(), program));
        }
        // The table has the seed that needed the most programs.
        let Some((_, tested, seconds, program)) = results.into_iter().max_by_key(|result| (result.0, result.1)) else {
            continue;
        };
        let found = program.map_or(" | missed".to_owned(), |program| format!("{} | `{program}`", program.len()));
        println!("| {} | {} | {seconds:.2} | {tested} | {found} |", fault.language, fault.name);
    }
    Ok(())
}
