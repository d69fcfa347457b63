//! Recording a run.
//!
//! A recorded run suspends before every step, so its whole continuation is in frames. Each call
//! leaves a frame of its own there, which sees its value go by and tells later calls whose they are.

use super::{
    Machine, Step, Suspended,
    frames::{Frame, Passed},
    limits::Limit,
    plain_rust::View,
    pure,
    recording::{Call, Event, Recorder},
};
use crate::{
    heap::{
        marking::{Storable, Trace, Tracer},
        sketch::Sketcher,
    },
    names::place::Site,
};
use std::rc::Rc;

/// A run is cut when it has this many events more than [`EVENTS_FOR_A_CALL`] allows it.
const SPARE_EVENTS: usize = 20_000;
const EVENTS_FOR_A_CALL: usize = 8;

/// Waits for the value of a call, and passes it on unchanged.
#[derive(Clone)]
struct Witness {
    /// A continuation may outlive the run that captured it.
    recorder: Recorder,
    call: usize,
    view: View,
}

impl Trace for Witness {
    fn trace(&self, _: &mut Tracer) {}
}

impl<V: Storable> Frame<V> for Witness {
    fn resume(self: Box<Self>, value: Passed, machine: &mut Machine<V>) -> Step<Passed> {
        if let Some((call, value)) =
            machine.recorder.as_ref().and_then(|now| Frame::<V>::call(&*self, now)).zip((self.view)(&*value))
        {
            machine.record_value(call, value)?;
        }
        Ok(value)
    }

    fn duplicate(&self) -> Box<dyn Frame<V>> {
        Box::new(self.clone())
    }

    fn call(&self, recorder: &Recorder) -> Option<usize> {
        Rc::ptr_eq(&self.recorder.0, &recorder.0).then_some(self.call)
    }
}

impl Recorder {
    /// Gives the number of the call, if it is wanted. An error says that there is no room for more.
    fn record_call(
        &self,
        site: Site,
        has_own_span: bool,
        (parent, is_tail): (Option<usize>, bool),
        [captures, argument]: [&dyn Trace; 2],
    ) -> Result<Option<usize>, Limit> {
        let tape = &mut *self.0.borrow_mut();
        let (equation, number) =
            (site.equation.filter(|equation| (tape.is_wanted)(equation)), tape.recording.calls.len());
        let is_full = tape.recording.events.len()
            > SPARE_EVENTS.saturating_add(tape.most_calls.saturating_mul(EVENTS_FOR_A_CALL));
        if (equation.is_some() && number == tape.most_calls) || is_full {
            tape.recording.is_cut = true;
            return Err(Limit::Fuel);
        }
        tape.current = equation.map(|_| number).or(parent);
        let Some(equation) = equation else { return Ok(None) };
        let (function, argument) = (tape.sketcher.applied(site, has_own_span, captures), tape.sketcher.whole(argument));
        let call = Call { equation, span: site.span, function, argument, parent, is_tail };
        tape.most_calls = tape.most_calls.saturating_add((tape.is_free)(&call).into());
        tape.recording.calls.push(call);
        tape.recording.events.push(Event::Enter(number));
        Ok(Some(number))
    }

    /// A pure function is called by whatever the machine is in.
    pub(super) fn record_pure_call(
        &self,
        site: Site,
        captures: &dyn Trace,
        argument: &dyn Trace,
    ) -> Result<Option<usize>, Limit> {
        let parent = self.0.borrow().current;
        let span = site.span.or_else(|| self.0.borrow().recording.calls.get(parent?)?.span);
        self.record_call(Site { span, ..site }, site.span.is_some(), (parent, false), [captures, argument])
    }

    pub(super) fn record_value(&self, call: usize, value: &dyn Trace) {
        let tape = &mut *self.0.borrow_mut();
        // A pure function that was cut short has no true value.
        if pure::overrun().is_none() {
            tape.recording.events.push(Event::Pass(call, tape.sketcher.whole(value)));
        }
        tape.current = tape.recording.calls.get(call).and_then(|call| call.parent);
    }
}

impl<V: Storable> Machine<V> {
    /// Tells `recorder` all that the next run does. A run that is not recorded pays nothing for this.
    ///
    /// Tail calls then take space, and no location is used twice unless memory runs short.
    #[must_use]
    #[doc(hidden)]
    pub fn with_recorder(mut self, recorder: Recorder) -> Self {
        let store = self.cells.start_log(SPARE_EVENTS);
        recorder.0.borrow_mut().recording.initial =
            Some(Box::new(move |location| Sketcher::default().whole(&store[location])));
        Self { recorder: Some(recorder), ..self }
    }

    /// Records the step that is about to be taken, if it is wanted. Gives its number.
    #[inline(never)]
    pub(super) fn record_call(
        &mut self,
        has_own_span: bool,
        captures: &dyn Trace,
        argument: &dyn Trace,
    ) -> Step<Option<usize>> {
        let Some(recorder) = self.recorder.clone() else { return Ok(None) };
        if !self.record_writes() {
            return Err(self.cut_short());
        }
        let waiting =
            self.frames.newest_first().enumerate().find_map(|(above, frame)| Some((above, frame.call(&recorder)?)));
        let caller = (waiting.map(|(_, call)| call), waiting.is_some_and(|(above, _)| above == 0));
        let call = recorder.record_call(self.site(), has_own_span, caller, [captures, argument]);
        call.map_err(|limit| self.exhausted(limit))
    }

    /// Records the value of a call, now or when it has one.
    pub(super) fn record_result<Y: Trace + 'static>(&mut self, call: usize, result: &Step<Y>) -> Step<()> {
        let result = result.as_ref().map(|value| value as &dyn Trace);
        self.witness(call, result, |value| Some(value.downcast_ref::<Y>()?))
    }

    fn witness(&mut self, call: usize, result: Result<&dyn Trace, &Suspended>, view: View) -> Step<()> {
        match (result, self.signal.saves_frames(), self.recorder.clone()) {
            (Ok(value), ..) => return self.record_value(call, value),
            (_, true, Some(recorder)) => self.frames.push(Box::new(Witness { recorder, call, view })),
            _ => {}
        }
        Ok(())
    }

    fn record_value(&mut self, call: usize, value: &dyn Trace) -> Step<()> {
        if !self.record_writes() {
            return Err(self.cut_short());
        }
        self.recorder.iter().for_each(|recorder| recorder.record_value(call, value));
        Ok(())
    }

    fn cut_short(&mut self) -> Suspended {
        self.recorder.iter().for_each(|recorder| recorder.0.borrow_mut().recording.is_cut = true);
        self.exhausted(Limit::Fuel)
    }

    /// Records what was written since the last event. False if that was too much to keep.
    pub(super) fn record_writes(&mut self) -> bool {
        let Some(recorder) = &self.recorder else { return true };
        let (tape, (writes, is_complete)) = (&mut *recorder.0.borrow_mut(), self.cells.take_log());
        for (location, is_new, value) in writes {
            let value = tape.sketcher.whole(&value);
            tape.recording.events.push(Event::Write { call: tape.current, location, is_new, value });
        }
        is_complete
    }
}
