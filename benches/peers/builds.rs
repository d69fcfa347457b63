//! What the settings of `cargo run` cost and gain, in a copy of this checkout and in a crate from `denota new`.

use super::timed;
use std::{
    error::Error,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

type Measured = Result<f64, Box<dyn Error>>;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const CARGOS_OWN: [(&str, &str); 4] = [
    ("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
    ("CARGO_PROFILE_DEV_DEBUG", "true"),
    ("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "true"),
    ("CARGO_PROFILE_DEV_LTO", "false"),
];

fn copy(from: &Path, to: &Path) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        if path.is_file() {
            fs::copy(path, to.join(name))?;
        } else if name != "target" && name != ".git" {
            copy(&path, &to.join(name))?;
        }
    }
    Ok(())
}

struct Crate(PathBuf);

impl Crate {
    fn build(&self, target: &str, arguments: &[&str], settings: &[(&str, &str)]) -> Measured {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--offline"]).args(arguments).envs(settings.iter().copied());
        Ok(timed(cargo.env("CARGO_TARGET_DIR", self.0.join(target)).current_dir(&self.0))?.0.seconds)
    }

    fn show_cold_build(&self, name: &str) -> Result<(), Box<dyn Error>> {
        let (plain, own) = (self.build("plain", &[], &CARGOS_OWN)?, self.build("target", &[], &[])?);
        println!("| first build of {name} | {own:.1} | {:.2} of one with Cargo's own settings |", own / plain);
        Ok(())
    }

    /// Changes `old` to `new` in `file`, and builds again.
    fn show_edit(
        &self,
        name: &str,
        file: &str,
        [old, new]: [&str; 2],
        arguments: &[&str],
    ) -> Result<(), Box<dyn Error>> {
        self.build("target", arguments, &[])?;
        let text = fs::read_to_string(self.0.join(file))?;
        if !text.contains(old) {
            return Err(format!("{file} does not say `{old}`").into());
        }
        fs::write(self.0.join(file), text.replace(old, new))?;
        println!("| an edit of one clause of {name} | {:.1} | |", self.build("target", arguments, &[])?);
        Ok(())
    }
}

fn show_run(name: &str, binaries: [impl AsRef<OsStr>; 2], arguments: &[&str]) -> Result<(), Box<dyn Error>> {
    let mut least = [f64::MAX; 2];
    for position in [0, 1].repeat(3) {
        let (cost, _) = timed(Command::new(&binaries[position]).args(arguments).current_dir(CHECKOUT))?;
        least[position] = least[position].min(cost.seconds);
    }
    println!("| {name} | {:.1} | {:.2} of a release build |", least[0], least[0] / least[1]);
    Ok(())
}

pub fn show() -> Result<(), Box<dyn Error>> {
    let (outside, released) = (tempfile::tempdir()?, Path::new(env!("CARGO_BIN_EXE_denota")));
    let (checkout, calc) = (Crate(outside.path().join("denota")), Crate(outside.path().join("calc")));
    copy(Path::new(CHECKOUT), &checkout.0)?;
    timed(Command::new(released).arg("new").arg(&calc.0).args(["--path", CHECKOUT]))?;
    println!("| what | seconds | ratio |\n|---|---|---|");

    checkout.show_cold_build("Denota")?;
    let binaries = [&*checkout.0.join("target/debug/denota"), released];
    show_run("`fib` in Scm", binaries, &["run", "benches/programs/fib.scm"])?;
    show_run("`calls` in R5RS", binaries, &["run", "benches/programs/r5rs/calls.scm"])?;
    show_run("`check` of Scm against ScmQ", binaries, &["check", "--jobs", "1", "-l", "scm", "-l", "scmq"])?;
    checkout.show_edit(
        "`imp`",
        "examples/imp/semantics.rs",
        ["𝒜[a1](σ) + 𝒜[a2](σ)", "𝒜[a2](σ) + 𝒜[a1](σ)"],
        &["--example", "imp"],
    )?;
    checkout.show_edit("Scm", "languages/src/scm/semantics.rs", ["ℰ[e1](ρ), ℰ[e2](ρ)", "ℰ[e2](ρ), ℰ[e1](ρ)"], &[])?;

    calc.show_cold_build("a new crate")?;
    calc.build("target", &["--release"], &[])?;
    let binaries = ["debug", "release"].map(|profile| calc.0.join("target").join(profile).join("calc"));
    show_run("`check` in that crate", binaries, &["check", "--jobs", "1", "--lang", "calc"])?;
    calc.show_edit("that crate", "src/main.rs", ["m + n", "n + m"], &[])
}
