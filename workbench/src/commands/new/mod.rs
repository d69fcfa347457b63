//! `new`: a crate with a small language to start from.

mod repository;

use super::{error::CommandError, terminal};
use crate::system::native::folders;
use clap::Parser;
use serde_json::json;
use std::path::{Path, PathBuf};

const FILES: [(&str, &str); 6] = [
    ("Cargo.toml", include_str!("files/Cargo.toml.in")),
    (".gitignore", "/target\n"),
    ("sample.txt", include_str!("files/sample.txt")),
    ("src/main.rs", include_str!("files/main.rs.in")),
    ("src/by_name.rs", include_str!("files/by_name.rs.in")),
    ("src/tests.rs", include_str!("files/tests.rs.in")),
];

/// Cargo keeps these for its own folders, or the crate could not tell itself from a library.
const RESERVED: [&str; 9] = ["build", "deps", "examples", "incremental", "alloc", "core", "std", "test", "denota"];

/// Denota's other packages. Cargo cannot lock two of one name, and the macros find their library by its name.
const PACKAGES: [&str; 4] = ["denota-domain", "denota-languages", "denota-macros", "denota-workbench"];

/// Make a crate with a small language, a sample program, a variation and tests
#[derive(Parser)]
#[command(name = "new")]
pub(super) struct New {
    /// The folder to make, whose name is that of the crate and of its language
    #[arg(value_name = "NAME")]
    folder: PathBuf,
    #[command(flatten)]
    origin: Origin,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Origin {
    /// Depend on Denota in this checkout
    #[arg(long, value_name = "CHECKOUT")]
    path: Option<PathBuf>,
    /// Depend on Denota in this git repository, given by its URL or its folder
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

/// A string of JSON is one of TOML too, but for DEL.
fn quoted(text: &str) -> String {
    json!(text).to_string().replace('\u{7f}', "\\u007f")
}

fn is_checkout(folder: &Path) -> bool {
    let names_denota = |manifest: String| manifest.lines().any(|line| line.trim() == "name = \"denota\"");
    folders::text_of(&folder.join("Cargo.toml")).is_ok_and(names_denota)
}

impl Origin {
    /// The part of the manifest that says where Denota is.
    fn dependency(&self) -> Result<String, CommandError> {
        let Some(path) = &self.path else {
            let given = self.git.clone().expect("one of the two flags is required");
            let url = repository::url(&given).map_err(|advice| CommandError::NotARepository { given, advice })?;
            return Ok(format!("git = {}", quoted(&url)));
        };
        let refuse = || CommandError::NotACheckout(path.display().to_string());
        if !is_checkout(path) {
            return Err(refuse());
        }
        let whole = folders::absolute(path).map_err(|_| refuse())?;
        let text =
            whole.to_str().ok_or(CommandError::Arguments("a manifest cannot hold a path that is not Unicode"))?;
        Ok(format!("path = {}", quoted(text)))
    }

    /// The versions of the libraries that the checkout was tested with.
    fn lock_file(&self) -> Option<String> {
        folders::text_of(&self.path.as_ref()?.join("Cargo.lock")).ok()
    }
}

fn crate_name(folder: &Path) -> Result<&str, CommandError> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
    let is_fit =
        |name: &&str| name.starts_with(|first: char| first.is_ascii_alphabetic()) && name.chars().all(is_plain);
    match folder.file_name().and_then(|name| name.to_str()).filter(is_fit) {
        Some(name) if RESERVED.contains(&name) || PACKAGES.contains(&name) => {
            Err(CommandError::ReservedName(name.to_owned()))
        }
        Some(name) => Ok(name),
        None => Err(CommandError::Arguments(
            "the name of a crate starts with a letter, and has only a to z, digits, - and _",
        )),
    }
}

pub(super) fn new(New { folder, origin }: &New, json: bool) -> Result<u8, CommandError> {
    let (name, dependency, shown) = (crate_name(folder)?, origin.dependency()?, folder.display().to_string());
    if folders::is_taken(folder) {
        return Err(CommandError::InTheWay(shown));
    }
    // Cargo puts its build folder in a list of paths.
    if folders::has_separator_of_lists(folder) {
        return Err(CommandError::Arguments("Cargo cannot build in a folder that has `:` in its path: choose another"));
    }
    let filled = FILES.map(|(file, text)| (file, text.replace("@NAME@", name).replace("@ORIGIN@", &dependency)));
    let files: Vec<_> = filled.into_iter().chain(origin.lock_file().map(|text| ("Cargo.lock", text))).collect();
    folders::write_all(folder, &files)
        .map_err(|(path, source)| CommandError::Unwritable { name: path.display().to_string(), source })?;
    if json {
        terminal::print_line(
            json!({ "folder": shown, "files": files.iter().map(|(file, _)| file).collect::<Vec<_>>() }),
        );
    } else {
        terminal::print_line(format!("Made {shown}. Its language is in src/main.rs. In that folder, try:\n"));
        terminal::print_line("    cargo run -- run sample.txt\n    cargo run -- equations\n    cargo test");
    }
    Ok(0)
}
