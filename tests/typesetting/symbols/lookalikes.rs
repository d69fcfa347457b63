//! Code that means something else is shown as something else.

use super::{assert_shows, language, lines};
use denota::textbook::*;
use std::collections::HashSet;

#[derive(Clone, Trace)]
struct Meters(i64);
#[derive(Clone, Trace)]
struct Feet(i64);

impl From<i64> for Meters {
    fn from(feet: i64) -> Self {
        Self(feet * 3 / 10)
    }
}

#[derive(Clone, Sum, Trace)]
enum Length {
    Metric(Meters),
    Imperial(Feet),
    Count(bool),
    Bottom(Bottom),
}

/// Its methods and functions have the names of the toolkit's.
#[derive(Clone, Trace)]
struct Stack(Vec<i64>);

impl Stack {
    fn at(&self, position: usize) -> i64 {
        self.0[position]
    }

    fn length(&self) -> i64 {
        7
    }

    fn update(&self, _: i64, _: i64) -> i64 {
        8
    }

    fn unit(n: i64) -> Self {
        Self(vec![n, n])
    }

    fn bottom(stack: Self) -> i64 {
        stack.0[0]
    }
}

#[derive(Clone, Trace)]
enum Sign {
    Bottom,
    Top,
}

#[derive(Clone, Trace)]
struct Pair((i64, i64));

#[derive(Syntax)]
enum Exp {
    Number(i64),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Exp>, Phrase<Exp>),
}

struct Alike;

#[semantics]
impl Equations for Alike {
    fn value(phrase: Phrase<Exp>) -> Comp<i64> {
        match phrase {
            Exp::Number(n) => value[Phrase::new(Exp::Number(n + 1))],
            Exp::Plus(..) => send(0),
        }
    }

    fn case(name: &'static str) -> Function<Stack, i64> {
        match name {
            "array get" => |s| *[10, 20].get(1).unwrap(),
            "tuple field" => |s| (10, 20).0,
            "newtype field" => |s| Pair((10, 20)).0.1,
            "flattened" => |s| [[1, 2], [3, 4]].iter().flatten().count() as i64,
            "rows" => |s| [[1, 2], [3, 4]].iter().count() as i64,
            "option map" => |s| Some(1).map(|n| n + 1).unwrap(),
            "lifted map" => |s| eta(1).map(|n| n + 1).proper().unwrap(),
            "own at" => |s| s.at(1) + s.length() + s.update(1, 2),
            "own unit" => |s| Stack::bottom(Stack::unit(1)),
            "foreign" => |s| i64::from(json().get(1).is_some()),
            "conversion" => |s| meters(10.into()),
            "no conversion" => |s| meters(Meters(10)),
            "bits" => |s| !s.at(0),
            "limits" => |s| u8::MAX as i64 - i8::MAX as i64,
            "metric" => |s| length(Length::Metric(Meters(3))),
            "imperial" => |s| length(Length::inject(Feet(3))),
            "count" => |s| length(Length::Count(true)),
            "replace" => |s| "ab".replace("a", "").len() as i64,
            "signs" => |s| signs(Sign::Bottom, Sign::Top),
            "underscore" => |s| one() + _one(),
            _ => |s| 0,
        }
    }
}

fn json() -> serde_json::Value {
    serde_json::Value::Null
}

fn meters(length: Meters) -> i64 {
    length.0
}

fn length(_: Length) -> i64 {
    0
}

fn signs(_: Sign, _: Sign) -> i64 {
    0
}

fn one() -> i64 {
    1
}

fn _one() -> i64 {
    -1
}

language!(Alike, value);

#[test]
fn no_two_clauses_look_alike() {
    let lines = lines(&document());
    let sides: Vec<_> =
        lines.iter().filter_map(|line| Some(line.strip_prefix("case⟦")?.split_once(" = ")?.1)).collect();
    assert_eq!((sides.len(), HashSet::<_>::from_iter(&sides).len()), (21, 21), "{sides:#?}");
}

#[test]
fn a_method_of_another_type_keeps_its_name() {
    assert_shows(
        &document(),
        &[
            "case⟦array get⟧ s = unwrap (get ⟨10, 20⟩ 1)",
            "case⟦tuple field⟧ s = ⟨10, 20⟩ ↓ 1",
            "case⟦newtype field⟧ s = ⟨10, 20⟩ ↓ 2",
            "case⟦flattened⟧ s = count (flatten ⟨⟨1, 2⟩, ⟨3, 4⟩⟩) as i64",
            "case⟦rows⟧ s = count ⟨⟨1, 2⟩, ⟨3, 4⟩⟩ as i64",
            "case⟦option map⟧ s = unwrap (map (some 1) (λn. n + 1))",
            "case⟦lifted map⟧ s = unwrap (proper (let n ⇐ 1 in n + 1))",
            "case⟦own at⟧ s = at s 1 + length′ s + update s 1 2",
            "case⟦own unit⟧ s = bottom (unit 1)",
            "case⟦foreign⟧ s = i64::from (is-some (get json 1))",
            "case⟦bits⟧ s = !(at s 0)",
        ],
    );
    assert!(!lines(&document()).join("\n").contains("reference"), "`replace` is described as the toolkit's");
}

#[test]
fn nothing_that_tells_two_values_apart_is_left_out() {
    assert_shows(
        &document(),
        &[
            "case⟦conversion⟧ s = meters (Meters::from 10)",
            "case⟦no conversion⟧ s = meters 10",
            "case⟦limits⟧ s = (u8::MAX as i64) − (i8::MAX as i64)",
            "Length = Metric Meters + Imperial Feet + T",
            "case⟦metric⟧ s = length (Metric 3)",
            "case⟦imperial⟧ s = length (Imperial 3)",
            "case⟦count⟧ s = length (true in Length)",
            "Sign = {bottom, top}",
            "case⟦underscore⟧ s = one + one′",
        ],
    );
}

#[test]
fn a_part_of_a_phrase_that_is_worked_out_is_marked() {
    assert_shows(&document(), &["value⟦n⟧κ = value⟦⌜n + 1⌝⟧κ"]);
}

mod extension {
    use denota::{
        languages::{
            Level,
            scm::{F, Scm, U, Value, ℰ},
        },
        prelude::*,
    };

    struct Binding;

    #[semantics]
    impl<L: Level<E = E>, E: Value> Equations<L> for Binding {
        #[replace]
        fn ℰ(phrase: Phrase<L::Exp>) -> Fun<U, E, E> {
            match phrase {
                denota::languages::scm::Exp::Set(i, e) => |ρ| {
                    ℰ[e](ρ).then(|ε| alloc(ε).then(|α| ℰ[e](ρ.update(i, α)).then(|φ| φ.project::<F<E>>()(seq![ε]))))
                },
            }
        }
    }

    #[test]
    fn an_extension_of_scm_has_the_symbols_of_scms_domains() {
        let semantics = <Scm as Level>::semantics().unwrap().with(Binding).unwrap();
        let clause = semantics.equations().find(|clause| clause.name == "Set").unwrap().to_string();
        assert!(clause.ends_with("(λα. ℰ⟦e⟧ (ρ[α/i]) (λφ. (φ|F) ⟨ε⟩ κ)))"), "{clause}");
    }
}
