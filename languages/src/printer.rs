//! The written form of a value, as Scheme's `write` gives it.

use crate::scm::{F, M, P, R, Value};
use denota_domain::{Step, internal::Work, prelude::*};
use foldhash::HashMap;

/// Passes on the written form of a value, with `#0=` labels for cycles only.
///
/// The answer is ⊥ if any part of the value is.
pub fn written<E: Value>(value: E) -> impl Computation<E, Output = String> {
    primitive(move |machine| print(&Levels, &value, usize::MAX, machine))
}

/// What a value is made of, as far as the printer is concerned.
pub(crate) enum Shape<'a> {
    Null,
    Pair(Loc, Loc),
    Vector(&'a [Loc]),
    Atom,
}

impl Shape<'_> {
    /// A location that tells this value from all others that have parts.
    pub(crate) fn identity(&self) -> Option<Loc> {
        match self {
            Self::Pair(first, _) | Self::Vector([first, ..]) => Some(*first),
            _ => None,
        }
    }
}

/// How the values of one language are printed.
pub(crate) trait Style<E: 'static> {
    fn shape<'a>(&self, value: &'a E) -> Shape<'a>;
    fn atom(&self, value: &E, machine: &mut Machine<E>) -> Step<String>;
}

/// The style of Scm, ScmQ and ScmQE.
struct Levels;

impl<E: Value> Style<E> for Levels {
    fn shape<'a>(&self, value: &'a E) -> Shape<'a> {
        match (Has::<P>::summand(value), Has::<M>::summand(value)) {
            (Some((first, rest)), _) => Shape::Pair(*first, *rest),
            (_, Some(M::Null)) => Shape::Null,
            _ => Shape::Atom,
        }
    }

    fn atom(&self, value: &E, machine: &mut Machine<E>) -> Step<String> {
        if let Some(number) = Has::<R>::summand(value) {
            spend_on_numeral(number.heap_bytes(), machine)?;
        }
        Ok(if Has::<F<E>>::summand(value).is_some() { "#<procedure>".to_owned() } else { value.describe() })
    }
}

/// Accounts for writing out a number that takes `bytes`.
pub(crate) fn spend_on_numeral<E: Storable>(bytes: usize, machine: &mut Machine<E>) -> Step<()> {
    machine.spend(Work::Product.steps(bytes, bytes), 3 * bytes)
}

/// The text of `value`. It stops soon after `longest` bytes.
pub(crate) fn print<E: Sum + Storable>(
    style: &impl Style<E>,
    value: &E,
    longest: usize,
    machine: &mut Machine<E>,
) -> Step<String> {
    enum Task<E> {
        Value(E),
        /// What follows an item of a list.
        Rest(E),
        Text(&'static str),
    }
    let Outline { mut labels, least_bytes } = outline(style, value, machine)?;
    machine.spend(0, least_bytes.min(longest)).inspect_err(|_| {
        let message = format!("writing this value takes at least {least_bytes} bytes");
        machine.remark(Remark::new("long-text", message).help("a shared part is written out each time that it is met"));
    })?;
    let (mut text, mut tasks, mut next_label) = (String::new(), vec![Task::Value(value.clone())], 0);
    while let Some(task) = tasks.pop().filter(|_| text.len() <= longest) {
        machine.spend(1, text.capacity())?;
        let part = |location: Loc| machine.contents(location).clone();
        match task {
            Task::Text(punctuation) => text += punctuation,
            Task::Rest(rest) => match style.shape(&rest) {
                Shape::Null => text.push(')'),
                Shape::Pair(first, rest) if !labels.contains_key(&first) => {
                    text.push(' ');
                    tasks.extend([Task::Rest(part(rest)), Task::Value(part(first))]);
                }
                _ => {
                    text += " . ";
                    tasks.extend([Task::Text(")"), Task::Value(rest)]);
                }
            },
            Task::Value(value) => {
                let shape = style.shape(&value);
                match shape.identity().and_then(|identity| labels.get_mut(&identity)) {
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
                match shape {
                    Shape::Null => text += "()",
                    Shape::Pair(first, rest) => {
                        text.push('(');
                        tasks.extend([Task::Rest(part(rest)), Task::Value(part(first))]);
                    }
                    Shape::Vector(items) => {
                        text += "#(";
                        tasks.push(Task::Text(")"));
                        let spaced = items.iter().rev().flat_map(|item| [Task::Text(" "), Task::Value(part(*item))]);
                        tasks.extend(spaced.skip(1));
                    }
                    Shape::Atom => text += &style.atom(&value, machine)?,
                }
            }
        }
    }
    Ok(text)
}

/// What must be known of a value before any of it is written.
struct Outline {
    /// The values that lead back to themselves, each waiting for its label.
    labels: HashMap<Loc, Option<usize>>,
    /// A shared value is written out in full each time, so the text can be far larger than the store.
    least_bytes: usize,
}

/// Visits each part of a value once. Stops the run at a ⊥.
fn outline<E: Sum + Storable>(style: &impl Style<E>, value: &E, machine: &mut Machine<E>) -> Step<Outline> {
    enum Task<E> {
        Enter(E),
        /// With the bytes that come before the value.
        Leave(Loc, usize),
    }
    // A value has no size while the visit is inside it.
    let (mut sizes, mut tasks) = (HashMap::<Loc, Option<usize>>::default(), vec![Task::Enter(value.clone())]);
    let (mut labels, mut bytes) = (HashMap::default(), 0_usize);
    while let Some(task) = tasks.pop() {
        let value = match task {
            Task::Enter(value) => value,
            Task::Leave(identity, before) => {
                let size = if labels.contains_key(&identity) { 0 } else { bytes - before };
                sizes.insert(identity, Some(size));
                bytes = before + size;
                continue;
            }
        };
        if let Some(reason) = value.as_bottom() {
            return Err(machine.bottom(reason.clone()));
        }
        bytes = bytes.saturating_add(1);
        let shape = style.shape(&value);
        match shape.identity().map(|identity| (identity, sizes.get(&identity))) {
            Some((_, Some(Some(size)))) => bytes = bytes.saturating_add(*size),
            Some((identity, Some(None))) => drop(labels.insert(identity, None)),
            Some((identity, None)) => {
                sizes.insert(identity, None);
                tasks.push(Task::Leave(identity, bytes));
                let enter = |part: &Loc| Task::Enter(machine.contents(*part).clone());
                match shape {
                    Shape::Pair(first, rest) => tasks.extend([enter(&rest), enter(&first)]),
                    Shape::Vector(items) => tasks.extend(items.iter().rev().map(enter)),
                    Shape::Null | Shape::Atom => {}
                }
            }
            None => {}
        }
    }
    Ok(Outline { labels, least_bytes: bytes })
}
