//! Random equations over a few names that clash.

use super::{leaked, slice};
use denota::domain::{Equation, Term, Term::*};
use fastrand::Rng;

const VARIABLES: [Term; 8] = [
    Variable("κ", "κ"),
    Variable("κʹ", "κ′"),
    Variable("θ", "θ"),
    Variable("x", "x"),
    Variable("_x", "x"),
    Variable("xʹ", "x′"),
    Variable("f", "f"),
    Variable("of", "of"),
];

pub struct Random(pub Rng);

impl Random {
    pub fn equation(&mut self) -> Equation {
        let mut left = Brackets("ℰ", leaked(self.pattern()));
        if self.0.u8(..4) == 0 {
            left = Infix("if", leaked([left, self.value(1)]));
        }
        let mut right = self.computation(3);
        for _ in 0..self.0.u8(..3) {
            right = Lambda(self.parameters(), leaked(right));
        }
        Equation::new("ℰ", "Random", left, right).continuation(if self.0.bool() { "κ" } else { "θ" })
    }

    fn variable(&mut self) -> Term {
        VARIABLES[self.0.usize(..VARIABLES.len())]
    }

    /// None is there twice, as Rust demands of one pattern.
    fn variables(&mut self, count: usize) -> Vec<Term> {
        let mut variables = VARIABLES.to_vec();
        self.0.shuffle(&mut variables);
        variables[..count].to_vec()
    }

    fn parameters(&mut self) -> &'static [Term] {
        let count = self.0.usize(..3);
        self.variables(count).leak()
    }

    fn pattern(&mut self) -> Term {
        let [first, second] = self.variables(2).try_into().unwrap();
        match self.0.u8(..10) {
            0 => Symbol("_"),
            1 => Sequence(slice([first, second])),
            2 => Infix("@", leaked([first, Apply(&Constant("some"), slice([second]))])),
            3 => Code(slice([Rust("Pair { left : "), first, Rust(" , right : "), second, Rust(" }")])),
            _ => first,
        }
    }

    fn value(&mut self, depth: u8) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.variable() };
        match self.0.u8(..10) {
            0 => Apply(&Name("f"), slice([self.value(depth)])),
            1 => Lambda(self.parameters(), leaked(self.computation(depth))),
            2 => Lambda(self.parameters(), leaked(self.value(depth))),
            3 => Sequence(slice([self.value(depth), self.value(depth)])),
            4 => Infix("in", leaked([self.value(depth), Domain("V")])),
            5 => Code(slice([self.variable(), Rust(" .. "), self.variable()])),
            6 => self.control(depth, Self::value),
            _ => self.variable(),
        }
    }

    fn control(&mut self, depth: u8, branch: fn(&mut Self, u8) -> Term) -> Term {
        match self.0.u8(..3) {
            0 => Cond(leaked([self.value(depth), branch(self, depth), branch(self, depth)])),
            1 => Let("=", leaked([self.pattern(), self.value(depth), branch(self, depth)])),
            _ => {
                let guarded = Infix("if", leaked([self.pattern(), self.value(depth)]));
                let cases = [[guarded, branch(self, depth)], [self.pattern(), branch(self, depth)]];
                Case(leaked(self.value(depth)), slice(cases))
            }
        }
    }

    fn computation(&mut self, depth: u8) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return Run(leaked(self.variable())) };
        match self.0.u8(..12) {
            0 => Pass(leaked(self.value(depth))),
            1 => Lifted(leaked(self.value(depth))),
            2 => Answer(leaked(Apply(leaked(self.variable()), slice([self.value(depth)])))),
            3 | 4 => Capture(leaked([self.pattern(), self.computation(depth)])),
            5 | 6 => self.control(depth, Self::computation),
            _ => {
                let adapter = (self.0.u8(..5) == 0).then(|| leaked(self.variable()));
                let pattern = if self.0.u8(..5) == 0 { Unit } else { self.pattern() };
                Then(adapter, leaked([self.computation(depth), pattern, self.computation(depth)]))
            }
        }
    }
}
