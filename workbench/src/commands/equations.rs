//! `equations`: a definition in the notation of the papers.

use super::{arguments::LANGUAGE, error::CommandError, terminal};
use crate::{
    typeset::{Document, Format},
    workbench::Workbench,
};
use clap::Args;
use serde_json::json;

#[derive(Args)]
pub(crate) struct Equations {
    /// The language; with two, only what the second adds or changes [default: the default language]
    #[arg(short, long, value_name = LANGUAGE)]
    lang: Vec<String>,
    /// Unicode text, a document for pdflatex, or one self-contained page
    #[arg(long, default_value = "text", value_parser = ["text", "latex", "html"])]
    format: String,
}

pub(super) fn equations(workbench: &Workbench, arguments: &Equations, json: bool) -> Result<u8, CommandError> {
    let default = [workbench.default_name().to_owned()];
    let languages = if arguments.lang.is_empty() { &default } else { &arguments.lang[..] };
    let document = match languages {
        [language] => Document::of(&workbench.runner(language)?),
        [base, language] => Document::of_difference(&workbench.runner(base)?, &workbench.runner(language)?),
        _ => return Err(CommandError::Arguments("`equations` takes one `--lang`, or two to compare")),
    };
    let text = document.typeset(match &*arguments.format {
        "latex" => Format::Latex,
        "html" => Format::Html,
        _ => Format::Text,
    });
    if json {
        terminal::print_line(json!({ "languages": languages, "format": arguments.format, "definition": text }));
    } else {
        let _ = terminal::print(text);
    }
    Ok(0)
}
