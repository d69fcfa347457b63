//! The symbols of LaTeX and amssymb, and the warning of any other.

use super::language;
use Type::*;
use denota::{prelude::*, workbench::Format};

#[derive(Syntax)]
enum Type {
    #[written("ℕ")]
    Natural,
    #[written("∀_. _", binds(0 in 1))]
    All(Ide, Phrase<Type>),
    #[written("∃_. _", binds(0 in 1))]
    Exists(Ide, Phrase<Type>),
    #[written("⊢ □ ↑ _", level = 1)]
    Modal(Phrase<Type>),
}

/// One more. ◇ ⟹ ⇓ ▷ ⊲ ⌊ ⌋ ≜ ≔ ⇝ are symbols, and 語 ⨟ 語 are not.
fn deeper(n: i64) -> i64 {
    n + 1
}

struct Depth;

#[semantics]
impl Equations for Depth {
    fn depth(phrase: Phrase<Type>) -> Comp<i64> {
        match phrase {
            Natural => send(0),
            All(_, t) => depth[t],
            Exists(_, t) => depth[t],
            Modal(t) => depth[t].then(|n| send(deeper(n))),
        }
    }
}

language!(Depth, depth);

#[test]
fn quantifiers_and_arrows_have_their_commands() {
    let latex = document().typeset(Format::Latex);
    let commands = r"\forall \exists \vdash \mathbb{N} \square \uparrow \Diamond \Longrightarrow \Downarrow \rhd
        \vartriangleleft \lfloor \rfloor \triangleq {:}{=} \rightsquigarrow";
    for command in commands.split_whitespace() {
        assert!(latex.contains(&format!("{command}}}")), "{command} is not in\n{latex}");
    }
    assert_eq!(latex.matches("U+").count(), 3);
}

#[test]
fn a_character_that_latex_lacks_gets_a_warning_wherever_it_is_shown() {
    let warning = "LaTeX and amssymb lack these characters, which are set as their numbers: 語 (U+8A9E), ⨟ (U+2A1F)";
    assert_eq!(document().warnings(Format::Latex), [warning]);
    assert_eq!(document().warnings(Format::Html), [""; 0]);
    assert_eq!(document().only(&["depth"]).unwrap().warnings(Format::Latex), [""; 0]);
}
