//! Finds the binder of each variable in a laid-out equation, as a reader would who sees only its tokens.
//!
//! A λ, a `let` and a last case reach to the bracket that encloses them.

use denota::domain::internal::{Layout, Style};

enum Tree<'a> {
    Token(Style, &'a str),
    Bracketed(Vec<Tree<'a>>),
}

/// What a variable is, whatever it is called.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Referent {
    /// That of the binder with this number.
    Bound(usize),
    /// The free variable with this number.
    Free(usize),
}

type Scope<'a> = Vec<(&'a str, Referent)>;

#[derive(Default)]
pub struct Reading<'a> {
    /// Each variable in the order of reading, binders included.
    pub occurrences: Vec<(&'a str, Referent)>,
    pub free: Vec<&'a str>,
    /// The name of each binder, and whether it hides another.
    pub binders: Vec<(&'a str, bool)>,
    /// Names that one pattern binds twice.
    pub repeated: Vec<&'a str>,
}

fn trees<'a>(tokens: &mut impl Iterator<Item = (Style, &'a str)>) -> Vec<Tree<'a>> {
    let mut found = Vec::new();
    while let Some(token) = tokens.next() {
        match token {
            (Style::Symbol, "(" | "⟨" | "{" | "[" | "⟦") => found.push(Tree::Bracketed(trees(tokens))),
            (Style::Symbol, ")" | "⟩" | "}" | "]" | "⟧") => break,
            (style, text) => found.push(Tree::Token(style, text)),
        }
    }
    found
}

fn is_mark(tree: &Tree<'_>, marks: &[&str]) -> bool {
    matches!(tree, Tree::Token(Style::Symbol | Style::Word, text) if marks.contains(text))
}

/// What comes before and after the first of `marks` that is not in brackets.
fn split<'t, 'a>(trees: &'t [Tree<'a>], marks: &[&str]) -> Option<(&'t [Tree<'a>], &'t [Tree<'a>])> {
    trees.iter().position(|tree| is_mark(tree, marks)).map(|position| (&trees[..position], &trees[position + 1..]))
}

fn leaves<'t, 'a>(trees: &'t [Tree<'a>]) -> Vec<&'t Tree<'a>> {
    trees.iter().flat_map(|tree| if let Tree::Bracketed(inner) = tree { leaves(inner) } else { vec![tree] }).collect()
}

impl<'a> Reading<'a> {
    pub fn of(equation: &'a Layout) -> Self {
        let (trees, mut reading) = (trees(&mut equation.tokens().into_iter()), Self::default());
        let (left, right) = split(&trees, &["="]).expect("an equation has two sides");
        let scope = reading.pattern(left, &Scope::new());
        reading.expression(right, &scope);
        reading
    }

    pub fn structure(&self) -> Vec<Referent> {
        self.occurrences.iter().map(|(_, referent)| *referent).collect()
    }

    fn pattern(&mut self, pattern: &[Tree<'a>], outer: &Scope<'a>) -> Scope<'a> {
        let (leaves, mut scope) = (leaves(pattern), outer.clone());
        let has_alternatives = leaves.iter().any(|leaf| is_mark(leaf, &["or"]));
        for leaf in leaves {
            let Tree::Token(Style::Variable, name) = *leaf else { continue };
            if scope[outer.len()..].iter().all(|(known, _)| *known != name) {
                scope.push((name, Referent::Bound(self.binders.len())));
                self.binders.push((name, outer.iter().any(|(known, _)| *known == name)));
            } else if !has_alternatives {
                self.repeated.push(name);
            }
            let referent = self.referent(name, &scope);
            self.occurrences.push((name, referent));
        }
        scope
    }

    fn referent(&mut self, name: &'a str, scope: &Scope<'a>) -> Referent {
        if let Some((_, referent)) = scope.iter().rfind(|(known, _)| *known == name) {
            return *referent;
        }
        if !self.free.contains(&name) {
            self.free.push(name);
        }
        Referent::Free(self.free.iter().position(|known| *known == name).unwrap())
    }

    fn expression(&mut self, trees: &[Tree<'a>], scope: &Scope<'a>) {
        for (position, tree) in trees.iter().enumerate() {
            let rest = &trees[position + 1..];
            match *tree {
                Tree::Token(Style::Symbol, "λ") => {
                    let (parameters, body) = split(rest, &["."]).expect("a λ has a dot");
                    let inside = self.pattern(parameters, scope);
                    return self.expression(body, &inside);
                }
                Tree::Token(Style::Word, "let") => return self.binding(rest, scope),
                Tree::Token(Style::Word, "case") => return self.cases(rest, scope),
                Tree::Token(Style::Variable, name) => {
                    let referent = self.referent(name, scope);
                    self.occurrences.push((name, referent));
                }
                Tree::Token(..) => {}
                Tree::Bracketed(ref inner) => self.expression(inner, scope),
            }
        }
    }

    fn binding(&mut self, trees: &[Tree<'a>], scope: &Scope<'a>) {
        let (pattern, rest) = split(trees, &["=", "⇐"]).expect("a let has a value");
        let (value, body) = split(rest, &["in"]).expect("a let has a body");
        let inside = match (pattern, value) {
            // A second name for a variable counts as that variable, since `let κ = κ in` is left out.
            ([Tree::Token(Style::Variable, alias)], [Tree::Token(Style::Variable, name)]) => {
                [scope.clone(), vec![(*alias, self.referent(name, scope))]].concat()
            }
            _ => {
                self.expression(value, scope);
                self.pattern(pattern, scope)
            }
        };
        self.expression(body, &inside);
    }

    fn cases(&mut self, trees: &[Tree<'a>], scope: &Scope<'a>) {
        let (subject, cases) = split(trees, &["of"]).expect("a case has an `of`");
        self.expression(subject, scope);
        for case in cases.split(|tree| is_mark(tree, &[";"])) {
            let (left, body) = split(case, &["⇒"]).expect("a case has a body");
            let (pattern, guard) = split(left, &["if"]).unwrap_or((left, &[]));
            let inside = self.pattern(pattern, scope);
            self.expression(guard, &inside);
            self.expression(body, &inside);
        }
    }
}
