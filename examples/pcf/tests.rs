use super::*;

fn outcome(text: &str) -> Outcome {
    Pcf::workbench().runner("pcf").unwrap().run(Source::new("test", text), Limits::default().fuel(1_000_000)).outcome
}

fn value(text: &str) -> String {
    let Outcome::Value { value, .. } = outcome(text) else { panic!("{text} gave {:?}", outcome(text)) };
    value
}

#[test]
fn the_samples_give_their_values() {
    assert_eq!(value(include_str!("factorial.pcf")), "120");
    assert_eq!(value(include_str!("higher-type.pcf")), "1024");
    assert_eq!(value("(zero? (pred (succ 0)))"), "#t");
}

#[test]
fn an_argument_that_diverges_does_harm_only_if_it_is_used() {
    assert_eq!(value(include_str!("unused-argument.pcf")), "42");
    assert_eq!(value("((lambda x nat 1) (pred 0))"), "1");
    assert_eq!(outcome("((lambda x nat x) (pred 0))").name(), "bottom");
    assert_eq!(outcome("((lambda x nat x) (Y (lambda loop nat loop)))"), Outcome::Exhausted(Limit::Fuel));
}

#[test]
fn y_works_at_ground_types() {
    assert_eq!(value("(Y (lambda x nat 3))"), "3");
    assert_eq!(value("(Y (lambda b bool (if #t #f b)))"), "#f");
    assert_eq!(outcome("(Y succ)"), Outcome::Exhausted(Limit::Fuel));
}

#[test]
fn deep_terms_and_long_chains_of_arguments_are_answered() {
    assert_eq!(value(&format!("{}0{}", "(succ ".repeat(9000), ")".repeat(9000))), "9000");
    let twice = "(lambda f (-> nat nat) (lambda x nat (f (f x))))";
    let power =
        format!("((lambda t (-> (-> nat nat) nat nat) ({}succ{} 0)) {twice})", "(t ".repeat(15), ")".repeat(15));
    assert_eq!(value(&power), "32768");
}

#[test]
fn a_term_with_no_type_is_refused_at_the_fault() {
    for (text, column, expected) in [
        ("(succ #t)", 7, "expected a term of type nat, and this has type bool"),
        ("(if #t 1 #f)", 10, "expected a term of type nat, and this has type bool"),
        ("(1 2)", 2, "expected a function, and this has type nat"),
        ("(Y zero?)", 4, "expected a function from a type to itself, and this has type (-> nat bool)"),
        ("(+ 1 x)", 6, "`x` is not bound"),
        ("(+ 1 -1)", 6, "a natural number is never negative"),
        ("succ", 1, "expected a program of type nat or bool, and this has type (-> nat nat)"),
    ] {
        let Outcome::SyntaxError { reason, position, .. } = outcome(text) else { panic!("{text} was accepted") };
        assert_eq!((position.column, &*reason), (column, expected), "{text}");
    }
}

#[test]
fn the_nth_approximant_of_factorial_is_defined_below_n() {
    let (runner, factorials) = (Pcf::workbench().runner("pcf").unwrap(), ["1", "1", "2", "6", "24", "120"]);
    for n in 0..8 {
        for (input, factorial) in factorials.into_iter().enumerate() {
            let function = Source::new("factorial", include_str!("factorial-function.pcf"));
            let argument = Source::new("input", &input.to_string());
            let report = runner.approximating("y", n).unwrap().run_on(function, argument, Limits::default());
            let expected = if input < n { ("value", Some(factorial)) } else { ("bottom", None) };
            assert_eq!((report.outcome.name(), report.value()), expected);
        }
    }
}
