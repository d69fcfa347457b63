//! rust-analyzer finds the errors that Cargo does, and no others.

use crate::{
    follower::{CHECKOUT, succeed},
    libraries::Client,
};
use std::path::Path;

/// A program with an error, which shows that the notation is really expanded and checked.
const MISTAKE: &str = "use denota::prelude::*;\n#[notation]\nfn truth() -> Function<Int, bool> {\n    |n| n\n}\nfn main() {\n    truth();\n}\n";

#[test]
#[ignore = "needs rust-analyzer; .ci/run runs it"]
fn the_gallery_has_no_errors_in_an_editor() {
    let client = Client::new();
    succeed(client.shell("cp -R \"$GALLERY\" examples").env("GALLERY", Path::new(CHECKOUT).join("examples")));
    client.write("examples/mistake.rs", MISTAKE);

    // Only what rust-analyzer needs for the standard library is fetched, as the crate's own versions are locked first.
    succeed(&mut client.shell("cargo update -q --workspace"));
    let mut analyzer = client.shell("\"${DENOTA_RUST_ANALYZER:-rust-analyzer}\" diagnostics .");
    let output = analyzer.env_remove("CARGO_NET_OFFLINE").output().unwrap();
    let [report, log] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(report.contains("diagnostic scan complete"), "{report}{log}");
    // Each diagnostic follows the text of a progress bar.
    let diagnostics = report.lines().filter_map(|line| Some(line.split_once("at crate ")?.1));
    let errors = diagnostics.filter(|line| line.contains(": Error "));
    let (expected, others): (Vec<_>, Vec<_>) = errors.partition(|line| line.contains("examples/mistake.rs"));
    assert!(others.is_empty(), "{}", others.join("\n"));
    assert!(!expected.is_empty(), "the mistake went unseen:\n{report}{log}");
}
