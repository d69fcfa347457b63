use super::*;

#[test]
fn the_samples_give_their_final_states() {
    let run = |text| {
        let mut runner = Workbench::new("imp").language::<Imp>().runner("imp").unwrap();
        runner.run(Source::new("sample", text), Limits::default())
    };
    assert_eq!(run(include_str!("factorial.imp")).value(), Some("{f = 120, n = 0}"));
    assert_eq!(run(include_str!("gcd.imp")).value(), Some("{a = 21, b = 21}"));
}
