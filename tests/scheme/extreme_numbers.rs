//! An exact operand that no double can hold does not spoil a result that one can.

use crate::common::{run, value};
use denota::domain::Limits;

const NAMES: &str = "(define huge (expt 10 400)) (define tiny (/ 1 huge))";

#[test]
fn the_result_is_the_nearest_double_or_very_near_it() {
    // The sines, the cube root and the difference are mpmath's, at 600 digits.
    for (expression, expected) in [
        ("(* huge 1e-300)", 1e100),
        ("(* 1e300 tiny)", 1e-100),
        ("(/ huge 1e300)", 1e100),
        ("(/ 1e300 huge)", 1e-100),
        ("(/ tiny -1e-300)", -1e-100),
        ("(* (/ 1 (expt 10 320)) 1e300)", 1e-20),
        ("(- (expt 2 1024) 1.7e308)", 9.769313486231597e306),
        ("(+ -1.7e308 (expt 2 1024))", 9.769313486231597e306),
        ("(+ tiny 1.5)", 1.5),
        ("(atan huge (* 2 huge))", 0.5_f64.atan()),
        ("(atan tiny (- tiny))", 3.0 * std::f64::consts::FRAC_PI_4),
        ("(atan 1e300 huge)", 1e-100),
        ("(angle (- tiny))", std::f64::consts::PI),
        ("(expt huge .25)", 1e100),
        ("(expt tiny -1/4)", 1e100),
        ("(expt huge 1/3)", 2.1544346900318837e133),
        ("(expt (- (expt 10 310)) -1.)", -1e-310),
        ("(expt (+ 1 tiny) (+ huge 1/2))", std::f64::consts::E),
        ("(sqrt (* 2 huge))", std::f64::consts::SQRT_2 * 1e200),
        ("(log huge)", 400.0 * std::f64::consts::LN_10),
        ("(sin huge)", -0.9985382319830978),
        ("(cos huge)", -0.054049970102390585),
        ("(tan huge)", 18.474353086440157),
        ("(sin (/ huge -3))", 0.5155284171756779),
        ("(min huge 2.)", 2.0),
        ("(remainder (+ huge 3) 10.)", 3.0),
    ] {
        let found: f64 = value("r5rs", &format!("{NAMES} {expression}")).parse().unwrap();
        assert!((found / expected - 1.0).abs() < 1e-13, "{expression} gave {found:e}, not {expected:e}");
    }
}

#[test]
fn zeros_infinities_and_signs_are_as_for_any_other_finite_operand() {
    for (expression, expected) in [
        ("(* huge 0.)", "0.0"),
        ("(* tiny +inf.0)", "+inf.0"),
        ("(/ huge -inf.0)", "-0.0"),
        ("(/ tiny 0.)", "+inf.0"),
        ("(/ 0. tiny)", "0.0"),
        ("(- huge +inf.0)", "-inf.0"),
        ("(+ huge 0.)", "+inf.0"),
        ("(* huge +nan.0)", "+nan.0"),
        ("(expt -1. (+ huge 1))", "-1.0"),
        ("(expt -1. huge)", "1.0"),
        ("(expt -2. (+ huge 1))", "-inf.0"),
        ("(expt -0. 3)", "-0.0"),
        ("(expt 0. tiny)", "0.0"),
        ("(expt +inf.0 tiny)", "+inf.0"),
        ("(expt huge 0.)", "1.0"),
    ] {
        assert_eq!(value("r5rs", &format!("{NAMES} {expression}")), expected, "{expression}");
    }
    for complex in ["(expt -8. tiny)", "(expt -1. (/ huge 3))", "(expt (- tiny) .5)", "(log (- tiny))"] {
        let outcome = run("r5rs", &format!("{NAMES} {complex}"), Limits::default()).outcome;
        assert!(format!("{outcome:?}").contains("complex numbers"), "{complex}: {outcome:?}");
    }
}
