//! Recording a run.
//!
//! A recorded run suspends before every step, so its whole continuation is in frames. Each call adds a [`CallObserver`]
//! to those frames. The observer records the call's value as it goes by, and lets later calls find their parent.

use super::{
    Machine, Step, Suspended,
    frames::{AnyValue, Frame},
    limits::Limit,
    plain_rust::AsTrace,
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

/// A run is cut short when its events exceed [`EVENTS_FOR_A_CALL`] for each call allowed, and this many more.
const SPARE_EVENTS: usize = 20_000;
const EVENTS_FOR_A_CALL: usize = 8;

/// A frame that records the value of a call, and passes the value on unchanged.
#[derive(Clone)]
struct CallObserver {
    /// The recorder that numbered `call`. A continuation may outlive its run, and be resumed under another recorder.
    recorder: Recorder,
    call: usize,
    as_trace: AsTrace,
}

impl Trace for CallObserver {
    fn trace(&self, _: &mut Tracer) {}
}

impl<V: Storable> Frame<V> for CallObserver {
    fn resume(self: Box<Self>, value: AnyValue, machine: &mut Machine<V>) -> Step<AnyValue> {
        if let Some((call, value)) = machine
            .recorder
            .as_ref()
            .and_then(|recorder| Frame::<V>::observed_call(&*self, recorder))
            .zip((self.as_trace)(&*value))
        {
            machine.record_value(call, value)?;
        }
        Ok(value)
    }

    fn duplicate(&self) -> Box<dyn Frame<V>> {
        Box::new(self.clone())
    }

    fn observed_call(&self, recorder: &Recorder) -> Option<usize> {
        Rc::ptr_eq(&self.recorder.0, &recorder.0).then_some(self.call)
    }
}

impl Recorder {
    /// Records a call and gives its number, if its equation is wanted. An error says that the recording is full.
    fn record_call(
        &self,
        site: Site,
        has_own_span: bool,
        (parent, is_tail): (Option<usize>, bool),
        [captures, argument]: [&dyn Trace; 2],
    ) -> Result<Option<usize>, Limit> {
        let state = &mut *self.0.borrow_mut();
        let (equation, number) =
            (site.equation.filter(|equation| (state.is_wanted)(equation)), state.recording.calls.len());
        let is_full = state.recording.events.len()
            > SPARE_EVENTS.saturating_add(state.most_calls.saturating_mul(EVENTS_FOR_A_CALL));
        if (equation.is_some() && number == state.most_calls) || is_full {
            state.recording.is_cut = true;
            return Err(Limit::Fuel);
        }
        state.current = equation.map(|_| number).or(parent);
        let Some(equation) = equation else { return Ok(None) };
        let (function, argument) =
            (state.sketcher.applied(site, has_own_span, captures), state.sketcher.whole(argument));
        let call = Call { equation, span: site.span, function, argument, parent, is_tail };
        state.most_calls = state.most_calls.saturating_add((state.is_free)(&call).into());
        state.recording.calls.push(call);
        state.recording.events.push(Event::Enter(number));
        Ok(Some(number))
    }

    /// Records the call of a pure function. Its parent is the innermost call that is running.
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
        let state = &mut *self.0.borrow_mut();
        // A pure function that was cut short has no true value.
        if pure::passed_limit().is_none() {
            state.recording.events.push(Event::Pass(call, state.sketcher.whole(value)));
        }
        state.current = state.recording.calls.get(call).and_then(|call| call.parent);
    }
}

impl<V: Storable> Machine<V> {
    /// Tells `recorder` all that the next run does. A run that is not recorded pays nothing for this.
    ///
    /// Tail calls then take space, and no location is used twice unless memory runs short.
    #[must_use]
    #[doc(hidden)]
    pub fn with_recorder(mut self, recorder: Recorder) -> Self {
        let store = self.cells.start_write_log(SPARE_EVENTS);
        recorder.0.borrow_mut().recording.initial =
            Some(Box::new(move |location| Sketcher::default().whole(&store[location])));
        Self { recorder: Some(recorder), ..self }
    }

    /// Records the step that is about to be taken, if its equation is wanted. Gives the number of the call.
    #[inline(never)]
    pub(super) fn record_call(
        &mut self,
        has_own_span: bool,
        captures: &dyn Trace,
        argument: &dyn Trace,
    ) -> Step<Option<usize>> {
        let Some(recorder) = self.recorder.clone() else { return Ok(None) };
        if !self.record_writes() {
            return Err(self.cut_recording_short());
        }
        let waiting = self
            .frames
            .newest_first()
            .enumerate()
            .find_map(|(above, frame)| Some((above, frame.observed_call(&recorder)?)));
        let caller = (waiting.map(|(_, call)| call), waiting.is_some_and(|(above, _)| above == 0));
        let call = recorder.record_call(self.site(), has_own_span, caller, [captures, argument]);
        call.map_err(|limit| self.exhausted(limit))
    }

    /// Records the value of a call, now or when the call has a value.
    pub(super) fn record_result<Y: Trace + 'static>(&mut self, call: usize, result: &Step<Y>) -> Step<()> {
        let result = result.as_ref().map(|value| value as &dyn Trace);
        self.record_or_observe(call, result, |value| Some(value.downcast_ref::<Y>()?))
    }

    /// The part of [`record_result`](Self::record_result) that need not be compiled for each type of result.
    fn record_or_observe(
        &mut self,
        call: usize,
        result: Result<&dyn Trace, &Suspended>,
        as_trace: AsTrace,
    ) -> Step<()> {
        match (result, self.signal.saves_frames(), self.recorder.clone()) {
            (Ok(value), ..) => return self.record_value(call, value),
            (_, true, Some(recorder)) => self.frames.push(Box::new(CallObserver { recorder, call, as_trace })),
            _ => {}
        }
        Ok(())
    }

    fn record_value(&mut self, call: usize, value: &dyn Trace) -> Step<()> {
        if !self.record_writes() {
            return Err(self.cut_recording_short());
        }
        self.recorder.iter().for_each(|recorder| recorder.record_value(call, value));
        Ok(())
    }

    fn cut_recording_short(&mut self) -> Suspended {
        self.recorder.iter().for_each(|recorder| recorder.0.borrow_mut().recording.is_cut = true);
        self.exhausted(Limit::Fuel)
    }

    /// Records what was written since the last event. Gives false if there were too many writes to keep.
    pub(super) fn record_writes(&mut self) -> bool {
        let Some(recorder) = &self.recorder else { return true };
        let (state, (writes, is_complete)) = (&mut *recorder.0.borrow_mut(), self.cells.take_write_log());
        for (location, is_new, value) in writes {
            let value = state.sketcher.whole(&value);
            state.recording.events.push(Event::Write { call: state.current, location, is_new, value });
        }
        is_complete
    }
}
