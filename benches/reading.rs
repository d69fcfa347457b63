//! How the time to read a written syntax grows with the text: `cargo bench --bench reading`.

#![allow(dead_code, missing_docs, reason = "only the syntax of each language is used")]

#[path = "../examples/imp/syntax.rs"]
mod imp;
#[path = "../tests/languages/written/pascal.rs"]
mod pascal;

use denota::{domain::grammar::Syntax, prelude::*, workbench::read};
use std::{hint::black_box, time::Instant};

const COUNTS: [usize; 3] = [1_000, 10_000, 100_000];
const ROUNDS: usize = 5;

/// The least time of one reading. A short text is read as often as makes up the longest.
fn seconds<T: Syntax>(text: &str, count: usize) -> Result<f64, SyntaxError> {
    let (mut least, runs) = (f64::MAX, COUNTS[2] / count);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        for _ in 0..runs {
            black_box(read::<Phrase<T>>(text.into())?);
        }
        least = least.min(start.elapsed().as_secs_f64() / runs as f64);
    }
    Ok(least)
}

fn row<T: Syntax>(name: &str, [start, repeated, end]: [&str; 3]) -> Result<(), SyntaxError> {
    let [short, middle, long] =
        COUNTS.map(|count| seconds::<T>(&format!("{start}{}{end}", repeated.repeat(count)), count));
    let (short, middle, long) = (short?, middle?, long?);
    println!("| {name} | {:.1} | {:.1} | {long:.2} |", middle / short, long / middle);
    Ok(())
}

fn main() -> Result<(), SyntaxError> {
    println!("| text | 10,000 / 1,000 | 100,000 / 10,000 | seconds for 100,000 |\n|---|---|---|---|");
    row::<imp::Com>("imp, assignments", ["", "x := (x + 1) * y;\n", ""])?;
    row::<imp::Com>("imp, loops", ["", "while x < 9 and not y = 0 do x := x + 1; skip end;\n", "skip"])?;
    row::<imp::Com>("imp, one sum", ["x := 0", " + 1", ""])?;
    let statement = "if a[i].key < 0 then p(i, 1) else i := i + 1;\n";
    row::<pascal::Program>("Pascal, statements", ["program p; begin ", statement, "end."])?;
    row::<pascal::Program>("Pascal, a chain of `else if`", ["program p; begin ", "if a then p else ", "q end."])
}
