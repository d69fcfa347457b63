//! R5RS's expander: any text is expanded or refused, and what `expand` prints is a program.

#![no_main]

use denota::{languages::r5rs::R5rs, prelude::*};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let expand = R5rs::EXPAND.expect("R5RS has derived forms");
    match R5rs::parse(text.into()).and_then(|program| expand(&program)) {
        Ok(core) => drop(R5rs::parse(core.as_str().into()).unwrap_or_else(|error| panic!("{error} in {core}"))),
        Err(error) => assert!(error.span.is_some_and(|span| text.get(span.range()).is_some()), "{error:?}"),
    }
});
