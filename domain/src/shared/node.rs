//! Counted pointers to nodes that know how to free themselves.
//!
//! `Rc` would do but for its speed. Its drop takes the address of the pointer and differs from type to
//! type, which keeps every value that holds one in memory rather than in registers. Here dropping any
//! pointer is the same three instructions, and a closure is one allocation behind a thin pointer.
//!
//! Why this is sound:
//! - Only `Counted::with_tail` makes a node. `repr(C)` puts its header and its value at offsets that do not
//!   depend on its tail, so a pointer may forget the tail's type. `release` remembers it.
//! - The count is the number of `Pointer`s to the node, and the process aborts before it would wrap. The
//!   node is freed once, when the count reaches zero, and every reference into it borrows from a pointer.
//! - Nothing in a live node is written but the two cells of its header.
//! - Pointers are neither `Send` nor `Sync`, and all that they point to is `'static`.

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
        // SAFETY: this pointer keeps the node alive.
        unsafe { self.0.as_ref() }
    }
}

impl Clone for Pointer {
    #[inline(always)]
    fn clone(&self) -> Self {
        let count = self.header().count.get();
        // SAFETY: this pointer is counted. Knowing so lets a clone and its drop cancel out.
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
            // SAFETY: this was the last pointer, and `release` is the one for the node's own type.
            unsafe { (self.header().release)(self.0) }
        }
    }
}

/// # Safety
///
/// `node` is a `Node<T, Tail>` to which no pointer is left.
unsafe fn release<T, Tail>(node: NonNull<Header>) {
    let depth = DROP_DEPTH.get();
    // SAFETY: the node is ours alone. Its count and mark have the room and the alignment for a pointer.
    unsafe {
        if needs_drop::<(T, Tail)>() {
            if depth == DEEPEST_DROP {
                return node.cast().write(POSTPONED.replace(Some(node)));
            }
            DROP_DEPTH.set(depth + 1);
            node.cast::<Node<T, Tail>>().drop_in_place();
            DROP_DEPTH.set(depth);
        }
        memory::give_back(node.cast::<Node<T, Tail>>());
    }
    if POSTPONED.get().is_some() && depth == 0 {
        release_postponed();
    }
}

#[cold]
fn release_postponed() {
    DROP_DEPTH.set(1);
    while let Some(node) = POSTPONED.get() {
        // SAFETY: `release` put the node here untouched, but for the pointer at its start.
        unsafe {
            POSTPONED.set(node.cast().read());
            (&raw const (*node.as_ptr()).release).read()(node);
        }
    }
    DROP_DEPTH.set(0);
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
        // SAFETY: the block is fresh, and has the layout of the node.
        unsafe { node.write(Node { header, value, tail }) };
        Self(Pointer(node.cast()), PhantomData)
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: this pointer keeps the node alive.
        unsafe { value_of(self.0.0) }
    }
}

impl<T: Trace> Trace for Counted<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: it is called with a pointer to this node.
        self.0.visit_later(tracer, |node, tracer| unsafe { value_of::<T>(node.0) }.trace(tracer));
    }
}

/// # Safety
///
/// `node` has a `T` as its value, and lives for `'a`.
#[inline(always)]
unsafe fn value_of<'a, T>(node: NonNull<Header>) -> &'a T {
    // SAFETY: the offset of the value does not depend on the tail.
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
pub(crate) struct Headed<A: 'static, M: 'static, R: 'static>(Counted<Operations<A, M, R>>);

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
            // SAFETY: the caller's.
            unsafe { &(*node.cast::<Node<Operations<A, M, R>, C>>().as_ptr()).tail }
        }
        unsafe fn call<A, M, R, C: Callable<A, M, R>>(
            node: NonNull<Header>,
            argument: Words,
            context: &mut M,
            slots: Loan<A, R>,
        ) -> Words {
            // SAFETY: see `Operations`, and `Headed::call` for the rest.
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
            // SAFETY: see `Operations`.
            NonNull::from(unsafe { tail::<A, M, R, C>(node) } as &dyn Trace)
        }
        Self(Counted::with_tail(Operations { call: call::<A, M, R, C>, view: view::<A, M, R, C> }, closure))
    }

    #[inline(always)]
    pub(crate) fn call(&self, argument: A, context: &mut M) -> R {
        // SAFETY: the operation is this node's own, and only serves. `self` keeps the node alive.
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
        Self(self.0.clone())
    }
}

impl<A, M, R> Trace for Headed<A, M, R> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: it is called with a pointer to this node, which keeps it alive.
        self.0.0.visit_later(tracer, |node, tracer| unsafe {
            (value_of::<Operations<A, M, R>>(node.0).view)(node.0).as_ref().trace(tracer);
        });
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        // SAFETY: the operation is this node's own, and `self` keeps the node alive.
        unsafe { (self.0.view)(self.0.0.0).as_ref() }.sketch(sketcher)
    }
}
