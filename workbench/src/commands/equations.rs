//! `equations`: a definition in the notation of the papers.

use crate::{Document, Format, UsageError, Workbench, arguments::LANGUAGE, terminal};
use clap::{Args, ValueEnum};
use serde_json::json;

#[derive(Args)]
pub(crate) struct Equations {
    /// The language; with two, only what the second adds or changes [default: the default language]
    #[arg(short, long, value_name = LANGUAGE)]
    lang: Vec<String>,
    /// The medium
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub(super) fn equations(workbench: &Workbench, arguments: &Equations, json: bool) -> Result<u8, UsageError> {
    let default = [workbench.default_name().to_owned()];
    let languages = if arguments.lang.is_empty() { &default } else { &arguments.lang[..] };
    let document = match languages {
        [language] => Document::of(&workbench.runner(language)?),
        [base, language] => Document::of_difference(&workbench.runner(base)?, &workbench.runner(language)?),
        _ => return Err(UsageError::Arguments("`equations` takes one `--lang`, or two to compare")),
    };
    let text = document.set(arguments.format);
    if json {
        let format = arguments.format.to_possible_value().map(|format| format.get_name().to_owned());
        terminal::print_line(json!({ "languages": languages, "format": format, "definition": text }));
    } else {
        let _ = terminal::print(text);
    }
    Ok(0)
}
