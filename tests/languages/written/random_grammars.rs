//! Any grammar either reads what it prints, or says that it is ambiguous.
//!
//! A derive needs its grammar at compile time, so these are made as the data that it would give.

use super::{
    outline,
    round_trip::{is_writable, random_tree},
};
use denota::{
    domain::grammar::{
        Category, Grouping, Production, Sort, Syntax, Tree,
        details::{Details, Group, Piece, Repeat, Template},
    },
    workbench::read,
};
use fastrand::Rng;
use std::cell::RefCell;

thread_local! {
    static CATEGORIES: RefCell<Vec<&'static Category>> = RefCell::default();
}

struct Random<const N: usize>(Tree);

impl<const N: usize> Syntax for Random<N> {
    const SORT: Sort = Sort::Category(|| CATEGORIES.with_borrow(|categories| categories[N]));

    fn to_tree(&self) -> Tree {
        self.0.clone()
    }

    fn from_tree(tree: &Tree) -> Option<Self> {
        Some(Self(tree.clone()))
    }
}

const SORTS: [Sort; 2] = [Random::<0>::SORT, Random::<1>::SORT];
const WORDS: [&str; 14] = ["+", "*", "!", "<", "<<", "if", "then", "else", ",", ";", "[", "]", "λ", "."];

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn word(random: &mut Rng) -> &'static str {
    random.choice(WORDS).unwrap()
}

/// A hole or a group, and the sort of its field.
fn place(field: usize, own: usize, random: &mut Rng) -> (Piece, Sort) {
    let item = [SORTS[own], SORTS[own], SORTS[own], SORTS[1 - own], Sort::Identifier][random.usize(..5)];
    let (repeat, sort) = match random.usize(..12) {
        0 => (Repeat::AtMostOnce, Sort::Optional(leak(item))),
        1 => (Repeat::AnyNumber, Sort::Sequence(leak(item))),
        2 => (Repeat::AtLeastOnce, Sort::Sequence(leak(item))),
        _ => return (Piece::Hole(field), item),
    };
    let pieces = random.bool().then(|| Piece::Word(word(random))).into_iter().chain([Piece::Hole(0)]);
    let pieces = pieces.collect::<Vec<_>>().leak();
    let separator = (repeat != Repeat::AtMostOnce && random.bool()).then(|| word(random));
    (Piece::Group(leak(Group { field: Some(field), pieces, separator, repeat })), sort)
}

fn production(own: usize, number: usize, random: &mut Rng) -> Production {
    let (mut pieces, mut fields) = (Vec::new(), Vec::new());
    let shapes = ["_w_", "_w_", "_w_", "w_", "_w", "__", "w_w", "w_w_", "_w_w_", "_w_w", "w__", "w_w__", "w", "_", ""];
    for letter in if number == 0 { "a" } else { random.choice(shapes).unwrap() }.chars() {
        let (piece, sort) = match letter {
            'w' => (Piece::Word(word(random)), None),
            'a' => (Piece::Hole(0), Some([Sort::Identifier, Sort::Integer(None)][own])),
            _ => {
                let (piece, sort) = place(fields.len(), own, random);
                (piece, Some(sort))
            }
        };
        pieces.push(piece);
        fields.extend(sort);
    }
    let level = (random.usize(..5) > 0).then(|| random.u8(0..6));
    let grouping =
        level.filter(|_| random.usize(..5) > 0).map(|level| [Grouping::Left, Grouping::Right][usize::from(level % 2)]);
    let template =
        Template { pieces: pieces.leak(), level, grouping, is_nearest: random.usize(..5) == 0, operands: &[] };
    let templates = leak([template]);
    let details = Details { owner: SORTS[own], templates, extends: false, scopes: &[], declares: &[], spaces: &[] };
    let name = format!("P{own}{number}").leak();
    Production::new(["A", "B"][own], name, Some(name), fields.leak()).with_details(leak(details))
}

fn new_grammar(random: &mut Rng) {
    let [first, second] = [0, 1].map(|own| {
        let count = random.usize(2..7 - 3 * own);
        &*(0..count).map(|number| production(own, number, random)).collect::<Vec<_>>().leak()
    });
    CATEGORIES.set(vec![leak(Category::new::<Random<0>>("A", first)), leak(Category::new::<Random<1>>("B", second))]);
}

fn shown_grammar() -> String {
    let productions = SORTS.iter().flat_map(|sort| sort.productions());
    productions.map(|own| format!("{own} {:?}\n", own.templates()[0])).collect()
}

#[test]
fn a_printed_phrase_is_read_back_or_is_said_to_be_ambiguous() {
    let (mut read_back, mut ambiguous, mut faulty) = (0, 0, 0);
    for seed in 0..1_500 {
        let mut random = Rng::with_seed(seed);
        new_grammar(&mut random);
        if read::<Random<0>>("a".into()).is_err_and(|error| error.message.contains("grammar is faulty")) {
            faulty += 1;
            continue;
        }
        for tree in (0..20).filter_map(|number| random_tree(SORTS[0], number % 4 + 1, &mut random)) {
            let text = tree.to_string();
            match read::<Random<0>>(text.as_str().into()) {
                _ if !is_writable(&text) => {}
                Ok(Random(back)) if back.is_same(&tree) => read_back += 1,
                Err(error) if error.message.contains("can be read in two ways") => ambiguous += 1,
                other => {
                    let other = other.map(|back| outline(&back.0));
                    panic!(
                        "seed {seed}: {} is printed as {text} and read as {other:?}\n{}",
                        outline(&tree),
                        shown_grammar()
                    )
                }
            }
        }
    }
    println!("{read_back} read back, {ambiguous} ambiguous, {faulty} grammars faulty");
    assert!(read_back > 5 * ambiguous && ambiguous > 100 && faulty < 500);
}
