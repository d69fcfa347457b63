//! All the texts of one runner: its inputs, the files that they load, and the phrases that a language makes of them.
//!
//! Their spans share one range of offsets, since an error in one input may lie in a procedure from an earlier one.

use super::{
    input::{Input, SyntaxError},
    lexical,
    source::{Position, Source},
};
use crate::system::memory;
use denota_domain::Span;
use foldhash::HashMap;
use std::{cell::RefCell, ops::Range};

/// A run may load files without end. Past this many bytes of them, the later ones have no places.
const MOST_BYTES_IN_A_RUN: usize = 64 << 20;
/// About what a text takes besides its bytes.
const BYTES_FOR_A_TEXT: usize = 256;

#[derive(Clone, Copy)]
enum Origin {
    Input,
    /// By the phrase at this place.
    Loaded(Option<Span>),
    /// By the language, for the phrase at this place.
    Made(Option<Span>),
}

struct Text {
    offset: usize,
    source: Source,
    origin: Origin,
}

#[derive(Default)]
pub(crate) struct Sources(Vec<Text>);

/// The texts that the present run has added.
struct Additions {
    texts: Vec<Text>,
    next_offset: usize,
    bytes: usize,
    /// The latest text that each phrase has loaded, by its position among `texts`.
    loaded_by: HashMap<Option<Span>, usize>,
    is_traced: bool,
}

thread_local! {
    static ADDITIONS: RefCell<Option<Additions>> = const { RefCell::new(None) };
}

impl Additions {
    fn add(&mut self, source: Source, origin: Origin) -> Option<usize> {
        let (offset, length) = (self.next_offset, source.text().len());
        self.bytes += length + BYTES_FOR_A_TEXT;
        if self.bytes > MOST_BYTES_IN_A_RUN || u32::try_from(offset + length + 2).is_err() {
            return None;
        }
        self.next_offset += length + 1;
        self.texts.push(Text { offset, source, origin });
        Some(offset)
    }
}

/// Tells the runner of a file that the phrase at `call` loads. Gives what to add to its offsets, if it can have places.
pub fn note_loaded(source: &Source, call: Option<Span>) -> Option<usize> {
    ADDITIONS.with_borrow_mut(|additions| {
        let additions = additions.as_mut()?;
        let known = additions.loaded_by.get(&call).map(|position| &additions.texts[*position]);
        if let Some(known) =
            known.filter(|known| (known.source.name(), known.source.text()) == (source.name(), source.text()))
        {
            return Some(known.offset);
        }
        let offset = additions.add(source.clone(), Origin::Loaded(call))?;
        additions.loaded_by.insert(call, additions.texts.len() - 1);
        Some(offset)
    })
}

/// Whether the present run is traced, so that [`note_made`] is of use.
pub fn is_traced() -> bool {
    ADDITIONS.with_borrow(|additions| additions.as_ref().is_some_and(|additions| additions.is_traced))
}

/// A span for a phrase that a language has made for the one at `place`. A trace shows `text`, and all else uses `place`.
pub fn note_made(text: &str, place: Option<Span>) -> Option<Span> {
    let add = |additions: &mut Option<Additions>| additions.as_mut()?.add(Source::new("", text), Origin::Made(place));
    ADDITIONS.with_borrow_mut(add).map(|offset| Span::new(offset..offset + text.len()))
}

impl Sources {
    fn next_offset(&self) -> usize {
        self.0.last().map_or(0, |last| last.offset + last.source.text().len() + 1)
    }

    /// Gives the number of the new input, unless reading it would take more than `memory` bytes.
    pub(crate) fn add(&mut self, source: Source, memory: Option<usize>) -> Result<usize, SyntaxError> {
        if source.is_too_long() {
            let message = format!("the program is longer than the limit of {} MiB", memory::longest_source() >> 20);
            return Err(SyntaxError::new(None, message));
        }
        let (offset, excess) = (self.next_offset(), memory.and_then(|memory| memory::excess(source.text(), memory)));
        self.0.push(Text { offset, source, origin: Origin::Input });
        let Some((place, most)) = excess else { return Ok(self.0.len() - 1) };
        let message = format!("the program is too large to read: it passes the limit of {most} words and marks here");
        Err(SyntaxError::new(Span::new(offset + place..offset + place), message).help(memory::advice()))
    }

    /// Does `work`, and then adds the texts that it has loaded or made.
    pub(crate) fn growing<R>(&mut self, is_traced: bool, work: impl FnOnce(&Self) -> R) -> R {
        let (texts, bytes, loaded_by) = Default::default();
        let outer =
            ADDITIONS.replace(Some(Additions { texts, next_offset: self.next_offset(), bytes, loaded_by, is_traced }));
        let result = work(self);
        self.0.extend(ADDITIONS.replace(outer).into_iter().flat_map(|additions| additions.texts));
        result
    }

    pub(crate) fn input(&self, number: usize) -> Input<'_> {
        let Text { offset, source, .. } = &self.0[number];
        source.input().at(*offset).from_byte(lexical::after_script_line(source.text()))
    }

    /// What the user has written.
    pub(crate) fn written(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|text| !matches!(text.origin, Origin::Made(_))).map(|text| text.source.text())
    }

    /// Adds to an error what the user may not see at its place, such as a curly quote mark.
    pub(crate) fn explained(&self, mut error: SyntaxError) -> SyntaxError {
        let place = error.span.and_then(|span| self.locate(span));
        let cause = place.and_then(|(source, bytes)| lexical::hidden_cause(source.input(), bytes.start));
        if let Some(cause) = cause.filter(|cause| *cause != error.message) {
            error.message = format!("{}; {cause}", error.message);
        }
        error
    }

    /// The text that `span` lies in, and its bytes there. A stray span is cut to fit.
    fn find(&self, span: Span) -> Option<(&Text, Range<usize>)> {
        let Range { start, end } = span.range();
        let text = self.0[..self.0.partition_point(|text| text.offset <= start)].last()?;
        let fit = |position: usize| text.source.text().floor_char_boundary(position.max(start) - text.offset);
        Some((text, fit(start)..fit(end)))
    }

    /// The phrase that has `span`, whoever made it.
    pub(crate) fn phrase(&self, span: Span) -> Option<&str> {
        self.find(span).map(|(text, bytes)| &text.source.text()[bytes])
    }

    /// The place of what the user wrote for the phrase at `span`.
    pub(crate) fn as_written(&self, span: Span) -> Option<Span> {
        if let Origin::Made(place) = self.find(span)?.0.origin { place } else { Some(span) }
    }

    /// The source in which the user wrote the phrase at `span`, and its bytes there.
    pub(crate) fn locate(&self, span: Span) -> Option<(&Source, Range<usize>)> {
        self.find(self.as_written(span)?).map(|(text, bytes)| (&text.source, bytes))
    }

    /// The phrases that loaded the file of `span`, and the file of that, and so on.
    pub(crate) fn loads(&self, span: Option<Span>) -> impl Iterator<Item = Span> {
        let loader = |span: &Span| match self.find(self.as_written(*span)?)?.0.origin {
            Origin::Loaded(call) => self.as_written(call?),
            _ => None,
        };
        std::iter::successors(span, loader).skip(1)
    }

    /// The place in an input that stands for `span`: its own, or that of the load that led to it.
    pub(crate) fn in_an_input(&self, span: Span) -> Option<Span> {
        let outermost = self.loads(Some(span)).last().or_else(|| self.as_written(span))?;
        matches!(self.find(outermost)?.0.origin, Origin::Input).then_some(outermost)
    }

    pub(crate) fn position(&self, span: Option<Span>) -> Position {
        let located = span.and_then(|span| self.locate(span));
        located.map_or(Position { line: 1, column: 1 }, |(source, bytes)| source.position(bytes.start))
    }
}
