//! `expand`: a program in the core language.

use super::{error::CommandError, terminal};
use crate::{text::source::Source, workbench::Workbench};
use serde_json::json;

pub(super) fn expand(
    workbench: &Workbench,
    source: Source,
    flag: Option<&str>,
    memory: usize,
    json: bool,
) -> Result<u8, CommandError> {
    let first = workbench.languages.iter().find(|entry| entry.expands).map(|entry| entry.name);
    let language = flag.or(workbench.declared_in(&source)).or(first).unwrap_or(workbench.default_name()).to_owned();
    match workbench.runner(&language)?.expand(source, memory) {
        None => return Err(CommandError::NothingToExpand { language }),
        Some(Ok(program)) if json => terminal::print_line(json!({ "language": language, "program": program })),
        Some(Ok(program)) => drop(terminal::print(program)),
        Some(Err(report)) => return Ok(super::rejected(&report, json)),
    }
    Ok(0)
}
