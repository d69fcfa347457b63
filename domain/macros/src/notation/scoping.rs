//! Rust's scoping: which names a pattern binds, and over which code they are in scope.
//!
//! Every pass finds a pattern's variables with [`bound_by`], and keeps those in scope in a [`Bindings`]. A pass that
//! walks any Rust expression implements [`Scoping`], whose provided methods are the rules for blocks, closures,
//! `match`, `if let` and loops.

use syn::{
    Block, Expr, ExprClosure, Ident, Local, LocalInit, Pat, PatIdent, Stmt,
    ext::IdentExt,
    visit::{self, Visit},
    visit_mut::{self, VisitMut},
};

/// Whether an identifier in a pattern is a variable rather than a constant.
pub fn is_variable(name: &Ident) -> bool {
    !name.unraw().to_string().starts_with(|first: char| first.is_ascii_uppercase())
}

/// The variables that a pattern binds, once each.
pub fn bound_by(pattern: &Pat) -> Vec<Ident> {
    struct Binders(Vec<Ident>);
    impl Visit<'_> for Binders {
        fn visit_pat_ident(&mut self, pattern: &PatIdent) {
            if is_variable(&pattern.ident) && !self.0.contains(&pattern.ident) {
                self.0.push(pattern.ident.clone());
            }
            visit::visit_pat_ident(self, pattern);
        }
    }
    let mut binders = Binders(Vec::new());
    binders.visit_pat(pattern);
    binders.0
}

/// The variables in scope at some point, innermost last, each with a note that a pass keeps about the variable.
#[derive(Clone)]
pub struct Bindings<Note>(Vec<(Ident, Note)>);

impl<Note> Default for Bindings<Note> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Note> Bindings<Note> {
    /// Brings a variable into scope, hiding any earlier variable of the same name.
    pub fn bind(&mut self, name: Ident, note: Note) {
        self.0.push((name, note));
    }

    /// Brings the variables of `pattern` into scope, each with the note that `note_of` gives.
    pub fn bind_pattern(&mut self, pattern: &Pat, note_of: impl Fn(&Ident) -> Note) {
        for name in bound_by(pattern) {
            let note = note_of(&name);
            self.bind(name, note);
        }
    }

    /// The note about the variable that `name` refers to.
    pub fn get(&self, name: &Ident) -> Option<&Note> {
        self.0.iter().rfind(|(bound, _)| bound == name).map(|(_, note)| note)
    }

    /// Every variable, outermost first, including those that a later variable hides.
    pub fn iter(&self) -> impl Iterator<Item = &(Ident, Note)> {
        self.0.iter()
    }

    /// The variables that were bound after those of `outer`, of which these bindings are an extension.
    pub fn added_to(&mut self, outer: &Self) -> &mut [(Ident, Note)] {
        &mut self.0[outer.0.len()..]
    }
}

/// A pass over expressions that follows Rust's scoping.
///
/// The pass says what to do at a pattern and at a subexpression. The methods from [`in_scope`](Self::in_scope) on
/// decide the order of those visits, and when each variable leaves scope.
pub trait Scoping: VisitMut + Sized {
    /// What the pass keeps about each variable.
    type Note;
    /// What the pass knows of an expression's type. The default value means that nothing is known.
    type Type: Default;

    /// The variables in scope at the point that the pass has reached.
    fn variables(&mut self) -> &mut Bindings<Self::Note>;

    /// Brings the variables of `pattern` into scope. Only a closure, a `match` and a plain `let` give a `matched` type.
    fn bind(&mut self, pattern: &Pat, matched: Option<&Self::Type>);

    /// Visits an expression that should have the type `expected`, and returns the type found.
    fn visit_expecting(&mut self, expression: &mut Expr, expected: &Self::Type) -> Self::Type;

    /// Visits an expression that is about to be matched against `patterns`.
    fn visit_subject(&mut self, subject: &mut Expr, _patterns: &[&Pat], expected: &Self::Type) -> Self::Type {
        self.visit_expecting(subject, expected)
    }

    /// The type that a pattern is annotated with.
    fn annotated_type(&self, _pattern: &Pat) -> Self::Type {
        Self::Type::default()
    }

    /// The type of a choice between two branches.
    fn either_type(first: Self::Type, _second: Self::Type) -> Self::Type {
        first
    }

    /// Visits code that may run many times.
    fn repeatedly<R>(&mut self, visit: impl FnOnce(&mut Self) -> R) -> R {
        visit(self)
    }

    /// Calls `visit`, and then takes the variables that were bound meanwhile out of scope.
    fn in_scope<R>(&mut self, visit: impl FnOnce(&mut Self) -> R) -> R {
        let outer_count = self.variables().0.len();
        let result = visit(self);
        self.variables().0.truncate(outer_count);
        result
    }

    /// Visits the parts of any expression, each with the right variables in scope.
    fn walk_parts(&mut self, expression: &mut Expr, expected: &Self::Type) -> Self::Type {
        let unknown = Self::Type::default();
        match expression {
            Expr::Block(block) => return self.walk_block(&mut block.block, expected),
            Expr::If(branch) => return self.walk_if(branch, expected),
            Expr::Match(cases) => return self.walk_match(cases, expected),
            Expr::Closure(closure) => drop(self.walk_closure(closure, &[], &unknown)),
            // The variables of a `let` test last until the end of the `if`, `while` or arm around the test.
            Expr::Let(test) => {
                self.visit_subject(&mut test.expr, &[&test.pat], &unknown);
                self.bind(&test.pat, None);
            }
            Expr::ForLoop(repeat) => {
                self.visit_expr_mut(&mut repeat.expr);
                self.in_repeated_scope(|pass| {
                    pass.bind(&repeat.pat, None);
                    pass.visit_block_mut(&mut repeat.body);
                });
            }
            Expr::While(_) | Expr::Loop(_) => {
                self.in_repeated_scope(|pass| visit_mut::visit_expr_mut(pass, expression))
            }
            _ => visit_mut::visit_expr_mut(self, expression),
        }
        unknown
    }

    /// As [`in_scope`](Self::in_scope), for a loop, a closure or a guard.
    fn in_repeated_scope<R>(&mut self, visit: impl FnOnce(&mut Self) -> R) -> R {
        self.repeatedly(|pass| pass.in_scope(visit))
    }

    /// Visits a closure's body under its parameters, and returns the type of the body.
    fn walk_closure(
        &mut self,
        closure: &mut ExprClosure,
        parameters: &[Self::Type],
        result: &Self::Type,
    ) -> Self::Type {
        self.in_repeated_scope(|pass| {
            for (position, input) in closure.inputs.iter().enumerate() {
                pass.bind(input, parameters.get(position));
            }
            pass.visit_expecting(&mut closure.body, result)
        })
    }

    /// Visits an `if`. The variables of its test are in scope in the first branch only.
    fn walk_if(&mut self, branch: &mut syn::ExprIf, expected: &Self::Type) -> Self::Type {
        let found = self.in_scope(|pass| {
            pass.visit_expr_mut(&mut branch.cond);
            pass.walk_block(&mut branch.then_branch, expected)
        });
        match &mut branch.else_branch {
            Some((_, otherwise)) => Self::either_type(found, self.visit_expecting(otherwise, expected)),
            None => found,
        }
    }

    /// Visits a `match`. The variables of an arm's pattern are in scope in that arm's guard and body.
    fn walk_match(&mut self, cases: &mut syn::ExprMatch, expected: &Self::Type) -> Self::Type {
        let patterns: Vec<_> = cases.arms.iter().map(|arm| &arm.pat).collect();
        let subject = self.visit_subject(&mut cases.expr, &patterns, &Self::Type::default());
        let types = cases.arms.iter_mut().map(|arm| {
            self.in_scope(|pass| {
                pass.bind(&arm.pat, Some(&subject));
                if let Some((_, guard)) = &mut arm.guard {
                    // A guard may not move anything, just as if the guard ran many times.
                    pass.in_repeated_scope(|pass| pass.visit_expr_mut(guard));
                }
                pass.visit_expecting(&mut arm.body, expected)
            })
        });
        types.fold(Self::Type::default(), Self::either_type)
    }

    /// Visits a block that gives a value, and passes the type of each plain `let` on to its pattern.
    fn walk_block(&mut self, block: &mut Block, expected: &Self::Type) -> Self::Type {
        self.in_scope(|pass| {
            let count = block.stmts.len();
            for (position, statement) in block.stmts.iter_mut().enumerate() {
                match statement {
                    Stmt::Expr(last, None) if position + 1 == count => return pass.visit_expecting(last, expected),
                    Stmt::Local(Local { pat, init: Some(LocalInit { expr, diverge: None, .. }), .. }) => {
                        let found = pass.visit_subject(expr, &[pat], &pass.annotated_type(pat));
                        pass.bind(pat, Some(&found));
                    }
                    other => pass.walk_statement(other),
                }
            }
            Self::Type::default()
        })
    }

    /// Visits a block without following types, as for the body of a loop. A pass's `visit_block_mut` must call this.
    fn walk_statements(&mut self, block: &mut Block) {
        self.in_scope(|pass| block.stmts.iter_mut().for_each(|statement| pass.walk_statement(statement)));
    }

    /// Visits a statement. The variables of a `let` come into scope after its value and its `else`.
    fn walk_statement(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Local(Local { pat, init, .. }) => {
                if let Some(LocalInit { expr, diverge, .. }) = init {
                    self.visit_subject(expr, &[pat], &Self::Type::default());
                    diverge.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
                }
                self.bind(pat, None);
            }
            // An inner item sees none of the enclosing variables.
            Stmt::Item(_) => {}
            _ => self.visit_stmt_mut(statement),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::notation::variables::free_names;

    /// The free names of `code`, run together.
    fn names_free_in(code: &str) -> String {
        free_names(&syn::parse_str(code).unwrap()).iter().map(ToString::to_string).collect()
    }

    #[test]
    fn a_pattern_binds_nothing_in_the_value_that_it_matches() {
        assert_eq!(names_free_in("{ let x = x; x }"), "x");
        assert_eq!(names_free_in("{ let [x] = a else { x }; x }"), "ax");
        assert_eq!(names_free_in("if let [x] = x { x }"), "x");
        assert_eq!(names_free_in("for x in x { x }"), "x");
    }

    #[test]
    fn a_variable_leaves_scope_at_the_end_of_its_form() {
        assert_eq!(names_free_in("(|x| x, { let y = a; y }, x, y)"), "axy");
        assert_eq!(names_free_in("if let [x] = a && x { x } else { x }"), "ax");
        assert_eq!(names_free_in("match a { [x] if x => x, _ => x }"), "ax");
        assert_eq!(names_free_in("{ while let [x] = a { x; } for y in b { let z = y; } (x, y, z) }"), "abxyz");
    }
}
