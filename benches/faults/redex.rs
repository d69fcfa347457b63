//! Redex's times on the bugs that have counterparts here, beside ours from the same run.

use std::{error::Error, process::Command};

/// `ours` has the language, the name and the seconds of each fault that was looked for.
pub fn show(ours: &[(&str, &str, String)]) -> Result<(), Box<dyn Error>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/faults/redex.rkt");
    let output = Command::new("racket").arg(script).output().map_err(|error| format!("cannot run racket: {error}"))?;
    if !output.status.success() {
        return Err(format!("{script} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    println!("\n| bug | Denota | Redex, from the grammar | Redex, from the typing rules |\n|---|---|---|---|");
    for line in String::from_utf8(output.stdout)?.lines() {
        let [model, number, from_grammar, from_rules] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("{script} printed `{line}`").into());
        };
        let language = if model == "let-poly" { "ml" } else { model };
        let own = ours.iter().find(|(own, name, _)| *own == language && name.starts_with(&format!("{number}:")));
        println!("| {model} {number} | {} | {from_grammar} | {from_rules} |", own.map_or("", |(.., seconds)| seconds));
    }
    Ok(())
}
