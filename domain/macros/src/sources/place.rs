//! Finds the module in which the item of a macro's call is written.
//!
//! The compiler gives the root of the crate, the file and the line. An editor gives none of those, and the editor's
//! text may not be saved yet. In an editor the root comes from the manifest, and the module with the most similar item
//! is chosen.

use super::{index::fingerprint, modules::Module, packages::Package};
use crate::tokens::identifiers;
use quote::ToTokens;
use std::path::{Path, PathBuf};
use syn::Item;

/// The result of the search for an item's module.
pub enum ItemLocation {
    /// The item's module. There are several if a file is several modules, or if nothing tells two equal items apart.
    KnownType(Vec<Module>),
    /// The item is in no module's text, as when a macro made the item. The module is the top of the item's file.
    Somewhere(Module),
}

/// The command line of the compiler that is running this macro, with each `@file` expanded.
fn compiler_arguments() -> Vec<PathBuf> {
    let arguments = std::env::args_os().skip(1).flat_map(|argument| match argument.to_str() {
        Some(text) if let Some(list) = text.strip_prefix('@') => {
            std::fs::read_to_string(list).unwrap_or_default().lines().map(PathBuf::from).collect()
        }
        _ => vec![PathBuf::from(argument)],
    });
    arguments.collect()
}

impl ItemLocation {
    pub fn of(item: &Item) -> Self {
        let file = proc_macro::Span::call_site().local_file().and_then(|path| path.canonicalize().ok());
        let arguments = compiler_arguments();
        let mut sources = arguments.iter().filter(|path| path.extension().is_some_and(|ending| ending == "rs"));
        let root = sources.find_map(|path| path.canonicalize().ok());
        // The compiler may read a documentation test from its standard input.
        let is_editor = root.is_none() && !arguments.iter().any(|argument| argument.as_os_str() == "-");
        if is_editor && let Some(module) = in_editor(item, file.as_deref()) {
            return Self::KnownType(vec![module]);
        }
        let file = file.unwrap_or_default();
        in_compiler(item, &Module::root(root.as_ref().unwrap_or(&file)), &file)
    }
}

/// The modules of `file` that have an item with the same fingerprint and line.
fn in_compiler(item: &Item, root: &Module, file: &Path) -> ItemLocation {
    let in_file =
        |goal| -> Vec<_> { root.descendants(goal).into_iter().filter(|module| module.file() == file).collect() };
    let mut modules = Some(in_file(Some(file))).filter(|usual| !usual.is_empty()).unwrap_or_else(|| in_file(None));
    let whole_file = modules.first().cloned();
    let (fingerprint, line) = (fingerprint(item), proc_macro::Span::call_site().line());
    let is_this =
        |(text, known): &(String, Option<usize>)| *text == fingerprint && known.is_none_or(|known| known == line);
    modules.retain(|module| module.scope().attributed.iter().any(is_this));
    match modules.is_empty() {
        true => ItemLocation::Somewhere(whole_file.unwrap_or_else(|| Module::root(file))),
        false => ItemLocation::KnownType(modules),
    }
}

/// The module with the most similar item. An editor's expansion is never run, so a wrong choice costs only a false
/// complaint.
fn in_editor(item: &Item, file: Option<&Path>) -> Option<Module> {
    let roots = Package::current()?.roots(&std::env::var("CARGO_CRATE_NAME").ok()?);
    let mut modules: Vec<_> = roots.iter().flat_map(|root| Module::root(root).descendants(None)).collect();
    modules.retain(|module| file.is_none_or(|file| module.file() == file));
    // Of equal scores the last is taken, and that should be the outermost module.
    modules.reverse();

    let fingerprint = fingerprint(item);
    let likeness =
        |module: &Module| module.scope().attributed.iter().map(|(text, _)| unedited(text, &fingerprint)).max();
    let closest = modules.iter().max_by_key(|module| likeness(module))?;
    if likeness(closest) > Some(fingerprint.len()) {
        return Some(closest.clone());
    }
    // The item is new, or was made by a macro. So the module that has most of the item's names is chosen.
    let names = identifiers(item.to_token_stream());
    modules.into_iter().max_by_key(|module| {
        let text = std::fs::read_to_string(module.file()).unwrap_or_default();
        names.iter().filter(|name| text.contains(&name.to_string())).count()
    })
}

/// A score of likeness: twice the length that the texts share at the start and the end, plus 1 if the texts are equal.
fn unedited(saved: &str, edited: &str) -> usize {
    let start = saved.bytes().zip(edited.bytes()).take_while(|(old, new)| old == new).count();
    let end = saved.bytes().rev().zip(edited.bytes().rev()).take_while(|(old, new)| old == new).count();
    2 * (start + end).min(saved.len()).min(edited.len()) + usize::from(saved == edited)
}

#[cfg(test)]
mod tests {
    use super::unedited;

    #[test]
    fn an_item_that_is_being_edited_is_most_like_its_saved_text() {
        let saved = ["fnhalf(n:Int)->Intn/2", "fntwice(n:Int)->Intn+n", "fntwice(n:Int)->Intn+n+n"];
        let closest = |edited| saved.into_iter().max_by_key(|text| unedited(text, edited)).unwrap();
        assert_eq!(closest("fnhalf(n:Int)->Int(n+1)/2"), saved[0]);
        assert_eq!(closest("fnhalve(n:Int)->Intn/2"), saved[0]);
        assert_eq!(closest(saved[1]), saved[1]);
    }
}
