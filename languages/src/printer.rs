//! The written form of a value, as Scheme's `write` gives it.

use crate::scm::{F, M, P, R, Value, number_cost};
use denota_domain::{Step, prelude::*};
use std::collections::HashMap;

/// Passes on the written form of `value`, with `#0=` labels for cycles only.
///
/// The answer is ⊥ if any part of the value is.
pub fn written<E: Value>(value: E) -> impl Computation<E, Output = String> {
    primitive(move |machine| {
        let labels = cycle_starts(&value, machine)?;
        write(value, labels, machine)
    })
}

fn as_pair<E: Value>(value: &E) -> Option<P> {
    Has::<P>::summand(value).copied()
}

/// The pairs that lead back to themselves, each waiting for its label. Stops the run at a ⊥.
fn cycle_starts<E: Value>(value: &E, machine: &mut Machine<E>) -> Step<HashMap<P, Option<usize>>> {
    enum Task<E> {
        Enter(E),
        Leave(P),
    }
    let (mut is_open, mut starts, mut tasks) = (HashMap::new(), HashMap::new(), vec![Task::Enter(value.clone())]);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Leave(pair) => drop(is_open.insert(pair, false)),
            Task::Enter(ref value) if let Some(reason) = value.as_bottom() => {
                return Err(machine.bottom(reason.clone()));
            }
            Task::Enter(value) => match as_pair(&value).map(|pair| (pair, is_open.get(&pair))) {
                Some((pair, Some(true))) => drop(starts.insert(pair, None)),
                Some((pair, None)) => {
                    is_open.insert(pair, true);
                    let [first, rest] = [pair.0, pair.1].map(|part| Task::Enter(machine.contents(part).clone()));
                    tasks.extend([Task::Leave(pair), rest, first]);
                }
                _ => {}
            },
        }
    }
    Ok(starts)
}

fn write<E: Value>(value: E, mut labels: HashMap<P, Option<usize>>, machine: &mut Machine<E>) -> Step<String> {
    enum Task<E> {
        Value(E),
        /// What follows an item of a list.
        Rest(E),
        Close,
    }
    let (mut text, mut tasks, mut next_label) = (String::new(), vec![Task::Value(value)], 0);
    // A shared value is written out in full each time, so the text can be far larger than the store.
    while let Some(task) = tasks.pop() {
        machine.spend(1, text.capacity())?;
        let pair = match task {
            Task::Value(value) if let Some(pair) = as_pair(&value) => {
                match labels.get_mut(&pair) {
                    Some(Some(label)) => {
                        text += &format!("#{label}#");
                        continue;
                    }
                    Some(label) => {
                        text += &format!("#{}=", label.insert(next_label));
                        next_label += 1;
                    }
                    None => {}
                }
                text.push('(');
                pair
            }
            Task::Value(atom) => {
                if let Some(number) = Has::<R>::summand(&atom) {
                    machine.spend(number_cost(number, number), text.capacity() + 3 * number.heap_bytes())?;
                }
                text +=
                    &if Has::<F<E>>::summand(&atom).is_some() { "#<procedure>".to_owned() } else { atom.describe() };
                continue;
            }
            Task::Rest(rest) if let Some(pair) = as_pair(&rest).filter(|pair| !labels.contains_key(pair)) => {
                text.push(' ');
                pair
            }
            Task::Rest(rest) if Has::<M>::summand(&rest) != Some(&M::Null) => {
                text += " . ";
                tasks.extend([Task::Close, Task::Value(rest)]);
                continue;
            }
            Task::Rest(_) | Task::Close => {
                text.push(')');
                continue;
            }
        };
        tasks.extend([Task::Rest(machine.contents(pair.1).clone()), Task::Value(machine.contents(pair.0).clone())]);
    }
    Ok(text)
}
