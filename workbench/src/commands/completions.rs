//! `completions`: a script for a shell.

use super::terminal;
use crate::workbench::{Description, Workbench};
use clap::{Arg, Command, builder::PossibleValuesParser};
use clap_complete::Shell;
use serde_json::json;

pub(super) fn completions(workbench: &Workbench, shell: Shell, json: bool) -> u8 {
    let names = |entry: &Description| {
        let varied = entry.variations.iter().map(|(variation, _)| format!("{}+{variation}", entry.name));
        [entry.name.to_owned()].into_iter().chain(varied).collect::<Vec<_>>()
    };
    let languages = PossibleValuesParser::new(workbench.languages.iter().flat_map(names));
    let offer = |flag: Arg| if flag.get_id() == "lang" { flag.value_parser(languages.clone()) } else { flag };
    let mut command = super::command(workbench).mut_subcommands(|command: Command| command.mut_args(offer));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, workbench.name, &mut script);
    let script = String::from_utf8_lossy(&script);
    if json {
        terminal::print_line(json!({ "shell": shell.to_string(), "script": script }));
    } else {
        let _ = terminal::print(script);
    }
    0
}
