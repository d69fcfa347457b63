//! Breaks a formula into lines.

use super::Entry;
use denota_domain::{
    Equation,
    internal::{Layout, Style},
};
use pretty::{RcDoc, Render, RenderAnnotated};
use std::convert::Infallible;
use unicode_width::UnicodeWidthStr;

const INDENT: isize = 2;
const WIDEST_LEFT_SIDE: usize = 40;
/// The columns between a formula and a note beside it.
pub(super) const NOTE_GAP: usize = 4;

#[derive(Default)]
pub(super) struct Line {
    pub(super) indent: usize,
    /// A space has no style.
    pub(super) tokens: Vec<(Option<Style>, String)>,
}

impl Line {
    pub(super) fn width(&self) -> usize {
        self.indent + self.tokens.iter().map(|(_, text)| text.width()).sum::<usize>()
    }
}

fn document(layout: &Layout) -> RcDoc<'_, Style> {
    let row = |parts| RcDoc::concat(<[_]>::iter(parts).map(document));
    match layout {
        Layout::Token(style, text) => RcDoc::text(text).annotate(*style),
        Layout::Space => RcDoc::space(),
        Layout::Break => RcDoc::line(),
        Layout::Row(parts) => row(parts),
        Layout::Group(parts) => row(parts).group(),
        Layout::Indent(parts) => row(parts).nest(INDENT),
        Layout::Align(parts) => pretty::DocAllocator::nil(&pretty::RcAllocator).append(row(parts)).align().into_doc(),
    }
}

#[derive(Default)]
struct Lines {
    done: Vec<Line>,
    last: Line,
    style: Option<Style>,
}

impl Render for Lines {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        match self.style {
            None if text == "\n" => self.done.push(std::mem::take(&mut self.last)),
            None if self.last.tokens.is_empty() => self.last.indent += text.len(),
            style => self.last.tokens.push((style, text.to_owned())),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("a layout has no part that fails")
    }
}

impl RenderAnnotated<'_, Style> for Lines {
    fn push_annotation(&mut self, style: &Style) -> Result<(), Infallible> {
        self.style = Some(*style);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.style = None;
        Ok(())
    }
}

/// `layout` in lines of `width` columns, as far as its tokens allow.
pub(super) fn lines(layout: &Layout, width: usize) -> Vec<Line> {
    let mut lines = Lines::default();
    let Ok(()) = document(layout).render_raw(width, &mut lines);
    lines.done.push(lines.last);
    lines.done
}

/// An entry's lines, and its note if that fits beside the last or else if it must go below.
pub(super) struct Block<'a> {
    /// The left side, if that is aligned with others. The first line then begins with `=`.
    pub(super) left: Option<Line>,
    pub(super) lines: Vec<Line>,
    pub(super) beside: &'a str,
    pub(super) below: &'a str,
}

impl Entry {
    /// `is_quoted` picks the keywords that the medium cannot tell from something else.
    pub(super) fn block(&self, width: usize, is_quoted: &dyn Fn(&str) -> bool) -> Block<'_> {
        self.set(&self.layout().quoting(is_quoted), width)
    }

    fn set(&self, layout: &Layout, width: usize) -> Block<'_> {
        let lines = lines(layout, width);
        let fits = lines.last().is_some_and(|last| last.width() + NOTE_GAP + self.note.width() <= width);
        let (beside, below) = if fits { (&*self.note, "") } else { ("", &*self.note) };
        Block { left: None, lines, beside, below }
    }

    /// The left side of a clause on one line, and the rest, unless the left is too long to align others with.
    fn sides(&self, is_quoted: &dyn Fn(&str) -> bool) -> Option<(Line, Vec<Layout>)> {
        self.equation?.brackets()?;
        let Layout::Group(mut parts) = self.formula.quoting(is_quoted) else { return None };
        let left = lines(&parts.remove(0), usize::MAX / 2).pop()?;
        (left.width() <= WIDEST_LEFT_SIDE).then_some((left, parts))
    }
}

/// Entries in runs. In a run of the clauses of one function, their `=` signs are to stand in a column.
pub(super) fn aligned<'a>(
    entries: &'a [Entry],
    width: usize,
    is_quoted: &dyn Fn(&str) -> bool,
) -> Vec<Vec<(&'a Entry, Block<'a>)>> {
    let function = |entry: &Entry| entry.equation.and_then(Equation::brackets).map(|(function, _)| function);
    let runs = entries.chunk_by(|one, other| function(one).is_some() && function(one) == function(other));
    let set_run = |run: &'a [Entry]| {
        let sides: Vec<_> = run.iter().map(|entry| entry.sides(is_quoted)).collect();
        let column = sides.iter().flatten().map(|(left, _)| left.width()).max().unwrap_or_default();
        let blocks = run.iter().zip(sides).map(|(entry, sides)| {
            let Some((left, rest)) = sides else { return (entry, entry.block(width, is_quoted)) };
            // A blank stands in for the column while the lines are broken.
            let blank = Layout::token(Style::Symbol, " ".repeat(column));
            let mut block = entry.set(&Layout::Group([blank].into_iter().chain(rest).collect()), width);
            block.lines[0].tokens.remove(0);
            (entry, Block { left: Some(left), ..block })
        });
        blocks.collect()
    };
    runs.map(set_run).collect()
}
