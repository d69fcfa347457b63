//! Times the programs in `benches/programs` against the peers that are installed, in one run.
//!
//! `cargo bench --bench peers [-- NAME…]`. Every answer is checked.

use std::{
    error::Error,
    fs,
    io::Read,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};
use wait4::Wait4;

const ROUNDS: usize = 3;

struct Implementation {
    name: &'static str,
    /// The program's path goes after these.
    command: Vec<String>,
    runs: fn(&Path) -> bool,
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn succeeds(command: &mut Command) -> bool {
    command.stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

fn implementations(root: &Path) -> Result<Vec<Implementation>, Box<dyn Error>> {
    let words = |words: &[&str]| words.iter().map(|word| (*word).to_owned()).collect();
    let mut found =
        vec![Implementation { name: "denota", command: words(&[env!("CARGO_BIN_EXE_denota"), "run"]), runs: |_| true }];
    let build = Path::new(env!("CARGO_TARGET_TMPDIR")).join("haskell");
    let haskell = build.join("baseline");
    if succeeds(Command::new("ghc").arg("--version")) {
        fs::create_dir_all(&build)?;
        let mut ghc = Command::new("ghc");
        if !succeeds(ghc.arg("-O2").arg(root.join("Scm.hs")).arg("-outputdir").arg(&build).arg("-o").arg(&haskell)) {
            return Err("ghc could not build the baseline".into());
        }
        found.push(Implementation {
            name: "haskell",
            command: words(&[&haskell.to_string_lossy(), "scmqe"]),
            runs: |_| true,
        });
    } else {
        eprintln!("no Haskell baseline: ghc is not installed");
    }
    if succeeds(Command::new("guile").arg("--version")) {
        // Guile's eval takes an environment, and ScmQE's does not.
        let runs = |program: &Path| !program.ends_with("eval.scm");
        found.push(Implementation { name: "guile", command: words(&["guile", "--no-auto-compile"]), runs });
    }
    Ok(found)
}

fn measure(implementation: &Implementation, program: &Path) -> Result<Cost, Box<dyn Error>> {
    let text = fs::read_to_string(program)?;
    let answer = text.lines().find_map(|line| line.split_once("Answer: ")).ok_or("the program states no answer")?.1;
    let (start, mut output) = (Instant::now(), String::new());
    let mut child = Command::new(&implementation.command[0])
        .args(&implementation.command[1..])
        .arg(program)
        .stdout(Stdio::piped())
        .spawn()?;
    child.stdout.take().ok_or("no output")?.read_to_string(&mut output)?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    if !usage.status.success() || output.lines().next() != Some(answer) {
        return Err(format!("{} gave {output:?} for {}, not {answer}", implementation.name, program.display()).into());
    }
    Ok(Cost { seconds, megabytes: usage.rusage.maxrss as f64 / 1e6 })
}

/// The least time and the most memory of each implementation, from interleaved rounds.
fn costs(implementations: &[Implementation], program: &Path) -> Result<Vec<Option<Cost>>, Box<dyn Error>> {
    let mut costs: Vec<Option<Cost>> = vec![None; implementations.len()];
    for _ in 0..ROUNDS {
        for (implementation, cost) in implementations.iter().zip(&mut costs).filter(|(each, _)| (each.runs)(program)) {
            let new = measure(implementation, program)?;
            let old = cost.unwrap_or(new);
            *cost = Some(Cost { seconds: new.seconds.min(old.seconds), megabytes: new.megabytes.max(old.megabytes) });
        }
    }
    Ok(costs)
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let mut programs: Vec<PathBuf> =
        fs::read_dir(root.join("programs"))?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    programs.sort();
    let implementations = implementations(&root)?;
    let peers = &implementations[1..];

    let titles: String = peers.iter().map(|peer| format!(" time / {0} | memory / {0} |", peer.name)).collect();
    println!("| program | seconds | MB |{titles}\n|{}", "---|".repeat(3 + 2 * peers.len()));
    let mut ratios: Vec<Vec<f64>> = vec![Vec::new(); peers.len()];
    for program in &programs {
        let name = program.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if !wanted.is_empty() && !wanted.contains(&name) {
            continue;
        }
        let costs = costs(&implementations, program)?;
        let ours = costs[0].ok_or("denota runs every program")?;
        print!("| {name} | {:.2} | {:.0} |", ours.seconds, ours.megabytes);
        for (theirs, ratios) in costs[1..].iter().zip(&mut ratios) {
            match theirs {
                Some(theirs) => {
                    print!(" {:.2} | {:.2} |", ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes)
                }
                None => print!(" | |"),
            }
            ratios.extend(theirs.map(|theirs| ours.seconds / theirs.seconds));
        }
        println!();
    }
    let mean = |ratios: &Vec<f64>| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!(
        "| geometric mean | | |{}",
        ratios.iter().map(|ratios| format!(" {:.2} | |", mean(ratios))).collect::<String>()
    );
    Ok(())
}
