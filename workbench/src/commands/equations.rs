//! `equations`: a definition in the notation of the papers.

use super::{arguments::LANGUAGE, error::CommandError, terminal};
use crate::{
    running::diagnostic::plain_warning,
    typeset::{Document, Format},
    workbench::Workbench,
};
use clap::Args;
use denota_domain::EquationStyle;
use serde_json::json;

#[derive(Args)]
pub(crate) struct Equations {
    /// The language; with two, only what the second adds or changes [default: the default language]
    #[arg(short, long, value_name = LANGUAGE)]
    lang: Vec<String>,
    /// Unicode text, a document for pdflatex, or one self-contained page
    #[arg(long, default_value = "text", value_parser = ["text", "latex", "html"])]
    format: String,
    /// How computations are shown [default: as the language says]
    #[arg(long, value_parser = ["direct", "monadic", "continuations"])]
    style: Option<String>,
    /// Only this function, clause (While, or 𝒞:While), domain or category, as a fragment for another text
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
}

pub(super) fn equations(workbench: &Workbench, arguments: &Equations, json: bool) -> Result<u8, CommandError> {
    let default = [workbench.default_name().to_owned()];
    let languages = if arguments.lang.is_empty() { &default } else { &arguments.lang[..] };
    let style = arguments.style.as_deref().map(|style| match style {
        "direct" => EquationStyle::Direct,
        "monadic" => EquationStyle::Monadic,
        _ => EquationStyle::Continuations,
    });
    let mut document = match languages {
        [language] => Document::styled(None, &workbench.runner(language)?, style),
        [base, language] => Document::styled(Some(&workbench.runner(base)?), &workbench.runner(language)?, style),
        _ => return Err(CommandError::Arguments("`equations` takes one `--lang`, or two to compare")),
    };
    if !arguments.only.is_empty() {
        let names: Vec<_> = arguments.only.iter().map(String::as_str).collect();
        document = document.only(&names).map_err(|name| CommandError::NotInDefinition(name.to_owned()))?;
    }
    let format = match &*arguments.format {
        "latex" => Format::Latex,
        "html" => Format::Html,
        _ => Format::Text,
    };
    let text = document.typeset(format);
    document.warnings(format).iter().for_each(|warning| terminal::complain(&plain_warning(warning)));
    if json {
        terminal::print_line(json!({ "languages": languages, "format": arguments.format, "definition": text }));
    } else {
        let _ = terminal::print(text);
    }
    Ok(0)
}
