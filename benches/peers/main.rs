//! Times the programs in `benches/programs` against the peers that are installed, in one run.
//!
//! `cargo bench --bench peers [-- NAME…]`. Every answer is checked. With no names, or with `scaling`,
//! it also shows how costs grow, and how fast `check` and start-up are. Only with `builds` does it time
//! builds, which takes minutes.

mod binding;
mod builds;
mod imperative;
mod scaling;

use std::{
    error::Error,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};
use wait4::Wait4;

const ROUNDS: usize = 5;
const START_UPS: usize = 51;

struct Implementation {
    name: &'static str,
    /// The program's path goes after these.
    command: Vec<String>,
    runs: fn(&Path) -> bool,
}

fn is_r5rs(program: &Path) -> bool {
    program.parent().is_some_and(|folder| folder.ends_with("r5rs"))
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
            runs: |program| !is_r5rs(program),
        });
    } else {
        eprintln!("no Haskell baseline: ghc is not installed");
    }
    for command in [["guile", "--no-auto-compile"], ["petite", "--script"]] {
        if succeeds(Command::new(command[0]).arg("--version")) {
            // ScmQE's eval is a form of its own.
            let runs = |program: &Path| !program.ends_with("eval.scm");
            found.push(Implementation { name: command[0], command: words(&command), runs });
        }
    }
    Ok(found)
}

/// What a command costs, and what it prints. It must succeed.
fn timed(command: &mut Command) -> Result<(Cost, String), Box<dyn Error>> {
    let (start, mut output) = (Instant::now(), String::new());
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    child.stdout.take().ok_or("no output")?.read_to_string(&mut output)?;
    let usage = child.wait4()?;
    let cost = Cost { seconds: start.elapsed().as_secs_f64(), megabytes: usage.rusage.maxrss as f64 / 1e6 };
    if usage.status.success() { Ok((cost, output)) } else { Err(format!("{command:?} failed").into()) }
}

fn measure(implementation: &Implementation, program: &Path) -> Result<Cost, Box<dyn Error>> {
    let text = fs::read_to_string(program)?;
    let answer = text.lines().find_map(|line| line.split_once("Answer: ")).ok_or("the program states no answer")?.1;
    let (cost, output) =
        timed(Command::new(&implementation.command[0]).args(&implementation.command[1..]).arg(program))?;
    if output.lines().next() != Some(answer) {
        return Err(format!("{} gave {output:?} for {}, not {answer}", implementation.name, program.display()).into());
    }
    Ok(cost)
}

/// The least time and the most memory of each implementation, from interleaved rounds.
fn costs(implementations: &[&Implementation], program: &Path) -> Result<Vec<Option<Cost>>, Box<dyn Error>> {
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

/// Prints a table for those programs in `folder` that are `wanted`.
fn table(folder: &Path, wanted: &[String], all: &[Implementation]) -> Result<(), Box<dyn Error>> {
    let name = |program: &Path| program.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut programs: Vec<PathBuf> = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    programs.retain(|program| program.is_file() && (wanted.is_empty() || wanted.contains(&name(program))));
    programs.sort();
    let Some(first) = programs.first() else { return Ok(()) };
    let implementations: Vec<_> = all.iter().filter(|each| (each.runs)(first)).collect();
    let peers = &implementations[1..];

    let titles: String = peers.iter().map(|peer| format!(" time / {0} | memory / {0} |", peer.name)).collect();
    println!("| program | seconds | MB |{titles}\n|{}", "---|".repeat(3 + 2 * peers.len()));
    let mut ratios: Vec<Vec<f64>> = vec![Vec::new(); peers.len()];
    for program in &programs {
        let costs = costs(&implementations, program)?;
        let ours = costs[0].ok_or("denota runs every program")?;
        print!("| {} | {:.2} | {:.0} |", name(program), ours.seconds, ours.megabytes);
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
    ratios.iter_mut().for_each(|ratios| ratios.sort_by(f64::total_cmp));
    let row = |name: &str, of_sorted: fn(&[f64]) -> f64| {
        let cells = ratios
            .iter()
            .map(|ratios| if ratios.is_empty() { " | |".to_owned() } else { format!(" {:.2} | |", of_sorted(ratios)) });
        println!("| {name} | | |{}", cells.collect::<String>());
    };
    row("**median**", |ratios| f64::midpoint(ratios[(ratios.len() - 1) / 2], ratios[ratios.len() / 2]));
    row("**worst**", |ratios| ratios[ratios.len() - 1]);
    println!();
    Ok(())
}

/// Prints the median time of a run that does nothing, from interleaved rounds.
fn start_up() -> Result<(), Box<dyn Error>> {
    let denota = env!("CARGO_BIN_EXE_denota");
    let commands = [&[denota, "run", "--lang", "r5rs", "-e", "1"][..], &["guile", "-c", "1"]];
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..START_UPS {
        for (command, times) in commands.iter().zip(&mut times) {
            let start = Instant::now();
            times.extend(succeeds(Command::new(command[0]).args(&command[1..])).then(|| start.elapsed()));
        }
    }
    let [ours, guile] = times.map(|mut times| {
        times.sort();
        times.get(times.len() / 2).map(|median| median.as_secs_f64())
    });
    let ours = ours.ok_or("denota did not start")?;
    let ratio = guile.map_or_else(String::new, |guile| format!(", {:.2} of guile's time", ours / guile));
    println!("start-up of r5rs: {:.1} ms{ratio}", 1000.0 * ours);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let implementations = implementations(&root)?;
    table(&root.join("programs"), &wanted, &implementations)?;
    table(&root.join("programs/r5rs"), &wanted, &implementations)?;
    let is_named = |part: &str| wanted.iter().any(|name| name == part);
    if wanted.is_empty() || is_named("imp") {
        imperative::show()?;
    }
    if is_named("builds") {
        builds::show()?;
    }
    if wanted.is_empty() || is_named("scaling") {
        scaling::show(&root.join("programs"))?;
        start_up()?;
    }
    Ok(())
}
