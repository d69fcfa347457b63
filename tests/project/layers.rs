//! Each folder uses only the layers under it, as docs/architecture.md draws them.

use std::{
    fs,
    path::{Path, PathBuf},
};

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter(Some(path.to_owned()).filter(|file| file.extension().is_some_and(|ending| ending == "rs")))
        }
    }
}

/// The first step of each path that the code takes from the root of its crate. Its unit tests may use anything.
fn roots(code: &str) -> Vec<String> {
    let code = code.split("#[cfg(test)]\nmod tests").next().unwrap();
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let word = |text: &str| {
        text.trim_start().chars().take_while(|letter| letter.is_alphanumeric() || *letter == '_').collect()
    };
    let mut found = Vec::new();
    for (start, _) in code.match_indices("crate::").filter(|(start, _)| !code[..*start].ends_with(['$', '_'])) {
        let (path, mut depth) = (&code[start + "crate::".len()..], 0);
        found.push(word(path));
        for (position, mark) in path.char_indices().take_while(|_| path.starts_with('{')) {
            depth += i32::from(mark == '{') - i32::from(mark == '}');
            match (depth, mark) {
                (0, _) => break,
                (1, '{' | ',') => found.push(word(&path[position + 1..])),
                _ => {}
            }
        }
    }
    found.retain(|root: &String| !root.is_empty());
    found
}

/// Each use of a later layer, or of one beside its own, as `file: root`. Names in one string lie side by side.
fn upward_uses(source: &str, layers: &[&str]) -> Vec<String> {
    let (mut found, mut under) = (Vec::new(), Vec::new());
    for layer in layers {
        for name in layer.split(' ') {
            let (folder, file) = (Path::new(source).join(name), Path::new(source).join(name).with_extension("rs"));
            for path in rust_files(if folder.is_dir() { &folder } else { &file }) {
                let mut roots = roots(&fs::read_to_string(&path).unwrap());
                roots.retain(|root| root != name && !under.contains(&root.as_str()));
                found.extend(
                    roots.iter().map(|root| format!("{}: {root}", path.strip_prefix(source).unwrap().display())),
                );
            }
        }
        under.extend(layer.split(' '));
    }
    assert_eq!(fs::read_dir(source).unwrap().count(), under.len() + 1, "{source} has a part that is in no layer");
    found
}

#[test]
fn the_domain_crate_has_one_upward_use() {
    let found = upward_uses(
        "domain/src",
        &[
            "equation",
            "names",
            "heap",
            "domains",
            "machine syntax",
            "functions",
            "semantics probability",
            "expansion internal",
        ],
    );
    // A hidden method of `Trace` gives a `Bottom`.
    assert_eq!(found, [format!("{}: domains", Path::new("heap").join("marking.rs").display())]);
}

#[test]
fn what_runs_and_what_is_shown_do_not_use_each_other() {
    let found = upward_uses("domain/macros/src", &["tokens", "notation", "sources derive", "run show", "attributes"]);
    assert_eq!(found, [""; 0]);
}

#[test]
fn the_workbench_has_no_upward_use() {
    let layers = [
        "system",
        "text",
        "results",
        "language",
        "running",
        "typeset workbench",
        "search trace printable",
        "simple",
        "commands",
    ];
    assert_eq!(upward_uses("workbench/src", &layers), [""; 0]);
}

#[test]
fn only_one_folder_touches_the_system() {
    const SIGNS: &str = "std::fs File:: fs:: env:: process::exit process::Command Stdio io::std stdin() stdout() stderr() println! \
        thread::spawn thread::scope thread::Builder thread::sleep available_parallelism Instant SystemTime path::absolute \
        .is_dir() .exists() .canonicalize() anstream ctrlc dirs:: indicatif rustix rustyline tempfile wait_timeout";
    let mut found = Vec::new();
    for path in
        ["domain/src", "languages/src", "workbench/src"].into_iter().flat_map(|source| rust_files(source.as_ref()))
    {
        let text = fs::read_to_string(&path).unwrap();
        let code =
            text.split("#[cfg(test)]").next().unwrap().lines().filter(|line| !line.trim_start().starts_with("//"));
        let is_used = |sign: &str, line: &str| {
            let is_whole = |start: usize| {
                sign.starts_with('.') || !line[..start].ends_with(|last: char| last.is_alphanumeric() || last == '_')
            };
            line.match_indices(sign).any(|(start, _)| is_whole(start))
        };
        if code.into_iter().any(|line| SIGNS.split_whitespace().any(|sign| is_used(sign, line))) {
            found.push(path);
        }
    }
    let (inside, outside): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|path| path.starts_with("workbench/src/system"));
    assert!(!inside.is_empty() && outside.is_empty(), "{outside:?}");
}
