//! A loop in the direct-style example `imp`, beside the same loop in CPython.

#![allow(dead_code, unused_imports, missing_docs, reason = "the example is a whole program, with its own tests")]

#[path = "../../examples/imp/main.rs"]
mod imp;

use super::{ROUNDS, succeeds, timed};
use denota::prelude::*;
use std::{error::Error, process::Command, time::Instant};

const IMP: &str = "while i < 3000000 do if s < 1000000 then s := s + i else s := s - i * 2 end; i := i + 1 end";
const PYTHON: &str = "
i = s = 0
while i < 3000000:
    if s < 1000000:
        s = s + i
    else:
        s = s - i * 2
    i = i + 1
print(f'{{i = {i}, s = {s}}}')";

pub fn show() -> Result<(), Box<dyn Error>> {
    if !succeeds(Command::new("python3").arg("--version")) {
        eprintln!("no row for imp: python3 is not installed");
        return Ok(());
    }
    let (mut ours, mut theirs) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        let (mut runner, start) = (imp::standard::Imp::workbench().runner("imp")?, Instant::now());
        let report = runner.run(Source::new("loop", IMP), Limits::default());
        ours = ours.min(start.elapsed().as_secs_f64());
        let (cost, state) = timed(Command::new("python3").args(["-c", PYTHON]))?;
        theirs = theirs.min(cost.seconds);
        if report.value() != Some(state.trim()) {
            return Err(format!("imp gave {:?}, and Python {state}", report.outcome).into());
        }
    }
    println!(
        "| program | seconds | time / cpython |\n|---|---|---|\n| a loop in imp | {ours:.2} | {:.2} |\n",
        ours / theirs
    );
    Ok(())
}
