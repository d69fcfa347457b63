//! Data as syntax and as values: for constants and `read` one way, and for `eval` the other.

use super::{
    call::{Call, allocate},
    sequences::Sequence,
};
use crate::r5rs::{
    domains::{E, Es, Ev, L, M},
    expander::datum::{Datum, Syntax},
};
use denota_domain::{Step, prelude::*};
use foldhash::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::r5rs) enum Origin {
    /// A constant is immutable, and its locations count as part of the initial store.
    Literal,
    Read,
}

/// The value that `datum` represents.
pub(in crate::r5rs) fn stored(datum: &Syntax, origin: Origin, machine: &mut Machine<E>) -> Step<E> {
    if let Some(value) = datum.value() {
        return Ok(value.clone());
    }
    let is_mutable = origin == Origin::Read;
    let place =
        |ε: E, machine: &mut Machine<E>| if is_mutable { allocate(ε, machine) } else { alloc(ε).run(machine) };
    let part = |item: &Syntax, machine: &mut Machine<E>| with_stack(|| stored(item, origin, machine));
    match &**datum {
        Datum::Name(name) => Ok(E::inject(name.symbol)),
        Datum::Atom(value) => Ok(value.clone()),
        Datum::String(text) => {
            machine.spend(0, text.len() * size_of::<E>())?;
            let locations = text.chars().map(|character| place(E::inject(character), machine));
            Ok(Es::value(locations.collect::<Step<_>>()?, is_mutable))
        }
        Datum::Vector(items) => {
            let locations = items.iter().map(|item| place(part(item, machine)?, machine));
            Ok(Ev::value(locations.collect::<Step<_>>()?, is_mutable))
        }
        Datum::List(items, tail) => {
            let last = tail.as_ref().map_or(Ok(E::inject(M::Null)), |tail| part(tail, machine))?;
            items.iter().try_rfold(last, |rest, item| {
                Ok(E::inject((place(part(item, machine)?, machine)?, place(rest, machine)?, is_mutable)))
            })
        }
    }
}

/// Reads values back as syntax. A shared part is read once, and a cycle is cut off at an atom.
#[derive(Default)]
pub(super) struct Reflection {
    done: HashMap<L, Syntax>,
    open: HashSet<L>,
}

impl Reflection {
    pub(super) fn syntax(&mut self, ε: &E, call: &mut Call<'_>) -> Step<Syntax> {
        let identity = match ε {
            E::Q(symbol) => return Ok(Syntax::symbol(*symbol, None)),
            E::M(M::Null) => return Ok(Syntax::new(Datum::List(Vec::new(), None), None, None)),
            E::Ep((first, ..)) => Some(first),
            E::Ev(vector) => vector.locations().first(),
            E::Es(string) => string.locations().first(),
            _ => return Ok(Syntax::atom(ε.clone(), None)),
        };
        match identity {
            Some(identity) if self.open.contains(identity) => return Ok(Syntax::atom(ε.clone(), None)),
            Some(identity) if let Some(syntax) = self.done.get(identity) => return Ok(syntax.clone()),
            _ => {}
        }
        let syntax = Syntax::new(with_stack(|| self.datum(ε, call))?, None, Some(ε.clone()));
        self.done.extend(identity.map(|identity| (*identity, syntax.clone())));
        Ok(syntax)
    }

    fn datum(&mut self, ε: &E, call: &mut Call<'_>) -> Step<Datum> {
        let (mut opened, mut items, mut rest) = (Vec::new(), Vec::new(), ε.clone());
        let datum = match ε {
            E::Es(string) => Datum::String(call.text(string)?),
            E::Ev(vector) => {
                opened.extend(vector.locations().first());
                self.open.extend(&opened);
                for α in vector.locations() {
                    items.push(self.item(*α, call)?);
                }
                Datum::Vector(items)
            }
            _ => {
                while let E::Ep((first, next, _)) = rest
                    && self.open.insert(first)
                {
                    opened.push(first);
                    items.push(self.item(first, call)?);
                    rest = call.fetch(next);
                }
                Datum::List(items, (rest != M::Null).then(|| self.syntax(&rest, call)).transpose()?)
            }
        };
        for α in &opened {
            self.open.remove(α);
        }
        Ok(datum)
    }

    fn item(&mut self, α: L, call: &mut Call<'_>) -> Step<Syntax> {
        call.machine.spend(1, 0)?;
        self.syntax(&call.fetch(α), call)
    }
}
