//! Small values as two words, so that they cross a call in registers.
//!
//! Rust passes a sixteen-byte enum through memory. The enum is written a field at a time and read back whole, which
//! stalls the processor at every step of a run.
//!
//! This is sound because of two invariants, which the `SAFETY` comments name.
//!
//! - **Once.** A value is packed once, and unpacked at most once, as the same type and with the same slot. Neither
//!   words nor slots drop what they hold, so a panic between the two can only leak the value.
//! - **Slots.** Where a value does not fit, the [`SlotsPointer`] points to the slots of a `request` that has not
//!   returned.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use std::{mem::MaybeUninit, ptr::NonNull};

/// A machine word that may hold any bytes, padding and pointers included.
type Word = MaybeUninit<*const ()>;

/// A value of a type that both sides know. A value that is too large waits in a slot of the caller's instead.
pub(super) struct Words(Word, Word);

const fn fits<T>() -> bool {
    size_of::<T>() <= size_of::<[Word; 2]>() && align_of::<T>() <= align_of::<Word>()
}

impl Words {
    /// # Safety
    ///
    /// `slot` may be written, unless the value fits.
    #[inline(always)]
    unsafe fn pack<T>(value: T, slot: NonNull<T>) -> Self {
        let mut words = [Word::uninit(); 2];
        // SAFETY: `fits` says that the words have the room and the alignment. Otherwise by Slots the slot has.
        unsafe { if const { fits::<T>() } { words.as_mut_ptr().cast::<T>().write(value) } else { slot.write(value) } };
        Self(words[0], words[1])
    }

    /// # Safety
    ///
    /// `self` came from `pack` with this `T` and this `slot`.
    #[inline(always)]
    unsafe fn unpack<T>(self, slot: NonNull<T>) -> T {
        let words = [self.0, self.1];
        // SAFETY: by Once, `pack` wrote a `T` to this place, and nothing has read it.
        unsafe { if const { fits::<T>() } { words.as_ptr().cast::<T>().read() } else { slot.read() } }
    }
}

/// Room for an argument and a result that do not fit.
pub(super) struct Slots<A, R>(MaybeUninit<A>, MaybeUninit<R>);

/// The address of the caller's [`Slots`]. It is uninitialised if both values fit in words.
pub(super) type SlotsPointer<A, R> = MaybeUninit<NonNull<Slots<A, R>>>;

impl<A, R> Slots<A, R> {
    const ARE_NEEDED: bool = !(fits::<A>() && fits::<R>());

    /// The caller's side of a call.
    ///
    /// # Safety
    ///
    /// `call` gives what [`serve`](Self::serve) gives for its two arguments.
    #[inline(always)]
    pub(super) unsafe fn request(argument: A, call: impl FnOnce(Words, SlotsPointer<A, R>) -> Words) -> R {
        let mut slots = Self(MaybeUninit::uninit(), MaybeUninit::uninit());
        let pointer =
            if Self::ARE_NEEDED { SlotsPointer::new(NonNull::from(&mut slots)) } else { SlotsPointer::uninit() };
        // SAFETY: the slots outlive the call, which gives Slots. The callee serves once and packs an `R`, which gives
        // Once.
        unsafe {
            let (argument_slot, result_slot) = Self::addresses(pointer);
            call(Words::pack(argument, argument_slot), pointer).unpack(result_slot)
        }
    }

    /// The callee's side of a call: unpacks the argument, does `work`, and packs the result.
    ///
    /// # Safety
    ///
    /// `argument` and `pointer` come from [`request`](Self::request), and are served once.
    #[inline(always)]
    pub(super) unsafe fn serve(argument: Words, pointer: SlotsPointer<A, R>, work: impl FnOnce(A) -> R) -> Words {
        // SAFETY: by Once the argument is a packed `A`, and by Slots the slots are there.
        unsafe {
            let (argument_slot, result_slot) = Self::addresses(pointer);
            Words::pack(work(argument.unpack(argument_slot)), result_slot)
        }
    }

    /// The addresses of the argument's slot and of the result's slot.
    ///
    /// # Safety
    ///
    /// `pointer` comes from a [`request`](Self::request) that has not returned.
    #[inline(always)]
    unsafe fn addresses(pointer: SlotsPointer<A, R>) -> (NonNull<A>, NonNull<R>) {
        if !Self::ARE_NEEDED {
            return (NonNull::dangling(), NonNull::dangling());
        }
        // SAFETY: by Slots the pointer is initialised and points to live slots, whose fields are not null.
        unsafe {
            let slots = pointer.assume_init().as_ptr();
            (NonNull::new_unchecked(&raw mut (*slots).0).cast(), NonNull::new_unchecked(&raw mut (*slots).1).cast())
        }
    }
}

macro_rules! separate_call {
    ($(#[$documentation:meta])* $name:ident $(#[$attribute:meta])*) => {
        $(#[$documentation])*
        #[inline(always)]
        pub(crate) fn $name<A, R>(argument: A, work: impl FnOnce(A) -> R) -> R {
            #[inline(never)]
            $(#[$attribute])*
            unsafe fn call<A, R>(argument: Words, work: impl FnOnce(A) -> R, slots: SlotsPointer<A, R>) -> Words {
                // SAFETY: only the request below calls this, and once, which gives Once and Slots.
                unsafe { Slots::serve(argument, slots, work) }
            }
            // SAFETY: `call` serves with the same two types, as Once needs.
            unsafe { Slots::request(argument, #[inline(always)] |argument, slots| call(argument, work, slots)) }
        }
    };
}

separate_call! {
    /// `work(argument)`, as a call that is not inlined, and that takes the address of neither value.
    out_of_line
}

separate_call! {
    /// As [`out_of_line`], for what seldom happens. Otherwise one rare call would keep its values out of registers.
    rarely #[cold]
}
