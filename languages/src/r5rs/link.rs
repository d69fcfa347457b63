//! From an expansion to abstract syntax: binds its variables, and puts its constants in the store.

use super::{
    domains::{E, L, M, U},
    expander::{
        HIDDEN,
        core::{Core, Expansion, Form, Variable},
        outline,
    },
    library::{
        call::allocate,
        data::{Origin, stored},
        opaque::Specifier,
    },
    syntax::{Con, Exp, Prog},
};
use denota_domain::{Step, prelude::*};
use denota_workbench::internal::{is_traced, note_made};
use foldhash::HashSet;

struct Linker<'a> {
    expansion: &'a Expansion,
    variables: U,
    standard: &'a U,
    specifier: Specifier,
    /// The variables that the forms define.
    defined: HashSet<Ide>,
    /// If the run is traced, the forms that are whole expressions of the text.
    written: Option<HashSet<*const Form>>,
    machine: &'a mut Machine<E>,
}

/// The program, and `variables` with a location for each of its free variables.
pub(super) fn link(
    expansion: &Expansion,
    variables: U,
    standard: &U,
    specifier: Specifier,
    machine: &mut Machine<E>,
) -> Step<(Prog, U)> {
    let defined = expansion.forms.iter().filter_map(|form| match **form {
        Form::Define(name, _) => Some(name),
        _ => None,
    });
    let written = is_traced().then(|| expansion.written.iter().map(|form| &raw const **form).collect());
    let mut linker = Linker { expansion, variables, standard, specifier, defined: defined.collect(), written, machine };
    let (commands, last) = linker.sequence(&expansion.forms)?;
    Ok((Prog(commands, last), linker.variables))
}

fn constant(μ: M) -> Exp {
    Exp::Con(Con(E::inject(μ)))
}

impl Linker<'_> {
    fn sequence(&mut self, forms: &[Core]) -> Step<(Phrases<Exp>, Phrase<Exp>)> {
        match forms.split_last() {
            Some((last, commands)) => Ok((self.expressions(commands)?, self.expression(last)?)),
            None => Ok((Phrases::empty(), Phrase::new(constant(M::Unspecified)))),
        }
    }

    fn expressions(&mut self, forms: &[Core]) -> Step<Phrases<Exp>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    fn expression(&mut self, form: &Core) -> Step<Phrase<Exp>> {
        with_stack(|| Ok(Phrase::at(self.span(form), self.translate(form)?)))
    }

    /// A form that the expander made has the place of other text, which a trace must not show for it.
    fn span(&self, form: &Core) -> Option<Span> {
        // With no place a form takes its caller's, and only a constant has no error that would need that.
        let needs_text = form.span().is_some() || matches!(**form, Form::Constant(_) | Form::Undefined);
        match &self.written {
            Some(written) if needs_text && !written.contains(&&raw const **form) => {
                note_made(&outline(self.expansion, form), form.span())
            }
            _ => form.span(),
        }
    }

    fn translate(&mut self, form: &Core) -> Step<Exp> {
        Ok(match &**form {
            Form::Constant(datum) => Exp::Con(Con(stored(datum, Origin::Literal, self.machine)?)),
            Form::Undefined => constant(M::Undefined),
            Form::Variable(variable) => Exp::Ide(self.name(*variable)?),
            Form::Call(operator, operands) => Exp::Call(self.expression(operator)?, self.expressions(operands)?),
            Form::Lambda { parameters, rest, body } => {
                let names = parameters.iter().map(|local| self.expansion.name(*local)).collect();
                let (commands, last) = self.sequence(body)?;
                match rest.map(|local| self.expansion.name(local)) {
                    None => Exp::Lambda(names, commands, last),
                    Some(rest) if parameters.is_empty() => Exp::LambdaList(rest, commands, last),
                    Some(rest) => Exp::LambdaRest(names, rest, commands, last),
                }
            }
            Form::If(test, yes, Some(no)) => {
                Exp::If(self.expression(test)?, self.expression(yes)?, self.expression(no)?)
            }
            Form::If(test, yes, None) => Exp::IfThen(self.expression(test)?, self.expression(yes)?),
            Form::Define(name, value) => Exp::Set(self.name(Variable::Global(*name))?, self.expression(value)?),
            Form::Set(variable, value) => {
                let name = self.name(*variable)?;
                let assignment = Exp::Set(name, self.expression(value)?);
                if !matches!(variable, Variable::Global(_)) || self.is_defined(name) {
                    return Ok(assignment);
                }
                // Reading it first makes assigning to a variable that is never defined an error.
                let reading = Core::at(form.span(), Form::Variable(*variable));
                let body = vec![reading.clone(), form.clone()];
                let procedure = Core::at(form.span(), Form::Lambda { parameters: Vec::new(), rest: None, body });
                let commands = [Phrase::at(self.span(&reading), Exp::Ide(name))].into();
                let checked = Exp::Lambda(seq![], commands, Phrase::at(self.span(form), assignment));
                Exp::Call(Phrase::at(self.span(&procedure), checked), Phrases::empty())
            }
        })
    }

    fn is_defined(&self, name: Ide) -> bool {
        self.defined.contains(&name) || *self.machine.contents(self.variables[name]) != M::Undefined
    }

    fn name(&mut self, variable: Variable) -> Step<Ide> {
        let name = self.expansion.name(variable);
        if matches!(variable, Variable::Global(_)) && self.variables[name] == L::UNKNOWN {
            let location = self.first_location(name)?;
            self.variables = self.variables.update(name, location);
        }
        Ok(name)
    }

    /// A standard procedure's location counts as part of the initial store, and any other as new.
    fn first_location(&mut self, name: Ide) -> Step<L> {
        let standard = match name.name().strip_prefix(HIDDEN) {
            Some(plain) if self.standard[name] == L::UNKNOWN => self.standard[Ide::new(plain)],
            None if self.specifier == Specifier::Null => L::UNKNOWN,
            _ => self.standard[name],
        };
        if standard == L::UNKNOWN {
            return allocate(E::inject(M::Undefined), self.machine);
        }
        alloc(self.machine.contents(standard).clone()).run(self.machine)
    }
}
