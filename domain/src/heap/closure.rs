//! Closures behind a pointer of one word, with the code pointers and the captures in a single node.
//!
//! The `SAFETY` comments name the invariants of `node`.

#![allow(unsafe_code, reason = "see the argument in `node`")]

use super::{
    marking::{Trace, Tracer},
    node::{Counted, Header, Node, value_of},
    sketch::{Sketch, Sketcher},
    words::{Slots, SlotsPointer, Words},
};
use std::{
    any::TypeId,
    marker::PhantomData,
    ptr::{NonNull, fn_addr_eq},
};

/// Gives the closure in a node as a `dyn Trace`, with the closure's type.
type View = unsafe fn(NonNull<Header>) -> (NonNull<dyn Trace>, TypeId);

/// What can be done with a closure whose type is forgotten. Each function may be called only with the node that holds
/// it.
struct Operations<A, M, R> {
    call: unsafe fn(NonNull<Header>, Words, &mut M, SlotsPointer<A, R>) -> Words,
    view: View,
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

/// The closure that a node holds as its tail.
///
/// # Safety
///
/// `node` is a live node that `ThinClosure::new::<C>` made.
#[inline(always)]
unsafe fn tail<'a, A, M, R, C>(node: NonNull<Header>) -> &'a C {
    // SAFETY: `new::<C>` made the node with this value and this tail, and by Count neither is written.
    unsafe { &(*node.cast::<Node<Operations<A, M, R>, C>>().as_ptr()).tail }
}

/// The [`View`] for closures of type `C`.
///
/// `downcast` recognises a type by this function's address, but a compiler or a linker may merge functions whose code
/// is identical. Returning the `TypeId` makes the code differ for each type.
///
/// # Safety
///
/// As for [`tail`].
#[inline(never)]
unsafe fn view<A, M, R, C: Callable<A, M, R>>(node: NonNull<Header>) -> (NonNull<dyn Trace>, TypeId) {
    // SAFETY: by Typed code this is the node of a `C`, which both callers keep alive.
    (NonNull::from(unsafe { tail::<A, M, R, C>(node) } as &dyn Trace), TypeId::of::<C>())
}

impl<A, M, R> ThinClosure<A, M, R> {
    #[inline(always)]
    pub(crate) fn new<C: Callable<A, M, R>>(closure: C) -> Self {
        unsafe fn call<A, M, R, C: Callable<A, M, R>>(
            node: NonNull<Header>,
            argument: Words,
            context: &mut M,
            slots: SlotsPointer<A, R>,
        ) -> Words {
            // SAFETY: by Typed code this is the node of a `C`. `ThinClosure::call` keeps the node alive, and serves one
            // request.
            unsafe {
                Slots::serve(
                    argument,
                    slots,
                    #[inline(always)]
                    |argument| tail::<A, M, R, C>(node).call(argument, context),
                )
            }
        }
        let operations = Operations { call: call::<A, M, R, C>, view: view::<A, M, R, C> };
        Self { operations: Counted::with_tail(operations, closure), invariant: PhantomData }
    }

    /// The value from which this closure was made, if that is a `C`. The answer may be `None` for a `C` from another
    /// crate, which has a separate copy of `view`.
    #[inline(always)]
    pub(crate) fn downcast<C: Callable<A, M, R>>(&self) -> Option<&C> {
        if !fn_addr_eq(self.operations.view, view::<A, M, R, C> as View) {
            return None;
        }
        // SAFETY: two functions at one address give the same results, so by Typed code this is the node of a `C`.
        Some(unsafe { tail::<A, M, R, C>(self.operations.pointer.node) })
    }

    #[inline(always)]
    pub(crate) fn call(&self, argument: A, context: &mut M) -> R {
        // SAFETY: by Typed code the operation only serves, by Types the operation gives an `R`, and by Count the node
        // outlives the call.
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
        // SAFETY: `UnvisitedNode` calls the closure with a pointer to this node, so Count and Typed code hold.
        self.operations.pointer.visit_later(tracer, |pointer, tracer| unsafe {
            (value_of::<Operations<A, M, R>>(pointer.node).view)(pointer.node).0.as_ref().trace(tracer);
        });
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        // SAFETY: by Typed code the view is this node's, and by Count `self` keeps the node alive.
        unsafe { (self.operations.view)(self.operations.pointer.node).0.as_ref() }.sketch(sketcher)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::env;

    /// Set where the tests were linked so that identical functions are merged.
    const EXPECT_MERGING: &str = "DENOTA_EXPECT_MERGING";

    /// Two types with the same layout and the same code, whose functions a linker might merge.
    struct Constant<const KIND: u8>(u8);

    impl<const KIND: u8> Trace for Constant<KIND> {
        fn trace(&self, _: &mut Tracer) {}
    }

    impl<const KIND: u8> Callable<(), (), u8> for Constant<KIND> {
        fn call(&self, (): (), (): &mut ()) -> u8 {
            self.0
        }
    }

    #[test]
    fn a_closure_is_recognised_by_its_type_alone() {
        let (closure, twin) = (ThinClosure::new(Constant::<0>(7)), ThinClosure::new(Constant::<1>(7)));
        if env::var_os(EXPECT_MERGING).is_some() {
            assert!(fn_addr_eq(closure.operations.call, twin.operations.call), "the linker merged nothing");
        }
        assert_eq!(closure.downcast::<Constant<0>>().map(|constant| constant.0), Some(7));
        assert!(closure.downcast::<Constant<1>>().is_none(), "a closure was taken for another type");
    }

    /// An ordinary build merges no functions, so this repeats the test above in a build that does.
    #[test]
    #[ignore = "builds this crate's unit tests again"]
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))] // Here Rust links with LLD, which has `--icf`.
    fn the_same_holds_when_the_linker_merges_identical_functions() {
        use std::process::Command;

        let output_of = |command: &mut Command| {
            let output = command.output().unwrap();
            let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
            assert!(output.status.success(), "{stdout}{stderr}");
            stdout
        };
        let messages = output_of(
            Command::new(env!("CARGO"))
                .current_dir(env!("CARGO_MANIFEST_DIR"))
                .args(["rustc", "--lib", "--profile=test", "--message-format=json-render-diagnostics"])
                .args(["--", "-Copt-level=1", "-Cdebug-assertions=no"])
                // Each `view` refers to a vtable, so two can be merged only if identical data is merged too.
                .arg("-Clink-arg=-Wl,--icf=all,--ignore-data-address-equality"),
        );
        let (_, after_key) = messages.rsplit_once(r#""executable":""#).unwrap();
        let (executable, _) = after_key.split_once('"').unwrap();
        let report = output_of(
            Command::new(executable).env(EXPECT_MERGING, "1").arg("a_closure_is_recognised_by_its_type_alone"),
        );
        assert!(report.contains(" 1 passed"), "{report}");
    }
}
