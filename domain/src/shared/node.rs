//! Counted pointers to nodes that know how to free themselves.
//!
//! `Rc` would do but for its speed. Its drop takes the address of the pointer and differs from type to
//! type, which keeps every value that holds one in memory rather than in registers. Here dropping any
//! pointer is the same three instructions, and a closure is one allocation behind a thin pointer.
//!
//! This is sound because of five invariants, which the `SAFETY` comments name.
//!
//! - **Layout.** Only `Counted::with_tail` makes a node. `repr(C)` puts its header and its value at offsets that
//!   do not depend on its tail, so a pointer may forget the tail's type.
//! - **Own code.** The function pointers in a node (`release`, and a closure's `Operations`) were made for that
//!   node's full type, and are called with that node alone.
//! - **Count.** The count is the number of `Pointer`s to the node, and the process aborts before it would wrap.
//!   Every reference into a node borrows from a pointer, and nothing in a live node is written but its cells.
//! - **Dead.** A node whose count has reached zero belongs to `release`, or to `POSTPONED`, until it is freed.
//!   That happens once, even if a drop panics.
//! - **Types.** A `Counted<T>` only lends its `T`, so it may be covariant, as `Rc` is. A `Headed` is invariant in
//!   its result, which crosses the call as bytes. All that a node holds is `'static`, so no order of drops can
//!   leave it dangling. Pointers are neither `Send` nor `Sync`, so a node stays with its thread's counters.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use super::{
    memory,
    words::{Loan, Slots, Words},
};
use crate::{
    Trace, Tracer,
    recording::{Sketch, Sketcher},
};
use std::{
    cell::Cell,
    marker::PhantomData,
    mem::{ManuallyDrop, needs_drop},
    ops::Deref,
    ptr::NonNull,
};

/// Drops nested deeper than this wait in `POSTPONED` until the outermost one is done.
const DEEPEST_DROP: u32 = 64;

#[repr(C)]
struct Header {
    count: Cell<u32>,
    /// The last collection that reached this node.
    mark: Cell<u32>,
    release: unsafe fn(NonNull<Header>),
}

#[repr(C)]
struct Node<T, Tail> {
    header: Header,
    value: T,
    tail: Tail,
}

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    /// Dead nodes, each with the pointer to the next in place of its count and mark.
    static POSTPONED: Cell<Option<NonNull<Header>>> = const { Cell::new(None) };
}

/// A pointer to a node of any type.
struct Pointer(NonNull<Header>);

impl Pointer {
    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: by Count this pointer keeps the node alive, and by Layout it starts with a header.
        unsafe { self.0.as_ref() }
    }
}

impl Clone for Pointer {
    #[inline(always)]
    fn clone(&self) -> Self {
        let count = self.header().count.get();
        // SAFETY: by Count this pointer is counted. Knowing so lets a clone and its drop cancel out.
        unsafe { std::hint::assert_unchecked(count != 0) };
        self.header().count.set(count.wrapping_add(1));
        if count.wrapping_add(1) == 0 {
            std::process::abort();
        }
        Self(self.0)
    }
}

impl Drop for Pointer {
    #[inline(always)]
    fn drop(&mut self) {
        let count = self.header().count.get() - 1;
        self.header().count.set(count);
        if count == 0 {
            // SAFETY: by Count this was the last pointer, and by Own code `release` knows the node's type.
            unsafe { (self.header().release)(self.0) }
        }
    }
}

/// # Safety
///
/// `node` is a `Node<T, Tail>` to which no pointer is left.
unsafe fn release<T, Tail>(node: NonNull<Header>) {
    /// Finishes the release, also when the drop of the contents panics.
    struct Emptied<N> {
        node: NonNull<N>,
        depth: u32,
    }

    impl<N> Drop for Emptied<N> {
        #[inline(always)]
        fn drop(&mut self) {
            DROP_DEPTH.set(self.depth);
            // SAFETY: by Dead the node is ours, and by Types it came from `take` on this thread.
            unsafe { memory::give_back(self.node) };
            if self.depth == 0 && POSTPONED.get().is_some() {
                release_postponed();
            }
        }
    }

    let (whole, depth) = (node.cast::<Node<T, Tail>>(), DROP_DEPTH.get());
    if !needs_drop::<(T, Tail)>() {
        // SAFETY: as in `Emptied`, with nothing to drop first.
        return unsafe { memory::give_back(whole) };
    }
    if depth == DEEPEST_DROP {
        // SAFETY: by Dead nothing reads the count or the mark again. They have a pointer's room and alignment.
        return unsafe { node.cast().write(POSTPONED.replace(Some(node))) };
    }
    DROP_DEPTH.set(depth + 1);
    let _emptied = Emptied { node: whole, depth };
    // SAFETY: by Dead the contents are ours, and have not been dropped.
    unsafe { whole.drop_in_place() };
}

#[cold]
fn release_postponed() {
    /// Goes on with the other nodes when the drop of one panics, as the drop of a `Vec` does.
    struct Others;

    impl Drop for Others {
        fn drop(&mut self) {
            DROP_DEPTH.set(0);
            if POSTPONED.get().is_some() {
                release_postponed();
            }
        }
    }

    DROP_DEPTH.set(1);
    let _others = Others;
    while let Some(node) = POSTPONED.get() {
        // SAFETY: by Dead the list owns the node, which is untouched but for the pointer at its start. It leaves
        // the list before it is released, by its Own code.
        unsafe {
            POSTPONED.set(node.cast().read());
            (&raw const (*node.as_ptr()).release).read()(node);
        }
    }
}

/// A pointer to a node whose value is a `T`.
pub(crate) struct Counted<T: 'static>(Pointer, PhantomData<T>);

impl<T> Counted<T> {
    #[inline(always)]
    pub(crate) fn new(value: T) -> Self {
        Self::with_tail(value, ())
    }

    /// `tail` lives as long as the value does.
    #[inline(always)]
    pub(super) fn with_tail<Tail: 'static>(value: T, tail: Tail) -> Self {
        let node = memory::take::<Node<T, Tail>>();
        let header = Header { count: Cell::new(1), mark: Cell::new(0), release: release::<T, Tail> };
        // SAFETY: `take` gives a block for this type that nothing else uses. The count of 1 establishes Count.
        unsafe { node.write(Node { header, value, tail }) };
        Self(Pointer(node.cast()), PhantomData)
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: by Count this pointer keeps the node alive, and by Types its value may be read as a `T`.
        unsafe { value_of(self.0.0) }
    }
}

impl<T: Trace> Trace for Counted<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: `Unvisited` calls it with a pointer to this node, which by Count keeps it alive.
        self.0.visit_later(tracer, |node, tracer| unsafe { value_of::<T>(node.0) }.trace(tracer));
    }
}

/// # Safety
///
/// `node` has a `T` as its value, and lives for `'a`.
#[inline(always)]
unsafe fn value_of<'a, T>(node: NonNull<Header>) -> &'a T {
    // SAFETY: by Layout the offset of the value does not depend on the tail.
    unsafe { &(*node.cast::<Node<T, ()>>().as_ptr()).value }
}

impl<T> Clone for Counted<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

/// A [`Counted`] whose drop is a call. The drop of a sum of these is small enough to be inlined.
pub(super) struct Compact<T: 'static>(ManuallyDrop<Counted<T>>);

impl<T> From<Counted<T>> for Compact<T> {
    #[inline(always)]
    fn from(pointer: Counted<T>) -> Self {
        Self(ManuallyDrop::new(pointer))
    }
}

impl<T> Deref for Compact<T> {
    type Target = Counted<T>;

    #[inline(always)]
    fn deref(&self) -> &Counted<T> {
        &self.0
    }
}

impl<T> Drop for Compact<T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn let_go(_: Pointer) {}
        let_go(Pointer(self.0.0.0));
    }
}

/// A node that a collection has marked, and has yet to look into.
pub(crate) struct Unvisited(Pointer, fn(&Pointer, &mut Tracer));

impl Pointer {
    #[inline]
    fn visit_later(&self, tracer: &mut Tracer, visit: fn(&Self, &mut Tracer)) {
        if self.header().mark.replace(tracer.epoch()) != tracer.epoch() {
            tracer.visit_later(Unvisited(self.clone(), visit));
        }
    }
}

impl Unvisited {
    #[inline]
    pub(crate) fn visit(self, tracer: &mut Tracer) {
        self.1(&self.0, tracer);
    }
}

/// What can be done with a closure whose type is forgotten. Both are for the node that they are in.
struct Operations<A, M, R> {
    call: unsafe fn(NonNull<Header>, Words, &mut M, Loan<A, R>) -> Words,
    view: unsafe fn(NonNull<Header>) -> NonNull<dyn Trace>,
}

/// A shared `dyn Fn(A, &mut M) -> R + Trace`, with its code pointer in the node.
///
/// `Operations` has `R` only in a parameter, which alone would make this contravariant in its result.
pub(crate) struct Headed<A: 'static, M: 'static, R: 'static>(Counted<Operations<A, M, R>>, PhantomData<fn(R) -> R>);

/// What a [`Headed`] can be made from.
pub(crate) trait Callable<A, M, R>: Trace + 'static {
    fn call(&self, argument: A, context: &mut M) -> R;
}

impl<A, M, R> Headed<A, M, R> {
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
            // SAFETY: by Own code this is the node of a `C`. `Headed::call` keeps it alive, and serves one request.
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
        Self(Counted::with_tail(operations, closure), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn call(&self, argument: A, context: &mut M) -> R {
        // SAFETY: by Own code the operation only serves, by Types it gives an `R`, and by Count the node outlives it.
        unsafe {
            Slots::request(
                argument,
                #[inline(always)]
                |argument, slots| (self.0.call)(self.0.0.0, argument, context, slots),
            )
        }
    }
}

impl<A, M, R> Clone for Headed<A, M, R> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<A, M, R> Trace for Headed<A, M, R> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: `Unvisited` calls it with a pointer to this node, so Count and Own code hold.
        self.0.0.visit_later(tracer, |node, tracer| unsafe {
            (value_of::<Operations<A, M, R>>(node.0).view)(node.0).as_ref().trace(tracer);
        });
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        // SAFETY: by Own code the view is this node's, and by Count `self` keeps the node alive.
        unsafe { (self.0.view)(self.0.0.0).as_ref() }.sketch(sketcher)
    }
}
