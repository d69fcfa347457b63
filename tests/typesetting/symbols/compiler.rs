//! A compiler as a semantic function, whose values are sequences of instructions.

use super::{assert_shows, language};
use denota::{prelude::*, workbench::Format};
use {Exp::*, Op::*};

#[derive(Syntax, Trace)]
enum Exp {
    Number(Int),
    Variable(Ide),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Exp>, Phrase<Exp>),
}

#[derive(Clone, Syntax, Trace)]
#[allow(clippy::upper_case_acronyms)]
enum Op {
    #[written("PUSH _")]
    PUSH(Int),
    #[written("ADD")]
    ADD,
}

#[derive(Clone, Trace)]
enum V {
    Z(Int),
    S(String),
}

/// `_ ▷ _`
#[notation]
fn otherwise(v: V, n: Int) -> Int {
    match v {
        V::Z(m) => m,
        V::S(_) => n,
    }
}

struct Compiler;

#[semantics]
impl Equations for Compiler {
    fn code(phrase: Phrase<Exp>) -> Function<Int, Seq<Op>> {
        match phrase {
            Plus(x, y) => |t| {
                let xs = code[x](t);
                let ys = code[y](t);
                xs + ys + seq![ADD]
            },
            Number(n) => |t| seq![PUSH(n + t)],
            Variable(x) => |t| seq![PUSH(otherwise(V::S("x".into()), t))],
        }
    }

    fn value(phrase: Phrase<Exp>) -> Fun<Env<Lifted<Int>>, Int> {
        match phrase {
            Variable(x) => |ρ| ρ[x],
            _ => |ρ| send(otherwise(V::Z(0), 1)),
        }
    }

    fn program(e: Phrase<Exp>) -> Comp<Int> {
        value[e](Env::constant(bottom("unbound")))
    }
}

language!(Compiler, program);

#[test]
fn a_sum_of_sequences_is_a_concatenation_and_an_instruction_keeps_its_capitals() {
    assert_shows(
        &document(),
        &["code⟦x + y⟧ t = let x* = code⟦x⟧ t in let y* = code⟦y⟧ t in x* § y* § ⟨ADD⟩", "code⟦n⟧ t = ⟨PUSH (n + t)⟩"],
    );
}

#[test]
fn a_lifted_value_from_an_environment_is_given_to_the_continuation() {
    assert_shows(&document(), &["value⟦x⟧ρκ = κ♯ (ρ x)"]);
}

#[test]
fn tags_that_name_domains_make_a_sum() {
    let clauses = ["value⟦_⟧ρκ = κ ((0 in V) ▷ 1)", "v ▷ n = case v of Z m ⇒ m; String _ ⇒ n"];
    assert_shows(&document(), &[&["V = Z + String"], &clauses[..]].concat());
}

#[test]
fn a_triangle_is_set_in_latex() {
    assert!(document().typeset(Format::Latex).contains(r"{\rhd}"));
    assert_eq!(document().warnings(Format::Latex), [""; 0]);
}
