//! Reference-counted pointers to nodes. A *node* is one allocation: a header, a value, and a tail of further data. The
//! header has the count, and the function that frees the node.
//!
//! `Rc` would do but for its speed. Its drop takes the address of the pointer and differs from type to type, which
//! keeps every value that holds an `Rc` in memory rather than in registers. Here dropping any pointer is the same three
//! instructions, and a closure is one allocation behind a thin pointer.
//!
//! This is sound because of five invariants, which the `SAFETY` comments name.
//!
//! - **Layout.** Only `Counted::released_by` makes a node. `repr(C)` puts its header and its value at offsets that
//!   do not depend on its tail, so a pointer may forget the tail's type.
//! - **Typed code.** The function pointers in a node (`release`, and a closure's `Operations`) were made for that
//!   node's full type, and are called with that node alone.
//! - **Count.** The count is the number of `Pointer`s to the node, and the process aborts before it would wrap.
//!   Every reference into a node borrows from a pointer, and nothing in a live node is written but its cells.
//! - **Dead.** A node whose count has reached zero belongs to `release`, or to `POSTPONED`, until it is freed. The node
//!   is freed once, even if a drop panics.
//! - **Types.** A `Counted<T>` only lends its `T`, so it may be covariant, as `Rc` is. A `ThinClosure` is invariant in
//!   its result, which crosses the call as bytes. All that a node holds is `'static`, so no order of drops can leave a
//!   reference dangling. Pointers are neither `Send` nor `Sync`, so a node stays with its thread's counters.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use super::{
    marking::{Trace, Tracer},
    memory,
    thread::{DROP_DEPTH, POSTPONED},
};
use std::{
    cell::Cell,
    marker::PhantomData,
    mem::{ManuallyDrop, needs_drop},
    ops::Deref,
    ptr::NonNull,
};

/// Drops nested deeper than this wait in `POSTPONED` until the outermost drop is done.
const DEEPEST_DROP: u32 = 64;

/// The start of every node.
#[repr(C)]
pub(super) struct Header {
    /// How many pointers there are to this node.
    count: Cell<u32>,
    /// The number of the last collection that reached this node.
    mark: Cell<u32>,
    /// Drops the node's contents and frees its memory.
    release: unsafe fn(NonNull<Header>),
}

#[repr(C)]
pub(super) struct Node<T, Tail> {
    header: Header,
    value: T,
    /// Data whose type a pointer does not know, such as the captures of a closure.
    pub(super) tail: Tail,
}

/// As `LocalKey::set`, which is a call in a lightly optimised build.
#[inline(always)]
fn set_drop_depth(depth: u32) {
    _ = DROP_DEPTH.try_with(
        #[inline(always)]
        |cell| cell.replace(depth),
    );
}

/// A pointer to a node of any type.
pub(super) struct Pointer {
    pub(super) node: NonNull<Header>,
}

impl Pointer {
    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: by Count this pointer keeps the node alive, and by Layout the node starts with a header.
        unsafe { self.node.as_ref() }
    }

    #[inline(always)]
    pub(super) fn is_unique(&self) -> bool {
        self.header().count.get() == 1
    }
}

impl Clone for Pointer {
    #[inline(always)]
    fn clone(&self) -> Self {
        let count = self.header().count.get();
        // SAFETY: by Count this pointer is counted. Telling the compiler so lets a clone and its drop cancel out.
        unsafe { std::hint::assert_unchecked(count != 0) };
        self.header().count.set(count.wrapping_add(1));
        if count.wrapping_add(1) == 0 {
            std::process::abort();
        }
        Self { node: self.node }
    }
}

impl Drop for Pointer {
    #[inline(always)]
    fn drop(&mut self) {
        let count = self.header().count.get() - 1;
        self.header().count.set(count);
        if count == 0 {
            // SAFETY: by Count this was the last pointer, and by Typed code `release` knows the node's type.
            unsafe { (self.header().release)(self.node) }
        }
    }
}

/// Drops the contents of a dead node and frees its memory, now or after the outermost drop.
///
/// # Safety
///
/// `node` is a `Node<T, Tail>` to which no pointer is left.
unsafe fn release<T, Tail>(node: NonNull<Header>) {
    /// Gives the block back, also when the drop of the contents panics.
    struct FreeOnDrop<N>(NonNull<N>);

    impl<N> Drop for FreeOnDrop<N> {
        #[inline(always)]
        fn drop(&mut self) {
            // SAFETY: by Dead the node is ours, and by Types its block came from `take` on this thread.
            unsafe { memory::give_back(self.0) };
        }
    }

    let whole = node.cast::<Node<T, Tail>>();
    if !needs_drop::<(T, Tail)>() {
        return drop(FreeOnDrop(whole));
    }
    // SAFETY: no pointer to the node is left, and a postponed node is not used again.
    let Some(_nested) = (unsafe { NestedDrop::start_or_postpone(node) }) else { return };
    let _free_on_drop = FreeOnDrop(whole);
    // SAFETY: by Dead the contents are ours, and have not been dropped.
    unsafe { whole.drop_in_place() };
}

/// A guard for the drop of one node's contents. It holds the number of drops that enclose this drop.
pub(super) struct NestedDrop(u32);

impl NestedDrop {
    /// Starts the drop, or else leaves the node for the outermost drop to release.
    ///
    /// # Safety
    ///
    /// No pointer to `node` is left. After `None` the caller does not use `node` again.
    #[inline(always)]
    pub(super) unsafe fn start_or_postpone(node: NonNull<Header>) -> Option<Self> {
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST_DROP {
            // SAFETY: by Dead nothing reads the count or the mark again. They have a pointer's room and alignment.
            unsafe { node.cast().write(POSTPONED.replace(Some(node))) };
            return None;
        }
        set_drop_depth(depth + 1);
        Some(Self(depth))
    }
}

impl Drop for NestedDrop {
    #[inline(always)]
    fn drop(&mut self) {
        set_drop_depth(self.0);
        if POSTPONED.get().is_some() {
            release_postponed(self.0);
        }
    }
}

/// Releases the postponed nodes, if the caller is the outermost drop, whose `depth` is 0.
#[cold]
#[inline(never)]
fn release_postponed(depth: u32) {
    /// Goes on with the other nodes when the drop of a node panics, as the drop of a `Vec` does.
    struct ReleaseTheRest;

    impl Drop for ReleaseTheRest {
        fn drop(&mut self) {
            DROP_DEPTH.set(0);
            if POSTPONED.get().is_some() {
                release_postponed(0);
            }
        }
    }

    if depth > 0 {
        return;
    }
    DROP_DEPTH.set(1);
    let _release_the_rest = ReleaseTheRest;
    while let Some(node) = POSTPONED.get() {
        // SAFETY: by Dead the list owns the node, which is untouched but for the pointer at its start. The node leaves
        // the list first, and by Typed code its `release` knows its type.
        unsafe {
            POSTPONED.set(node.cast().read());
            (&raw const (*node.as_ptr()).release).read()(node);
        }
    }
}

/// A pointer to a node whose value is a `T`.
pub(crate) struct Counted<T: 'static> {
    pub(super) pointer: Pointer,
    value: PhantomData<T>,
}

impl<T> Counted<T> {
    #[inline(always)]
    pub(crate) fn new(value: T) -> Self {
        Self::with_tail(value, ())
    }

    /// A node with `value`, and with a `tail` that is dropped together with the value.
    #[inline(always)]
    pub(super) fn with_tail<Tail: 'static>(value: T, tail: Tail) -> Self {
        // SAFETY: `release::<T, Tail>` frees a node of just this type.
        unsafe { Self::released_by(release::<T, Tail>, value, tail) }
    }

    /// Makes a node that `release` will free.
    ///
    /// # Safety
    ///
    /// `release` frees a `Node<T, Tail>` to which no pointer is left.
    #[inline(always)]
    pub(super) unsafe fn released_by<Tail: 'static>(release: unsafe fn(NonNull<Header>), value: T, tail: Tail) -> Self {
        let node = memory::take::<Node<T, Tail>>();
        let header = Header { count: Cell::new(1), mark: Cell::new(0), release };
        // SAFETY: `take` gives a block for this type that nothing else uses. The count of 1 establishes Count.
        unsafe { node.write(Node { header, value, tail }) };
        Self { pointer: Pointer { node: node.cast() }, value: PhantomData }
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: by Count this pointer keeps the node alive, and by Types its value may be read as a `T`.
        unsafe { value_of(self.pointer.node) }
    }
}

impl<T: Trace> Trace for Counted<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: `UnvisitedNode` calls the closure with a pointer to this node, which by Count keeps the node alive.
        self.pointer.visit_later(tracer, |pointer, tracer| unsafe { value_of::<T>(pointer.node) }.trace(tracer));
    }
}

/// # Safety
///
/// `node` has a `T` as its value, and lives for `'a`.
#[inline(always)]
pub(super) unsafe fn value_of<'a, T>(node: NonNull<Header>) -> &'a T {
    // SAFETY: by Layout the offset of the value does not depend on the tail.
    unsafe { &(*node.cast::<Node<T, ()>>().as_ptr()).value }
}

impl<T> Clone for Counted<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { pointer: self.pointer.clone(), value: PhantomData }
    }
}

/// A [`Counted`] whose drop is a single call, so that the drop of an enum of such pointers is small enough to inline.
pub(super) struct SmallDrop<T: 'static>(ManuallyDrop<Counted<T>>);

impl<T> From<Counted<T>> for SmallDrop<T> {
    #[inline(always)]
    fn from(pointer: Counted<T>) -> Self {
        Self(ManuallyDrop::new(pointer))
    }
}

impl<T> Deref for SmallDrop<T> {
    type Target = Counted<T>;

    #[inline(always)]
    fn deref(&self) -> &Counted<T> {
        &self.0
    }
}

impl<T> Drop for SmallDrop<T> {
    #[inline(always)]
    fn drop(&mut self) {
        drop_out_of_line(Pointer { node: self.pointer.node });
    }
}

/// Drops a pointer, in a call that is never inlined.
#[inline(never)]
pub(super) fn drop_out_of_line(_: Pointer) {}

/// A node that a collection has marked, and has yet to look into, with the function that traces the node's contents.
pub(crate) struct UnvisitedNode(Pointer, fn(&Pointer, &mut Tracer));

impl Pointer {
    /// Marks the node and adds it to the work list, unless this collection has already marked it.
    #[inline]
    pub(super) fn visit_later(&self, tracer: &mut Tracer, visit: fn(&Self, &mut Tracer)) {
        if self.header().mark.replace(tracer.collection_number()) != tracer.collection_number() {
            tracer.visit_later(UnvisitedNode(self.clone(), visit));
        }
    }
}

impl UnvisitedNode {
    #[inline]
    pub(crate) fn visit(self, tracer: &mut Tracer) {
        self.1(&self.0, tracer);
    }
}
