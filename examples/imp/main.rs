//! A While language in direct style, with infix syntax. Try `cargo run --example imp -- --help`.

pub(crate) mod semantics;
pub(crate) mod standard;
pub(crate) mod syntax;

use denota::textbook::*;
use standard::Imp;

fn main() -> std::process::ExitCode {
    Imp::main()
}

#[test]
fn the_samples_give_their_final_states() {
    let run = |text| {
        let mut runner = Workbench::new("imp").language::<Imp>().runner("imp").unwrap();
        runner.run(Source::new("sample", text), Limits::default())
    };
    assert_eq!(run(include_str!("factorial.imp")).value(), Some("{f = 120, n = 0}"));
    assert_eq!(run(include_str!("gcd.imp")).value(), Some("{a = 21, b = 21}"));
}

#[test]
fn states_are_compared_as_functions() {
    use denota::workbench::Verdict;
    let workbench = Workbench::new("imp").language::<Imp>();
    let run = |text| workbench.runner("imp").unwrap().run(Source::new("sample", text), Limits::default());
    assert_eq!(run("x := 0").value(), Some("{x = 0}"));
    assert_eq!(Verdict::of(&[run("x := 0"), run("skip")]), Verdict::Agree);
    assert_eq!(Verdict::of(&[run("x := 1"), run("skip")]), Verdict::Differ);
}
