//! Sketches: values of any domain in outline, for showing a run.
//!
//! A trace shows values at every step, so a sketch has a bounded size and leaves the rest out. The same walk also
//! serves a verdict, for a value that has no `Display`. Nothing is left out then.

use super::{
    canonical::{self, Gap, in_outline, noting_inexact},
    marking::{Trace, Tracer},
    memory::Weight,
    shared::Shared,
    stack::with_stack,
    text::written,
};
use crate::names::{
    identifier::Ide,
    location::Loc,
    place::{Site, Span},
};
use std::{
    any::Any,
    collections::HashMap,
    fmt::{self, Display, Write},
    marker::PhantomData,
    rc::Rc,
};

/// A sketch shows at most this many parts of a value.
const MOST_PARTS: usize = 120;
/// A sketch shows at most this many items of a sequence or a set.
const MOST_ITEMS: usize = 12;
const LONGEST_TEXT: usize = 160;

/// A value in outline. Its size is bounded, however large the value is, unless the sketch is for a verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Sketch {
    /// A value with no parts, or a value that displays itself.
    Text(String),
    /// A value that displays itself, and the text of its meaning, where the two differ.
    Inexact(String, String),
    /// A location.
    Location(Loc),
    /// A tuple.
    Tuple(Vec<Sketch>),
    /// A sequence.
    Sequence(Vec<Sketch>),
    /// An element of a powerdomain.
    Set(Vec<Sketch>),
    /// A constructor with its fields. A sequence of phrases has the tag "".
    Tagged(&'static str, Vec<Sketch>),
    /// An environment or a state.
    Bindings(Bindings),
    /// A [`Fun`](crate::Fun).
    Function(Box<Closure>),
    /// The last of a closure's captures. It gives their names, [`Closure::is_whole`] and [`Closure::curried`].
    Labels(&'static [&'static str], bool, &'static [&'static str]),
    /// Something too large or too deep to show, or that has no sketch.
    Omitted,
    /// A part of a whole value. The sketcher keeps the part under this number, so that no sketch is deep.
    Part(usize),
}

/// A function from identifiers.
#[derive(Clone, Debug)]
pub struct Bindings {
    /// Whether the function is a [`State`](crate::State), and not an [`Env`](crate::Env).
    pub is_state: bool,
    /// What a state gives for any other identifier.
    pub unassigned: Option<Box<Sketch>>,
    pub(crate) newest: Vec<(Ide, Sketch)>,
    /// The bindings under `newest`. Many environments share these.
    pub(crate) older: Rc<[(Ide, Sketch)]>,
}

impl Bindings {
    /// Each identifier that has a value, once, and the most recent first as far as that is known.
    pub fn iter(&self) -> impl Iterator<Item = &(Ide, Sketch)> {
        let is_hidden = |position: usize, name: Ide| self.newest.iter().take(position).any(|(newer, _)| *newer == name);
        let all = self.newest.iter().chain(&*self.older).enumerate();
        all.filter(move |(position, (name, _))| !is_hidden(*position, *name)).map(|(_, binding)| binding)
    }
}

/// A function, by where it comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closure {
    /// The function's equation, and its phrase if the function is the denotation of a phrase in the program's text.
    pub site: Site,
    /// Whether the function is the equation's whole right side, and not a λ inside that.
    pub is_whole: bool,
    /// Whether the span in `site` belongs to this function, and was not inherited from the step before.
    pub has_own_span: bool,
    /// The parameters of the curried equation that came before this function's parameter.
    pub curried: &'static [&'static str],
    /// The captured variables. A part of the phrase may be there as its denotation.
    pub captures: Vec<(&'static str, Sketch)>,
}

/// What the notation knows about a closure.
pub trait Labels: 'static {
    /// The names of its captures.
    const NAMES: &'static [&'static str];
    /// See [`Closure::is_whole`].
    const IS_WHOLE: bool;
    /// See [`Closure::curried`].
    const CURRIED: &'static [&'static str];
}

/// Carries [`Labels`] as the last capture of a closure, and takes no room.
pub struct Labelled<T>(pub PhantomData<T>);

impl<T> Clone for Labelled<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

impl<T: Labels> Trace for Labelled<T> {
    #[inline(always)]
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::Labels(T::NAMES, T::IS_WHOLE, T::CURRIED)
    }
}

/// The table of an environment, and the sketches of its bindings.
type SketchedTable = (Box<dyn Any>, Rc<[(Ide, Sketch)]>);

/// Makes sketches, and keeps each within bounds.
#[derive(Default)]
pub struct Sketcher {
    /// How many more parts of the value at hand may be shown.
    parts_left: usize,
    /// Whether values are sketched by their parts even if they have a `Display`.
    ignores_display: bool,
    /// The parts so far and their bytes, if nothing may be left out.
    all_parts: Option<(Vec<Sketch>, Weight)>,
    /// How many functions and environments the value at hand is inside.
    nesting: usize,
    /// The span of the closure whose application is being sketched.
    applied_span: Option<Span>,
    /// The tables already sketched, by address. Each entry keeps its table alive, so that the address is not used
    /// again.
    tables: HashMap<usize, SketchedTable>,
}

/// Refuses more text than a sketch has room for.
struct BoundedText(String);

impl Write for BoundedText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = LONGEST_TEXT.saturating_sub(self.0.len());
        self.0.push_str(&text[..text.floor_char_boundary(room)]);
        if text.len() <= room { Ok(()) } else { Err(fmt::Error) }
    }
}

impl Sketch {
    /// The start of what `value` displays.
    pub fn text(value: &dyn Display) -> Self {
        if canonical::is_whole() {
            return Self::Text(written(value));
        }
        let start = || {
            let mut text = BoundedText(String::new());
            let is_whole = write!(text, "{value}").is_ok();
            if is_whole { text.0 } else { text.0 + "…" }
        };
        match noting_inexact(start) {
            (text, true) => Self::Inexact(text, in_outline(start)),
            (text, false) => Self::Text(text),
        }
    }

    /// A string or a character. For a verdict the text is quoted, so that it cannot be taken for other parts.
    pub(super) fn quoted(text: &(impl Display + fmt::Debug)) -> Self {
        if canonical::is_whole() { Self::Text(format!("{text:?}")) } else { Self::text(text) }
    }

    /// A value of which only the kind can be shown or compared.
    pub(crate) fn opaque(kind: &str) -> Self {
        canonical::note_gap(Gap::Opaque);
        Self::Text(kind.to_owned())
    }
}

impl Sketcher {
    /// A sketcher that goes by the parts of a value, and ignores `Display`. For a verdict no part is left out.
    pub(super) fn of_parts() -> Self {
        Self { ignores_display: true, all_parts: canonical::is_whole().then(Default::default), ..Self::default() }
    }

    /// What a [`Sketch::Part`] stands for.
    pub(super) fn numbered(&self, number: usize) -> &Sketch {
        self.all_parts.as_ref().map_or(&Sketch::Omitted, |(parts, _)| &parts[number])
    }

    /// How many things may be shown: `most` for an outline, and no bound for a verdict.
    pub(crate) fn room(&self, most: usize) -> usize {
        if self.all_parts.is_some() { usize::MAX } else { most }
    }

    /// The sketch of a whole value.
    pub(crate) fn whole(&mut self, value: &dyn Trace) -> Sketch {
        let room = self.room(MOST_PARTS);
        let outer = std::mem::replace(&mut self.parts_left, room);
        let sketch = value.sketch(self);
        self.parts_left = outer;
        sketch
    }

    /// The sketch of a part of the value at hand.
    pub fn part(&mut self, value: &dyn Trace) -> Sketch {
        let Some(fewer) = self.parts_left.checked_sub(1) else { return Sketch::Omitted };
        self.parts_left = fewer;
        let sketch = with_stack(|| value.sketch(self));
        let Some((parts, weight)) = &mut self.all_parts else { return sketch };
        weight.add(2 * size_of::<Sketch>() + if let Sketch::Text(text) = &sketch { text.len() } else { 0 });
        parts.push(sketch);
        Sketch::Part(parts.len() - 1)
    }

    /// The sketches of the first few `items`.
    pub fn items<'a, T: Trace + 'a>(&mut self, items: impl IntoIterator<Item = &'a T>) -> Vec<Sketch> {
        self.several(items, |sketcher, item| sketcher.part(item))
    }

    /// What `sketch` makes of the first few `items`, followed by [`Sketch::Omitted`] if there are more.
    pub(crate) fn several<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        sketch: impl Fn(&mut Self, T) -> Sketch,
    ) -> Vec<Sketch> {
        let mut items = items.into_iter();
        let mut sketches: Vec<_> = items.by_ref().take(self.room(MOST_ITEMS)).map(|item| sketch(self, item)).collect();
        sketches.extend(items.next().map(|_| Sketch::Omitted));
        sketches
    }

    pub(crate) fn tuple(&mut self, parts: &[&dyn Trace]) -> Sketch {
        // Labels take no room, and a closure cannot be shown without them.
        let sketch = |part: &&dyn Trace| if size_of_val(*part) == 0 { part.sketch(self) } else { self.part(*part) };
        Sketch::Tuple(parts.iter().map(sketch).collect())
    }

    /// The sketch of a constructor applied to `fields`. A constructor with a single field is shown as just that field.
    pub fn constructed(&mut self, tag: &'static str, fields: &[&dyn Trace]) -> Sketch {
        match fields {
            [only] if !self.ignores_display => self.part(*only),
            _ => self.tagged(tag, fields),
        }
    }

    /// The sketch of a constructor that always shows its tag.
    pub fn tagged(&mut self, tag: &'static str, fields: &[&dyn Trace]) -> Sketch {
        Sketch::Tagged(tag, fields.iter().map(|field| self.part(*field)).collect())
    }

    /// What `derive(Trace)` makes of a type: its `Display`, unless that would hide the structure of a summand.
    pub fn derived(&mut self, text: Option<&dyn Display>, is_sum: bool, parts: &dyn Fn(&mut Self) -> Sketch) -> Sketch {
        let Some(text) = text.filter(|_| !self.ignores_display) else { return parts(self) };
        match is_sum.then(|| parts(self)) {
            None | Some(Sketch::Text(_) | Sketch::Inexact(..) | Sketch::Omitted) => Sketch::text(text),
            Some(Sketch::Tagged(tag, _)) if !tag.is_empty() => Sketch::text(text),
            Some(structure) => structure,
        }
    }

    /// What `derive(Trace)` makes of a phrase that has templates. Printing takes time, so a large phrase is left out.
    #[doc(hidden)]
    pub fn written(&mut self, text: &dyn Fn() -> String, parts: &dyn Fn(&mut Self) -> Sketch) -> Sketch {
        if self.ignores_display {
            return parts(self);
        }
        // The phrase's parts are only counted, and not each printed in turn.
        self.ignores_display = true;
        parts(self);
        self.ignores_display = false;
        if self.parts_left == 0 { Sketch::Omitted } else { Sketch::text(&text()) }
    }

    /// The sketch of a closure that is being applied, with the environment that it holds.
    pub(crate) fn applied(&mut self, site: Site, has_own_span: bool, captures: &dyn Trace) -> Closure {
        self.applied_span = site.span;
        let captures = self.whole(captures);
        self.applied_span = None;
        Closure { has_own_span, ..Closure::new(site, captures) }
    }

    /// The sketch of a closure as a value. The denotation of another phrase is known by its site, so its captures are
    /// left out.
    pub(crate) fn closure(&mut self, site: Site, captures: &dyn Trace) -> Sketch {
        if self.all_parts.is_some() {
            return Sketch::opaque("function");
        }
        if self.parts_left == 0 || (site.span.is_some() && site.span != self.applied_span) {
            return Sketch::Function(Box::new(Closure {
                site,
                is_whole: true,
                has_own_span: true,
                curried: &[],
                captures: Vec::new(),
            }));
        }
        (self.nesting, self.parts_left) = (self.nesting + 1, self.parts_left - 1);
        let captures = captures.sketch(self);
        self.nesting -= 1;
        Sketch::Function(Box::new(Closure::new(site, captures)))
    }

    /// The sketch of an environment. `older` are the bindings in `table`, which many environments share.
    pub(crate) fn bindings<'a, D: Trace + 'a, T: 'static>(
        &mut self,
        newest: impl Iterator<Item = (Ide, &'a D)>,
        table: &Shared<T>,
        older: impl Iterator<Item = (Ide, &'a D)>,
    ) -> Sketch {
        if self.all_parts.is_some() {
            return Sketch::opaque("function");
        }
        if self.nesting > 0 {
            return Sketch::Omitted;
        }
        self.nesting += 1;
        let newest = newest.map(|(name, value)| (name, self.whole(value))).collect();
        let address = std::ptr::from_ref::<T>(table).addr();
        if !self.tables.contains_key(&address) {
            let mut older: Vec<_> = older.map(|(name, value)| (name, self.whole(value))).collect();
            older.sort_by_cached_key(|(name, _)| name.name());
            self.tables.insert(address, (Box::new(table.clone()), older.into()));
        }
        self.nesting -= 1;
        Sketch::Bindings(Bindings {
            is_state: false,
            unassigned: None,
            newest,
            older: Rc::clone(&self.tables[&address].1),
        })
    }
}

impl Closure {
    fn new(site: Site, captures: Sketch) -> Self {
        match captures {
            Sketch::Tuple(values) if let Some(&Sketch::Labels(names, is_whole, curried)) = values.last() => Self {
                site,
                is_whole,
                has_own_span: true,
                curried,
                captures: names.iter().copied().zip(values).collect(),
            },
            other => Self { site, is_whole: true, has_own_span: true, curried: &[], captures: vec![("", other)] },
        }
    }
}
