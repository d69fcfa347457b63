//! Redex's times on the bugs that have counterparts here, beside ours from the same run.

use std::{error::Error, process::Command};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/faults/redex.rkt");
const MOST_SECONDS: &str = "10";

/// Our language, Redex's model of it, and the numbers of the bugs that both have.
const BUGS: [(&str, &str, &[u8]); 3] = [
    ("stlc+lists", "stlc+lists/stlc", &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ("poly-stlc", "poly-stlc/poly-stlc", &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ("ml", "let-poly/let-poly", &[2, 3]),
];

/// Each search has a process of its own, as one that is stopped within a process can leave the next one blocked.
fn time_to_find(model: &str, generator: &str) -> Result<String, Box<dyn Error>> {
    let output = Command::new("racket").args([SCRIPT, model, generator, MOST_SECONDS]).output();
    let output = output.map_err(|error| format!("cannot run racket: {error}"))?;
    if !output.status.success() {
        return Err(format!("{SCRIPT} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// `ours` has the language, the name and the seconds of each fault that was looked for.
pub fn show(ours: &[(&str, &str, String)]) -> Result<(), Box<dyn Error>> {
    println!("\n| bug | Denota | Redex, from the grammar | Redex, from the typing rules |\n|---|---|---|---|");
    for (language, family, numbers) in BUGS {
        for number in numbers {
            let model = format!("{family}-{number}");
            let (from_grammar, from_rules) = (time_to_find(&model, "adhoc-mod")?, time_to_find(&model, "typed-mod")?);
            let own = ours.iter().find(|(own, name, _)| *own == language && name.starts_with(&format!("{number}:")));
            let own = own.map_or("", |(.., seconds)| seconds);
            println!("| {language} {number} | {own} | {from_grammar} | {from_rules} |");
        }
    }
    Ok(())
}
