//! The core language, before its local variables have names and its constants have locations.

use super::{HIDDEN, datum::Syntax, scopes::Keywords};
use crate::r5rs::domains::{E, M};
use denota_domain::prelude::*;

pub(in crate::r5rs) type Core = Phrase<Form>;

#[derive(Clone, Copy, PartialEq, Trace)]
pub(in crate::r5rs) enum Variable {
    Global(Ide),
    /// A position among the expansion's `locals`.
    Local(usize),
}

#[derive(Trace)]
pub(in crate::r5rs) enum Form {
    Constant(Syntax),
    /// The report's ⟨undefined⟩.
    Undefined,
    Variable(Variable),
    Call(Core, Vec<Core>),
    Lambda {
        parameters: Vec<Variable>,
        rest: Option<Variable>,
        body: Vec<Core>,
    },
    If(Core, Core, Option<Core>),
    Set(Variable, Core),
    /// Only at top level.
    Define(Ide, Core),
}

/// Top-level forms in the core language.
#[derive(Trace)]
pub(in crate::r5rs) struct Expansion {
    pub(in crate::r5rs) forms: Vec<Core>,
    pub(super) locals: Vec<Ide>,
    /// If the run is traced, the forms that whole expressions of the text have become.
    pub(in crate::r5rs) written: Vec<Core>,
    /// The top-level keywords after these forms.
    pub(in crate::r5rs) keywords: Keywords,
    pub(in crate::r5rs) work: u64,
    /// Whether the forms define a variable or a keyword.
    pub(in crate::r5rs) defines: bool,
}

impl Expansion {
    pub(in crate::r5rs) fn name(&self, variable: Variable) -> Ide {
        match variable {
            Variable::Global(name) => name,
            Variable::Local(position) => self.locals[position],
        }
    }
}

/// Builds core forms that stand for the text at one place.
#[derive(Clone, Copy)]
pub(super) struct At {
    pub(super) span: Option<Span>,
}

impl At {
    pub(super) fn form(self, form: Form) -> Core {
        Phrase::at(self.span, form)
    }

    pub(super) fn constant(self, μ: M) -> Core {
        self.form(Form::Constant(Syntax::atom(E::inject(μ), self.span)))
    }

    pub(super) fn variable(self, variable: Variable) -> Core {
        self.form(Form::Variable(variable))
    }

    pub(super) fn call(self, operator: Core, operands: Vec<Core>) -> Core {
        self.form(Form::Call(operator, operands))
    }

    /// A call of the standard procedure `name`.
    pub(super) fn standard(self, name: &str, operands: Vec<Core>) -> Core {
        self.call(self.variable(Variable::Global(Ide::new(&format!("{HIDDEN}{name}")))), operands)
    }

    pub(super) fn lambda(self, parameters: Vec<Variable>, body: Vec<Core>) -> Core {
        self.form(Form::Lambda { parameters, rest: None, body })
    }

    pub(super) fn branch(self, test: Core, yes: Core, no: Option<Core>) -> Core {
        self.form(Form::If(test, yes, no))
    }

    /// `(let ((variable value) …) body …)`.
    pub(super) fn bind(self, variables: Vec<Variable>, values: Vec<Core>, body: Vec<Core>) -> Core {
        self.call(self.lambda(variables, body), values)
    }

    /// `(let ((variable ⟨undefined⟩) …) body …)`.
    pub(super) fn declare(self, variables: Vec<Variable>, body: Vec<Core>) -> Core {
        let values = vec![self.form(Form::Undefined); variables.len()];
        self.bind(variables, values, body)
    }

    /// `(begin form …)`.
    pub(super) fn sequence(self, forms: Vec<Core>) -> Core {
        match &forms[..] {
            [] => self.branch(self.constant(M::False), self.constant(M::False), None),
            [only] => only.clone(),
            _ => self.bind(Vec::new(), Vec::new(), forms),
        }
    }
}
