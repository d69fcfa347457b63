//! Mistakes in programs and in grammars, and texts with two readings.

use super::{books::*, error, structure};
use denota::prelude::*;

#[test]
fn a_syntax_error_has_its_place_and_what_was_expected() {
    let cases = [
        ("1 + * 2", 4..5, "expected Exp, and found `*`"),
        ("λif. x", 2..4, "expected an identifier, and found the keyword `if`"),
        ("λx: nat nat", 9..12, "expected `.` or `→`, and found the keyword `nat`"),
        ("match x with | 256 → x", 15..18, "expected an integer from 0 to 255"),
        ("1 + 2x", 4..6, "this is neither an integer nor a name"),
        ("\"a\\q\"", 2..4, "the escapes are"),
    ];
    for (text, place, message) in cases {
        let found = error::<Exp>(text);
        assert!(found.message.starts_with(message) && !found.unfinished, "{text}: {found:?}");
        assert_eq!(found.span.unwrap().range(), place, "{text}");
    }
    assert_eq!(error::<Statement>("if a thne p").help.unwrap(), "did you mean `then` for `thne`?");
}

#[test]
fn an_unfinished_text_is_known() {
    for text in ["", "1 +", "let x = 1", "(a", "a (* b", "\"a", "a ? b"] {
        assert!(error::<Exp>(text).unfinished, "{text}");
    }
}

#[derive(Syntax)]
enum Loose {
    Variable(Ide),
    #[written("_ + _")]
    Plus(Phrase<Loose>, Phrase<Loose>),
    #[written("_ = _", level = 1)]
    Equal(Phrase<Loose>, Phrase<Loose>),
    #[written("if _ then _ $(else _)?", level = 0)]
    If(Ide, Phrase<Loose>, Option<Phrase<Loose>>),
    #[written("[$(_);*]")]
    List(Phrases<Loose>),
    #[written("<_>")]
    Tag(Ide),
    #[written("<_>")]
    Angles(Phrase<Loose>),
}

#[test]
fn two_readings_are_both_shown_with_what_to_declare() {
    let cases = [
        ("[x; a + b + c; y]", 4..13, ["`(a + b) + c`", "`a + (b + c)`"], "give `Plus` a level"),
        ("a = b = c", 0..9, ["`(a = b) = c`", "`a = (b = c)`"], "`left` or `right`"),
        ("if a then if b then c else d", 0..28, ["(if b then c else d)", "(if b then c) else d"], "`If` as `nearest`"),
        ("<x>", 0..3, ["`Tag(x)`", "`Angles(Variable(x))`"], "tells them apart"),
    ];
    for (text, place, readings, advice) in cases {
        let found = error::<Loose>(text);
        assert!(readings.iter().all(|reading| found.message.contains(reading)), "{found:?}");
        assert!(found.help.as_ref().unwrap().contains(advice), "{found:?}");
        assert_eq!(found.span.unwrap().range(), place, "{text}");
    }
    assert_eq!(structure::<Loose>("(a + b) + c"), "Plus(Plus(a b) c)");
}

#[test]
fn a_long_text_with_countless_readings_is_refused_soon() {
    assert!(error::<Loose>(&format!("a{}", " + a".repeat(100_000))).message.contains("two ways"));
}

#[derive(Syntax)]
enum Outer {
    #[written("_")]
    Inner(Phrase<Inner>),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Outer>, Phrase<Outer>),
}

#[derive(Syntax)]
enum Inner {
    Variable(Ide),
    #[written("_!")]
    Bang(Phrase<Inner>),
}

#[test]
fn two_ways_to_one_tree_are_no_ambiguity() {
    assert_eq!(structure::<Outer>(&format!("{}x{}", "(".repeat(200), ")".repeat(200))), "Inner(x)");
}

#[test]
fn a_fault_across_categories_is_told_when_a_text_is_read() {
    #[derive(Syntax)]
    enum Chicken {
        Variable(Ide),
        #[written("_")]
        Egg(Phrase<Egg>),
    }
    #[derive(Syntax)]
    #[written("_")]
    struct Egg(Phrase<Chicken>);
    assert!(error::<Chicken>("x").message.contains("can be written as just another of its kind"));

    #[derive(Syntax)]
    #[written("begin $(_);* end")]
    struct Block(Phrases<Declarations>);
    assert!(error::<Block>("begin end").message.contains("write `+` for its `*`"));

    #[derive(Syntax)]
    #[written("fun _ → _", binds(0 in 1))]
    struct Function(Phrase<Inner>, Ide);
    assert!(error::<Function>("fun a → a").message.contains("add `declares(…)`"));

    #[derive(Syntax)]
    #[written("_ → _", spelling("->", "→"))]
    struct Backwards(Ide, Ide);
    assert!(error::<Backwards>("a → b").message.contains("no template has `->`"));
}
