//! Ports. Files and standard input lie outside the store, so going back to a store does not undo them.

use super::{call::Call, opaque::Opaque};
use crate::{
    r5rs::{domains::E, top_level::Registers},
    reader::{Reader, Sexp, read},
};
use denota_domain::{Step, Suspended, Tracer, prelude::*};
use denota_workbench::{
    Position, Source, SyntaxError,
    internal::{is_utf16, note_loaded, system},
};
use std::{
    cell::RefCell,
    io::{self, BufRead, Read, Write},
    time::Duration,
};

/// How many bytes are read between looks at the limits.
const CHUNK: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Trace)]
pub(super) enum Direction {
    Input,
    Output,
}

/// A port that is closed holds `None`.
pub(in crate::r5rs) enum Port {
    Input(RefCell<Option<Inlet>>),
    Output(RefCell<Option<Outlet>>),
}

impl Trace for Port {
    fn trace(&self, _: &mut Tracer) {}
}

pub(in crate::r5rs) struct Inlet {
    /// The name of the file, which is read whole. Standard input has none, and is read by lines.
    file: Option<String>,
    source: Source,
    position: usize,
}

/// Nothing is buffered, so nothing is lost when a program fails or leaves a file open.
pub(in crate::r5rs) enum Outlet {
    Console,
    File(String, RefCell<Box<dyn Write>>),
}

fn permit(call: &mut Call<'_>) -> Step<()> {
    let is_permitted = call.machine.has_files();
    is_permitted
        .then_some(())
        .ok_or_else(|| call.fail("files and standard input are open only to `run`, `trace` and `repl`"))
}

impl Port {
    pub(super) fn console(direction: Direction) -> Self {
        match direction {
            Direction::Input => {
                Self::Input(Some(Inlet { file: None, source: Source::new("", ""), position: 0 }).into())
            }
            Direction::Output => Self::Output(Some(Outlet::Console).into()),
        }
    }

    /// Opens the file that the first argument names.
    pub(super) fn open(direction: Direction, call: &mut Call<'_>) -> Step<E> {
        let name = call.get(1).and_then(|name| call.text(name))?;
        permit(call)?;
        let failure = |error, call: &mut Call<'_>| call.fail(format!("cannot open {name}: {error}"));
        if direction == Direction::Output {
            let file = system().create(name.as_ref()).map_err(|error| failure(error, call))?;
            return Ok(Opaque::Port(Self::Output(Some(Outlet::File(name, file.into())).into())).into());
        }
        let mut file = system().open(name.as_ref()).map_err(|error| failure(error, call))?;
        let mut bytes = Vec::new();
        while read_chunk(&name, call, &mut bytes, |bytes| (&mut file).take(CHUNK).read_to_end(bytes))? {}
        let inlet = Inlet { source: Source::decode(&name, &bytes), file: Some(name), position: 0 };
        Ok(Opaque::Port(Self::Input(Some(inlet).into())).weighing(bytes.len()))
    }

    pub(super) fn of(ε: &E) -> Option<&Self> {
        if let Opaque::Port(port) = Opaque::of(ε)? { Some(port) } else { None }
    }

    pub(super) fn direction(&self) -> Direction {
        if matches!(self, Self::Input(_)) { Direction::Input } else { Direction::Output }
    }

    /// The console stays open, as the next input of the REPL needs it.
    pub(super) fn close(&self) {
        match self {
            Self::Input(inlet) => drop(inlet.borrow_mut().take_if(|inlet| inlet.file.is_some())),
            Self::Output(outlet) => drop(outlet.borrow_mut().take_if(|outlet| matches!(outlet, Outlet::File(..)))),
        }
    }

    /// Does `work` on the port `ε`, which must be open for input.
    pub(super) fn reading<X>(
        ε: &E,
        call: &mut Call<'_>,
        work: impl FnOnce(&mut Inlet, &mut Call<'_>) -> Step<X>,
    ) -> Step<X> {
        let Some(Self::Input(inlet)) = Self::of(ε) else { return Err(call.refuse("non-input-port", ε)) };
        work(inlet.borrow_mut().as_mut().ok_or_else(|| call.refuse("closed", ε))?, call)
    }

    /// Writes to the port `ε`, which must be open for output.
    pub(super) fn write(ε: &E, text: &str, call: &mut Call<'_>) -> Step<()> {
        let Some(Self::Output(outlet)) = Self::of(ε) else { return Err(call.refuse("non-output-port", ε)) };
        match &*outlet.borrow() {
            None => Err(call.refuse("closed", ε)),
            Some(Outlet::Console) => output(text).run(call.machine).and_then(|()| transcribe(text, call)),
            Some(Outlet::File(name, file)) => file
                .borrow_mut()
                .write_all(text.as_bytes())
                .map_err(|error| call.fail(format!("cannot write {name}: {error}"))),
        }
    }
}

/// Copies what passes through the console to the transcript, if one is on.
fn transcribe(text: &str, call: &mut Call<'_>) -> Step<()> {
    let transcript = call.fetch(Registers::TRANSCRIPT);
    Port::of(&transcript).map_or(Ok(()), |_| Port::write(&transcript, text, call))
}

/// Adds to `bytes` what `read` gives, within the limits. False at the end.
fn read_chunk(
    name: &str,
    call: &mut Call<'_>,
    bytes: &mut Vec<u8>,
    read: impl FnOnce(&mut Vec<u8>) -> io::Result<usize>,
) -> Step<bool> {
    let count = read(bytes).map_err(|error| call.fail(format!("cannot read {name}: {error}")))?;
    call.machine.spend(count as u64 / 64, 4 * bytes.len()).map(|()| count > 0)
}

impl Inlet {
    fn rest(&self) -> &str {
        &self.source.text()[self.position..]
    }

    /// Adds a line of standard input to the text. False if there is no more.
    fn refill(&mut self, call: &mut Call<'_>) -> Step<bool> {
        if self.file.is_some() {
            return Ok(false);
        }
        permit(call)?;
        call.machine.flush()?;
        while system().input_is_idle(Duration::from_millis(50)) {
            call.machine.flush()?;
        }
        let mut line = Vec::new();
        // UTF-16 is decoded whole, since only its start says what it is.
        while (!line.ends_with(b"\n") || is_utf16(&line))
            && read_chunk("standard input", call, &mut line, |line| {
                system().input().take(CHUNK).read_until(b'\n', line)
            })?
        {}
        let line = Source::decode("", &line);
        if self.position > 0 {
            self.source = self.source.part(std::mem::take(&mut self.position)..self.source.text().len());
        }
        self.source.push(&line);
        transcribe(line.text(), call).map(|()| !line.text().is_empty())
    }

    /// The next character, which stays in the port unless it is `taken`.
    pub(super) fn character(&mut self, taken: bool, call: &mut Call<'_>) -> Step<Option<char>> {
        if self.rest().is_empty() {
            self.refill(call)?;
        }
        let next = self.rest().chars().next();
        self.position += next.filter(|_| taken).map_or(0, char::len_utf8);
        Ok(next)
    }

    /// Whether a character or the end is at hand. A pipe is waited for, and a terminal is not.
    pub(super) fn is_ready(&mut self, call: &mut Call<'_>) -> Step<bool> {
        if self.file.is_none() && self.rest().is_empty() && system().input_is_idle(Duration::ZERO) {
            return permit(call).map(|()| false);
        }
        self.character(false, call).map(|_| true)
    }

    /// The next S-expression, or `None` at the end.
    pub(super) fn datum(&mut self, call: &mut Call<'_>) -> Step<Option<Phrase<Sexp>>> {
        let mut reader = Reader::default();
        loop {
            let start = self.position;
            let result = reader.next(self.source.input(), &mut self.position);
            call.machine.spend((self.position - start) as u64 / 4, 0)?;
            let wants_more = result.as_ref().map_or_else(|error| error.unfinished, Option::is_none);
            if !(wants_more && self.refill(call)?) {
                let result = result.and_then(|datum| reader.finish().map(|()| datum));
                return result.map_err(|error| self.unreadable(&error, call));
            }
        }
    }

    /// All the forms of a file that is loaded, and whether diagnostics can show their places.
    pub(super) fn program(&mut self, call: &mut Call<'_>) -> Step<(Vec<Phrase<Sexp>>, bool)> {
        call.machine.spend(self.source.text().len() as u64 / 4, 0)?;
        let offset = note_loaded(&self.source, call.machine.site().span);
        match (read(self.source.input().at(offset.unwrap_or(0))), offset) {
            (Ok(forms), _) => Ok((forms, offset.is_some())),
            (Err(error), None) => Err(self.unreadable(&error, call)),
            (Err(error), Some(offset)) => {
                let start = error.span.map_or(0, |span| span.range().start - offset);
                let (name, Position { line, column }) =
                    (self.file.as_deref().unwrap_or_default(), self.source.position(start));
                Err(call.machine.wrong_at(error.span, format!("load: {name}:{line}:{column}: {}", error.message)))
            }
        }
    }

    fn unreadable(&mut self, error: &SyntaxError, call: &mut Call<'_>) -> Suspended {
        let place = match (&self.file, error.span) {
            (Some(name), Some(span)) => {
                let Position { line, column } = self.source.position(span.range().start);
                format!("{name}:{line}:{column}")
            }
            _ => {
                // The REPL goes on, and must not meet the same text again.
                self.position = self.source.text().len();
                "standard input".to_owned()
            }
        };
        call.fail(format!("{place}: {}", error.message))
    }
}
