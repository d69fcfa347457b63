//! Redex's times on the bugs that have counterparts here, beside ours from the same run.

use std::{error::Error, process::Command};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/faults/redex.rkt");

/// Our language, Redex's model of it, and the numbers of the bugs that both have.
const BUGS: [(&str, &str, &[u8]); 3] = [
    ("stlc+lists", "stlc+lists/stlc", &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ("poly-stlc", "poly-stlc/poly-stlc", &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ("ml", "let-poly/let-poly", &[2, 3]),
];

/// Each search has a process of its own, as one that is stopped within a process can leave the next one blocked.
fn time_to_find(model: &str, generator: &str, most_seconds: u64) -> Result<String, Box<dyn Error>> {
    let output = Command::new("racket").args([SCRIPT, model, generator, &most_seconds.to_string()]).output();
    let output = output.map_err(|error| format!("cannot run racket: {error}"))?;
    if !output.status.success() {
        return Err(format!("{SCRIPT} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// `ours` has each fault that was looked for: its language, its name, its time, and the seconds that it was given.
/// Redex is given as many.
pub fn show(ours: &[(&str, &str, String, u64)]) -> Result<(), Box<dyn Error>> {
    println!("\n| bug | Denota | Redex, from the grammar | Redex, from the typing rules |\n|---|---|---|---|");
    for (language, family, numbers) in BUGS {
        for number in numbers {
            let own = ours.iter().find(|(own, name, ..)| *own == language && name.starts_with(&format!("{number}:")));
            let Some((.., own, most_seconds)) = own else { continue };
            let time_of = |generator| time_to_find(&format!("{family}-{number}"), generator, *most_seconds);
            let (from_grammar, from_rules) = (time_of("adhoc-mod")?, time_of("typed-mod")?);
            println!("| {language} {number} | {own} | {from_grammar} | {from_rules} |");
        }
    }
    Ok(())
}
