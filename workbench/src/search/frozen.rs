//! A [`Tree`] that threads can share, and that is quick to make and to compare.

use denota_domain::{
    Ide,
    grammar::{Production, Tree},
    num_bigint::BigInt,
};
use foldhash::quality::FixedState;
use std::hash::{BuildHasher, Hash, Hasher};

/// Room for the nodes of most programs.
const USUAL_NODES: usize = 96;

/// The nodes of a tree, each before its parts.
pub(super) struct Frozen {
    nodes: Vec<Node>,
    /// The number of forms in the tree.
    pub(super) size: usize,
}

enum Node {
    Small(i64),
    Large(Box<BigInt>),
    Boolean(bool),
    Identifier(Ide),
    Text(Box<str>),
    Form(&'static Production),
    /// With the number of its items.
    List(usize),
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Small(number) => (0_u8, number).hash(state),
            Self::Large(number) => (1_u8, number).hash(state),
            Self::Boolean(truth) => (2_u8, truth).hash(state),
            Self::Identifier(name) => (3_u8, name).hash(state),
            Self::Text(text) => (4_u8, text).hash(state),
            Self::Form(production) => (5_u8, std::ptr::from_ref(*production).addr()).hash(state),
            Self::List(length) => (6_u8, length).hash(state),
        }
    }
}

impl Frozen {
    pub(super) fn of(tree: &Tree) -> Self {
        let mut frozen = Self { nodes: Vec::with_capacity(USUAL_NODES), size: 0 };
        frozen.add(tree);
        frozen
    }

    fn add(&mut self, tree: &Tree) {
        let (node, parts) = match tree {
            Tree::Integer(number) if let Some(small) = number.to_i64() => (Node::Small(small), &[][..]),
            Tree::Integer(number) => (Node::Large(Box::new(number.to_big().into_owned())), &[][..]),
            Tree::Boolean(truth) => (Node::Boolean(*truth), &[][..]),
            Tree::Identifier(name) => (Node::Identifier(*name), &[][..]),
            Tree::Text(text) => (Node::Text(text.as_str().into()), &[][..]),
            Tree::Form(form) => (Node::Form(form.production), &form.fields[..]),
            Tree::List(items) => (Node::List(items.len()), &items[..]),
            _ => unreachable!("the crates are released together, and this one knows every tree"),
        };
        self.size += usize::from(matches!(node, Node::Form(_)));
        self.nodes.push(node);
        parts.iter().for_each(|part| self.add(part));
    }

    /// A hash. Equal programs have the same fingerprint, and different programs almost never do.
    pub(super) fn fingerprint(&self) -> u64 {
        FixedState::default().hash_one(&self.nodes)
    }

    pub(super) fn tree(&self) -> Tree {
        thawed(&mut self.nodes.iter())
    }
}

fn thawed(nodes: &mut std::slice::Iter<'_, Node>) -> Tree {
    let node = nodes.next().expect("a node is followed by all its parts");
    let mut parts = |count: usize| (0..count).map(|_| thawed(nodes)).collect();
    match node {
        Node::Small(number) => Tree::Integer((*number).into()),
        Node::Large(number) => Tree::Integer((**number).clone().into()),
        Node::Boolean(truth) => Tree::Boolean(*truth),
        Node::Identifier(name) => Tree::Identifier(*name),
        Node::Text(text) => Tree::Text(text.to_string()),
        Node::Form(production) => Tree::form(production, parts(production.fields.len()), None),
        Node::List(length) => Tree::List(parts(*length)),
    }
}
