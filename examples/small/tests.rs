use super::semantics::Small;
use denota::{textbook::*, workbench::Report};

fn run(text: &str) -> Report {
    Small::workbench().runner("small").unwrap().run(Source::new("test", text), Limits::default().memory(2 << 20))
}

fn output(text: &str) -> String {
    let report = run(text);
    assert_eq!(report.value(), Some("stop"), "{text}: {:?}", report.outcome);
    report.output.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_samples_give_their_output() {
    assert_eq!([include_str!("jump.small"), include_str!("sum.small")].map(output), ["0", "14"]);
}

#[test]
fn a_jump_may_enter_a_loop_and_leave_a_block_or_a_procedure() {
    assert_eq!(output("begin var i = 0; goto l; while i < 2 do (output 9; l: i := i + 1); output i end"), "9 2");
    assert_eq!(output("begin var i = 0; begin proc p(x); goto out; p(0); output 1 end; out: output 2 end"), "2");
    assert_eq!(output("begin var i = 0; begin var i = 1; goto l; l: output i end; l: output i end"), "1 0");
}

#[test]
fn a_loop_of_jumps_takes_constant_space() {
    assert_eq!(output("begin var i = 0; l: i := i + 1; if i < 50000 then goto l else output i end"), "50000");
}

#[test]
fn scope_is_static_and_a_procedure_does_not_see_itself() {
    assert_eq!(output("begin const x = 1; fun f(y); x + y; const x = 10; output f(x) end"), "11");
    assert!(matches!(run("begin proc p(x); p(x); p(0) end").outcome, Outcome::Wrong { .. }));
}

#[test]
fn misuse_is_an_error_after_the_output_so_far() {
    for command in
        ["1 := 2", "goto i", "output read", "i(0)", "output i + true", "begin var j = 0; l: i := 1 end; goto l"]
    {
        let report = run(&format!("begin var i = 0; output 7; {command} end"));
        assert!(matches!(report.outcome, Outcome::Wrong { .. }) && report.output == "7\n", "{command}: {report:?}");
    }
}

#[test]
fn a_long_block_is_answered() {
    let text = format!("begin var i = 0; goto l; {} l: output i end", "i := i + 1; ".repeat(5_000));
    let report = Small::workbench().runner("small").unwrap().run(Source::new("test", &text), Limits::default());
    assert_eq!(report.output, "0\n");
}
