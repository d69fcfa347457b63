//! Names for local variables. Each keeps its own, unless that would capture a reference.

use super::{
    core::{Core, Form, Variable},
    layout::KEYWORDS,
};
use denota_domain::prelude::*;
use foldhash::{HashMap, HashSet};

struct Survey<'a> {
    locals: &'a [Ide],
    /// For each name, the variables in scope that still have it, outermost first.
    holders: HashMap<Ide, Vec<usize>>,
    is_renamed: Vec<bool>,
    taken: HashSet<Ide>,
}

/// `locals`, with `~1`, `~2` and so on after those that need another name in `forms`.
pub(super) fn distinct(forms: &[Core], mut locals: Vec<Ide>) -> Vec<Ide> {
    let (is_renamed, taken) = (vec![false; locals.len()], locals.iter().copied().collect());
    let mut survey = Survey { locals: &locals, holders: HashMap::default(), is_renamed, taken };
    forms.iter().for_each(|form| survey.form(form));
    let (Survey { is_renamed, taken, .. }, mut counts) = (survey, HashMap::default());
    for (name, _) in locals.iter_mut().zip(is_renamed).filter(|(_, is_renamed)| *is_renamed) {
        let (own, count) = (*name, counts.entry(*name).or_insert(0_u64));
        while taken.contains(name) {
            *count += 1;
            *name = Ide::new(&format!("{own}~{count}"));
        }
    }
    locals
}

impl Survey<'_> {
    fn form(&mut self, form: &Core) {
        with_stack(|| match &**form {
            Form::Constant(_) | Form::Undefined => {}
            Form::Variable(variable) => self.refer(*variable),
            Form::Call(operator, operands) => [operator].into_iter().chain(operands).for_each(|part| self.form(part)),
            Form::If(test, yes, no) => [test, yes].into_iter().chain(no).for_each(|part| self.form(part)),
            Form::Define(name, value) => {
                self.refer(Variable::Global(*name));
                self.form(value);
            }
            Form::Set(variable, value) => {
                self.refer(*variable);
                self.form(value);
            }
            Form::Lambda { parameters, rest, body } => {
                let own = parameters.iter().chain(rest).filter_map(|variable| match variable {
                    Variable::Local(local) => Some(*local),
                    Variable::Global(_) => None,
                });
                let mut seen = HashSet::default();
                for local in own.clone() {
                    let name = self.locals[local];
                    self.is_renamed[local] = !seen.insert(name) || KEYWORDS.contains(&name.name());
                    self.holders.entry(name).or_default().extend((!self.is_renamed[local]).then_some(local));
                }
                body.iter().for_each(|part| self.form(part));
                for local in own {
                    self.holders.entry(self.locals[local]).or_default().pop_if(|last| *last == local);
                }
            }
        })
    }

    /// Renames the variables that would hide `variable` here.
    fn refer(&mut self, variable: Variable) {
        let name = match variable {
            Variable::Local(local) if self.is_renamed[local] => return,
            Variable::Local(local) => self.locals[local],
            Variable::Global(name) => name,
        };
        self.taken.insert(name);
        let Some(holders) = self.holders.get_mut(&name) else { return };
        while let Some(hiding) = holders.pop_if(|last| Variable::Local(*last) != variable) {
            self.is_renamed[hiding] = true;
        }
    }
}
