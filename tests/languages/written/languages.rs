//! What a language gets from its declaration: a REPL with a state, programs for `check`, and typeset phrases.

use super::binders::Term;
use denota::{
    domain::{binding::free_names, grammar::Syntax},
    prelude::*,
    workbench::{Document, Format, Runner},
};
use std::sync::Mutex;

#[derive(Syntax, Trace)]
enum Exp<E: 'static> {
    Number(Int),
    Variable(Ide),
    #[written("_ - _", left = 6)]
    Minus(Phrase<E>, Phrase<E>),
    #[written("_ := _", level = 1)]
    Assign(Ide, Phrase<E>),
}

#[derive(Sum, Syntax, Trace)]
enum Extended {
    #[written(extends)]
    Core(Exp<Extended>),
    #[written("_ * _", left = 7)]
    Times(Phrase<Extended>, Phrase<Extended>),
}

type S = State<Int>;

struct Effects;

#[semantics]
impl Equations for Effects {
    fn value(phrase: Phrase<Extended>) -> Fun<S, (Int, S)> {
        match phrase {
            Exp::Number(n) => |σ| send((n, σ)),
            Exp::Variable(x) => |σ| send((σ[x], σ)),
            Exp::Minus(a, b) => |σ| value[a](σ).then(|(m, σ)| value[b](σ).then(|(n, σ)| send((m - n, σ)))),
            Exp::Assign(x, a) => |σ| value[a](σ).then(|(n, σ): (Int, S)| send((n, σ.update(x, n)))),
        }
    }
}

struct Products;

#[semantics]
impl Equations<Effects> for Products {
    #[extend]
    fn value(phrase: Phrase<Extended>) -> Fun<S, (Int, S)> {
        match phrase {
            Extended::Times(a, b) => |σ| value[a](σ).then(|(m, σ)| value[b](σ).then(|(n, σ)| send((m * n, σ)))),
        }
    }
}

impl SimpleLanguage for Effects {
    const NAME: &str = "effects";
    const SUMMARY: &str = "Expressions with assignment";
    type Meaning = value;

    fn variations() -> Vec<Variation<Self>> {
        vec![Variation::new("products", "With *", |effects| effects.with(Products))]
    }
}

fn answer(runner: &mut Runner, text: &str) -> Option<String> {
    runner.run(Source::new("input", text), Limits::default()).value().map(str::to_owned)
}

#[test]
fn the_state_is_kept_from_one_input_to_the_next() {
    let mut runner = Effects::workbench().runner("effects+products").unwrap();
    let answers = ["x := 7 - 2 * 2", "y := x * x", "y := ", "y - x"].map(|text| answer(&mut runner, text));
    assert_eq!(answers.each_ref().map(Option::as_deref), [Some("3"), Some("9"), None, Some("6")]);
    assert!(runner.undo() && runner.undo());
    assert_eq!(answer(&mut runner, "y - x").unwrap(), "-3");
}

#[test]
fn an_extension_is_typeset_as_one() {
    let text = Document::of(&Effects::workbench().runner("effects+products").unwrap()).typeset(Format::Text);
    for line in [
        "Exp ::= integer | identifier | Exp - Exp | identifier := Exp",
        "Exp ::= … | Exp * Exp    loosest first: * (level 7, left)",
        "value : Exp →",
        "value⟦a * b⟧",
    ] {
        assert!(text.contains(line), "{line} is not in\n{text}");
    }
}

#[test]
fn an_expression_keeps_its_meaning_in_a_context() {
    let workbench = Effects::workbench();
    let found = |expressions| Search::of(&workbench, &["effects+products"]).count(1_000).contexts(expressions).unwrap();
    assert!(found(["3 - 1", "2"]).counterexample.is_none());
    assert!(found(["a - a", "0"]).counterexample.is_none());
    assert!(found(["a := a", "0"]).counterexample.is_some());
}

macro_rules! trivial_language {
    ($language:ident, $meaning:ident, $category:ty) => {
        struct $language;

        #[semantics]
        impl Equations for $language {
            fn $meaning(_program: Phrase<$category>) -> Comp<bool> {
                send(true)
            }
        }

        impl SimpleLanguage for $language {
            const NAME: &str = "trivial";
            const SUMMARY: &str = "Every program is true";
            type Meaning = $meaning;
        }
    };
}

trivial_language!(Binders, of_term, Term);

#[test]
fn generated_programs_follow_the_binders_and_the_keywords() {
    let (workbench, programs) = (Binders::workbench(), Mutex::new(Vec::new()));
    let search = Search::of(&workbench, &["trivial"]).generator(Generator::of::<Phrase<Term>>().unbound(0.01));
    search.count(2_000).assert(|trial| {
        let term = Phrase::<Term>::from_tree(&trial.tree).unwrap();
        let is_closed = ["variable", "label"].iter().all(|space| free_names(&term, space).is_empty());
        programs.lock().unwrap().push((trial.program.clone(), is_closed));
        super::phrase::<Term>(&trial.program).to_tree().is_same(&trial.tree)
    });
    // The first fifth are enumerated, with no regard for scope.
    let programs = programs.into_inner().unwrap().split_off(400);
    for word in ["λ", "let", "seq", "rec", "where", "case", "throw"] {
        let closed = programs.iter().filter(|(text, _)| text.contains(word)).map(|(_, is_closed)| *is_closed);
        let (closed, open): (Vec<_>, Vec<_>) = closed.partition(|is_closed| *is_closed);
        assert!(closed.len() > 2 * open.len(), "with {word}, {} are closed and {} are not", closed.len(), open.len());
    }
}

#[derive(Syntax)]
enum Dangling {
    Skip,
    #[written("if _ then _ $(else _)?", level = 1)]
    If(Ide, Phrase<Dangling>, Option<Phrase<Dangling>>),
}

#[derive(Syntax)]
#[written("_", "_($(_),+)", "_[$(_),+]")]
struct Call(Ide, Vec<Int>);

struct Calls;

#[semantics]
impl Equations for Calls {
    fn count(phrase: Phrase<Call>) -> Comp<usize> {
        match phrase {
            Call(p, ns) => send(ns.len()),
        }
    }
}

impl SimpleLanguage for Calls {
    const NAME: &str = "calls";
    const SUMMARY: &str = "The number of arguments";
    type Meaning = count;
}

#[test]
fn a_form_is_typeset_by_a_template_that_has_all_its_parts() {
    let text = Document::of(&Calls::workbench().runner("calls").unwrap()).typeset(Format::Text);
    assert!(text.contains("Call ::= identifier | identifier(integer, …, integer)\n"), "{text}");
    assert!(text.contains("count⟦p(n*)⟧"), "{text}");
}

trivial_language!(Conditionals, of_conditional, Dangling);

#[test]
fn a_search_tells_of_an_ambiguous_grammar() {
    let findings = Search::of(&Conditionals::workbench(), &["trivial"]).count(500).differences().unwrap();
    let (program, remark) = findings.ambiguous.unwrap();
    assert_eq!(program, "if x then if x then skip else skip");
    assert!(remark.help.unwrap().contains("nearest"));
}

#[derive(Syntax)]
enum Tree {
    Leaf,
    Number(Int),
    #[syntax(bare)]
    Apply(Phrase<Tree>, Phrase<Tree>),
    #[syntax(bare)]
    Other(Phrase<Twig>),
    #[syntax("leaf")]
    Labelled(Int),
}

#[derive(Syntax)]
enum Twig {
    #[syntax(bare)]
    Two(Phrase<Tree>, bool),
    #[syntax(bare)]
    Numbered(Phrase<Number>),
}

#[derive(Syntax)]
#[syntax(bare)]
struct Number(Int, Phrase<Tree>);

trivial_language!(Lists, of_tree, Tree);

#[test]
fn an_s_expression_with_two_readings_has_a_warning() {
    let warnings = |text: &str| {
        let report = Lists::workbench().runner("trivial").unwrap().run(Source::new("input", text), Limits::default());
        assert_eq!(report.value(), Some("true"), "{text}");
        report.diagnostics.concat()
    };
    assert!(warnings("(leaf (1 leaf))").contains("`Apply(Number(1), Leaf)`, or as `Other(Numbered(Number(1, Leaf)))`"));
    assert!(warnings("(leaf 1)").contains("`Labelled(1)`, or as `Apply(Leaf, Number(1))`"));
    assert_eq!(warnings("(leaf (leaf #t))"), "");
    assert_eq!(warnings(&format!("{}leaf{}", "(".repeat(2_000), " #t)".repeat(2_000))), "");
}

#[derive(Syntax)]
enum Listed {
    Variable(Ide),
    Pair(Phrase<Listed>, Phrase<Listed>),
}

struct LastName;

#[semantics]
impl Equations for LastName {
    fn last(phrase: Phrase<Listed>) -> Comp<Ide> {
        match phrase {
            Listed::Variable(name) => send(name),
            Listed::Pair(_, second) => last[second],
        }
    }
}

impl SimpleLanguage for LastName {
    const NAME: &str = "last";
    const SUMMARY: &str = "The last name of an S-expression";
    type Meaning = last;
}

/// The reports on `name` at line 2 and column 3, in a written syntax and in an S-expression.
fn reports_on(name: &str) -> [denota::workbench::Report; 2] {
    let run = |mut runner: Runner, text: String| runner.run(Source::new("input", &text), Limits::default());
    [
        run(Effects::workbench().runner("effects").unwrap(), format!("(x := 1) -\n ({name} := 4) - {name}")),
        run(LastName::workbench().runner("last").unwrap(), format!("(pair\n  {name} {name})")),
    ]
}

#[test]
fn a_name_that_is_not_what_it_seems_is_read_with_a_warning_at_its_place() {
    for (name, fault) in [
        ("３", "begins with the numeral U+FF13"),
        ("٣x", "begins with the numeral U+0663"),
        ("\u{301}a", "begins with U+0301"),
        ("·a", "begins with U+00B7"),
        ("x\u{fe0f}", r"`x\u{fe0f}` is read as a name, but has the invisible character U+FE0F"),
        ("a\u{200d}b", "invisible character U+200D"),
        ("\u{3164}", "invisible character U+3164"),
        ("x\u{e0100}", "invisible character U+E0100"),
    ] {
        for (report, expected) in reports_on(name).iter().zip(["-7", name]) {
            assert_eq!(report.value(), Some(expected), "{name}");
            let [warning] = &report.diagnostics[..] else { panic!("{name}: {:?}", report.diagnostics) };
            assert!(warning.contains(fault) && warning.contains("input:2:3"), "{warning}");
        }
    }
    assert!(reports_on("-３")[1].diagnostics[0].contains("the numeral U+FF13"));
}

#[test]
fn names_in_any_script_get_no_warning() {
    for name in ["_x", "x３", "σ1", "e\u{301}", "変数", "Ⅳ", "l·l", "می\u{200c}روم", "क्\u{200d}ष"] {
        assert!(
            reports_on(name).iter().all(|report| report.value().is_some() && report.diagnostics.is_empty()),
            "{name}"
        );
    }
    for symbol in ["≤", "→", "+", "x′"] {
        assert_eq!(reports_on(symbol)[1].diagnostics, [""; 0]);
    }
}

#[test]
fn an_error_at_a_word_names_an_invisible_character_in_it() {
    let mut runner = Effects::workbench().runner("effects").unwrap();
    let report = runner.run(Source::new("input", "2 - 1\u{fe0f}"), Limits::default());
    assert!(report.diagnostics[0].contains("U+FE0F"), "{:?}", report.diagnostics);
}
