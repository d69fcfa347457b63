//! A symbol is shown only where it is known to be the right one, and a declared symbol is used or refused.

mod compiler;
mod declared;
mod latex;
mod lookalikes;
mod own_domain;

use denota::workbench::{Document, Format};

/// The lines of a document, with single spaces.
fn lines(document: &Document) -> Vec<String> {
    document.typeset(Format::Text).lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_shows(document: &Document, expected: &[&str]) {
    let lines = lines(document);
    let missing: Vec<_> = expected.iter().filter(|line| !lines.iter().any(|own| own == *line)).collect();
    assert!(missing.is_empty(), "{missing:#?} are not in\n{}", lines.join("\n"));
}

/// Makes `$language` a language whose programs mean `$meaning`, and defines `document()`.
macro_rules! language {
    ($language:ident, $meaning:ident $(, $variation:expr)*) => {
        impl SimpleLanguage for $language {
            const NAME: &str = "language";
            const SUMMARY: &str = "";
            type Meaning = $meaning;

            fn variations() -> Vec<Variation<Self>> {
                vec![$($variation),*]
            }
        }

        fn document() -> denota::workbench::Document {
            denota::workbench::Document::of(&$language::workbench().runner("language").unwrap())
        }
    };
}
use language;
