//! What the readers' targets have in common.

use denota::{prelude::*, workbench::Runner};
use std::cell::RefCell;

thread_local! {
    /// Setting one up takes longer than most runs.
    static RUNNER: RefCell<Option<Runner>> = const { RefCell::new(None) };
}

/// Runs any bytes, diagnostics and all. The same text in UTF-16 with CRLF must end in the same way, at the same place.
pub fn check(workbench: fn() -> Workbench, language: &str, bytes: &[u8]) {
    let outcome = |source: Source| {
        RUNNER.with_borrow_mut(|runner| {
            let runner = runner.get_or_insert_with(|| workbench().runner(language).expect("it is the target's own"));
            runner.undo();
            runner.run(source, Limits::default().fuel(1_000)).outcome
        })
    };
    let source = Source::decode("input", bytes);
    let text = format!("\u{feff}{}", source.text().replace('\n', "\r\n"));
    // A second byte-order mark would be taken for the first.
    if !source.text().starts_with('\u{feff}') {
        let saved: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(outcome(Source::decode("input", &saved)), outcome(source));
    }
}
