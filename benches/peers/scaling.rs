//! How costs grow with the work, and how many programs `check` tries in a second.

use super::{Cost, ROUNDS, timed};
use denota::domain::prelude::*;
use serde_json::Value;
use std::{error::Error, fs, hint::black_box, path::Path, process::Command, time::Instant};

/// A program, the text that gives its size, and a smaller and a larger one to put there.
const SIZES: [(&str, &str, [&str; 2]); 13] = [
    ("fib", "fib 30", ["fib 25", "fib 30"]),
    ("tak", "tak 24 16 8", ["tak 21 14 7", "tak 24 16 8"]),
    ("loop", "loop 2000000", ["loop 2000000", "loop 20000000"]),
    ("cycles", "a) 1000000", ["a) 1000000", "a) 10000000"]),
    ("lists", "upto 300000", ["upto 100000", "upto 1000000"]),
    ("eval", "loop 200000", ["loop 20000", "loop 200000"]),
    ("r5rs/allocation", "size 20", ["size 2", "size 20"]),
    ("r5rs/callcc", "size 50", ["size 50", "size 500"]),
    ("r5rs/calls", "size 70", ["size 7", "size 70"]),
    ("r5rs/floats", "size 20", ["size 2", "size 20"]),
    ("r5rs/strings", "size 140", ["size 14", "size 140"]),
    ("r5rs/symbolic", "size 50", ["size 5", "size 50"]),
    ("r5rs/vectors", "size 35", ["size 4", "size 40"]),
];

/// Captures a continuation at each level on the way back from a deep recursion, and often at its bottom.
const CAPTURES: &str = "
    (define (capture) (call/cc (lambda (k) 1)))
    (define (down n) (if (= n 0) (do ((i 0 (+ i 1))) ((= i DEPTH) 0) (capture)) (+ (capture) (down (- n 1)) (capture))))
    (down DEPTH)";

fn denota(arguments: &[&str]) -> Result<(Cost, Value), Box<dyn Error>> {
    let (cost, output) = timed(Command::new(env!("CARGO_BIN_EXE_denota")).args(arguments).arg("--json"))?;
    Ok((cost, output.parse()?))
}

/// Prints how many times as long ten times the steps take.
///
/// The smaller program is timed over ten runs. A single short one could fall in a lull of a busy machine.
fn row(name: &str, language: &str, programs: [String; 2]) -> Result<(), Box<dyn Error>> {
    let mut best = [(f64::MAX, 0.0); 2];
    for (position, runs) in [(0, 10), (1, 1)].repeat(3) {
        let (mut seconds, mut steps) = (0.0, 0.0);
        for _ in 0..runs {
            let (cost, result) = denota(&["run", "--lang", language, "-e", &programs[position]])?;
            seconds += cost.seconds;
            steps += result["steps"].as_f64().ok_or("a run counts its steps")?;
            best[position].1 = cost.megabytes;
        }
        best[position].0 = best[position].0.min(seconds / steps);
    }
    println!("| {name} | {language} | {:.1} | {:.0} |", 10.0 * best[1].0 / best[0].0, best[1].1);
    Ok(())
}

/// The seconds that `count` allocations take, with a snapshot after each.
fn snapshots(count: u32) -> Result<f64, Box<dyn Error>> {
    #[notation]
    fn allocations(count: u32) -> Comp<Seq<Loc>, u32> {
        cond(
            count == 0,
            send(seq![]),
            alloc(count).then(|α| snapshot().then(|()| allocations(count - 1).then(|αs| send(seq![α] + αs)))),
        )
    }
    fn snapshot() -> impl Computation<u32, Output = ()> {
        primitive(|machine| {
            black_box(machine.snapshot());
            Ok(())
        })
    }
    let start = Instant::now();
    Machine::new(Store::constant(0)).run(allocations(count))?;
    Ok(start.elapsed().as_secs_f64())
}

pub fn show(folder: &Path) -> Result<(), Box<dyn Error>> {
    println!("| program | language | time for ten times the steps | MB at the larger size |\n|---|---|---|---|");
    for (name, size, sizes) in SIZES {
        let text = fs::read_to_string(folder.join(name).with_extension("scm"))?;
        if !text.contains(size) {
            return Err(format!("{name} does not say `{size}`").into());
        }
        let languages = match name {
            "loop" | "cycles" => &["scmqe", "r5rs"][..],
            _ if name.starts_with("r5rs") => &["r5rs"],
            _ => &["scmqe"],
        };
        for language in languages {
            row(name.trim_start_matches("r5rs/"), language, sizes.map(|own| text.replace(size, own)))?;
        }
    }
    row(
        "captures at depth 100,000 and 1,000,000",
        "r5rs",
        ["100000", "1000000"].map(|depth| CAPTURES.replace("DEPTH", depth)),
    )?;
    println!(
        "| a snapshot at each of 100,000 and 1,000,000 steps | | {:.1} | |\n",
        snapshots(1_000_000)? / snapshots(100_000)?
    );
    super::binding::show();
    for [first, second] in [["scm", "scmq"], ["r5rs", "r5rs+case-sensitive"]] {
        let mut fastest = 0.0_f64;
        for _ in 0..ROUNDS {
            let (cost, found) = denota(&["check", "--jobs", "1", "--lang", first, "--lang", second])?;
            fastest = fastest.max(found["tested"].as_f64().ok_or("a search counts its programs")? / cost.seconds);
        }
        println!("check of {first} against {second}: {fastest:.0} programs a second on one core");
    }
    Ok(())
}
