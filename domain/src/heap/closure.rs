//! Closures behind a thin pointer. The `SAFETY` comments name the invariants of `node`.

#![allow(unsafe_code, reason = "see the argument in `node`")]

use super::{
    marking::{Trace, Tracer},
    node::{Counted, Header, Node, value_of},
    sketch::{Sketch, Sketcher},
    words::{Loan, Slots, Words},
};
use std::{marker::PhantomData, ptr::NonNull};

/// What can be done with a closure whose type is forgotten. Both are for the node that they are in.
struct Operations<A, M, R> {
    call: unsafe fn(NonNull<Header>, Words, &mut M, Loan<A, R>) -> Words,
    view: unsafe fn(NonNull<Header>) -> NonNull<dyn Trace>,
}

/// A shared `dyn Fn(A, &mut M) -> R + Trace` in one word: its code pointers are in the node, before its captures.
///
/// `Operations` has `R` only in a parameter, which alone would make this contravariant in its result.
pub(crate) struct ThinClosure<A: 'static, M: 'static, R: 'static> {
    operations: Counted<Operations<A, M, R>>,
    invariant: PhantomData<fn(R) -> R>,
}

/// What a [`ThinClosure`] can be made from.
pub(crate) trait Callable<A, M, R>: Trace + 'static {
    fn call(&self, argument: A, context: &mut M) -> R;
}

impl<A, M, R> ThinClosure<A, M, R> {
    #[inline(always)]
    pub(crate) fn new<C: Callable<A, M, R>>(closure: C) -> Self {
        /// # Safety
        ///
        /// `node` is a live node that `new::<C>` made.
        #[inline(always)]
        unsafe fn tail<'a, A, M, R, C>(node: NonNull<Header>) -> &'a C {
            // SAFETY: `new::<C>` made it with this value and this tail, and by Count neither is written.
            unsafe { &(*node.cast::<Node<Operations<A, M, R>, C>>().as_ptr()).tail }
        }
        unsafe fn call<A, M, R, C: Callable<A, M, R>>(
            node: NonNull<Header>,
            argument: Words,
            context: &mut M,
            slots: Loan<A, R>,
        ) -> Words {
            // SAFETY: by Own code this is the node of a `C`. `ThinClosure::call` keeps it alive, and serves one request.
            unsafe {
                Slots::serve(
                    argument,
                    slots,
                    #[inline(always)]
                    |argument| tail::<A, M, R, C>(node).call(argument, context),
                )
            }
        }
        unsafe fn view<A, M, R, C: Callable<A, M, R>>(node: NonNull<Header>) -> NonNull<dyn Trace> {
            // SAFETY: by Own code this is the node of a `C`, which both callers keep alive.
            NonNull::from(unsafe { tail::<A, M, R, C>(node) } as &dyn Trace)
        }
        let operations = Operations { call: call::<A, M, R, C>, view: view::<A, M, R, C> };
        Self { operations: Counted::with_tail(operations, closure), invariant: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn call(&self, argument: A, context: &mut M) -> R {
        // SAFETY: by Own code the operation only serves, by Types it gives an `R`, and by Count the node outlives it.
        unsafe {
            Slots::request(
                argument,
                #[inline(always)]
                |argument, slots| (self.operations.call)(self.operations.pointer.node, argument, context, slots),
            )
        }
    }
}

impl<A, M, R> Clone for ThinClosure<A, M, R> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { operations: self.operations.clone(), invariant: PhantomData }
    }
}

impl<A, M, R> Trace for ThinClosure<A, M, R> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: `Unvisited` calls it with a pointer to this node, so Count and Own code hold.
        self.operations.pointer.visit_later(tracer, |pointer, tracer| unsafe {
            (value_of::<Operations<A, M, R>>(pointer.node).view)(pointer.node).as_ref().trace(tracer);
        });
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        // SAFETY: by Own code the view is this node's, and by Count `self` keeps the node alive.
        unsafe { (self.operations.view)(self.operations.pointer.node).as_ref() }.sketch(sketcher)
    }
}
