//! Small values as two words, so that they cross a call in registers.
//!
//! Rust passes a sixteen-byte enum through memory. It is written a field at a time and read back whole,
//! which stalls the processor at every step of a run.

#![allow(unsafe_code, reason = "see the argument in `node`")]

use std::{mem::MaybeUninit, ptr::NonNull};

/// It may hold any bytes, padding and pointers included.
type Word = MaybeUninit<*const ()>;

/// A value of a type that both sides know. One that is too large waits in a slot of the caller's instead.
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
        // SAFETY: either place has the room and the alignment.
        unsafe { if const { fits::<T>() } { words.as_mut_ptr().cast::<T>().write(value) } else { slot.write(value) } };
        Self(words[0], words[1])
    }

    /// # Safety
    ///
    /// `self` came from `pack` with this `T` and this `slot`.
    #[inline(always)]
    unsafe fn unpack<T>(self, slot: NonNull<T>) -> T {
        let words = [self.0, self.1];
        // SAFETY: the caller's.
        unsafe { if const { fits::<T>() } { words.as_ptr().cast::<T>().read() } else { slot.read() } }
    }
}

/// Room for an argument and a result that do not fit.
pub(super) struct Slots<A, R>(MaybeUninit<A>, MaybeUninit<R>);

/// It points nowhere if both values fit.
pub(super) type Loan<A, R> = MaybeUninit<NonNull<Slots<A, R>>>;

impl<A, R> Slots<A, R> {
    const ARE_NEEDED: bool = !(fits::<A>() && fits::<R>());

    /// The caller's side of a call.
    ///
    /// # Safety
    ///
    /// `call` gives what [`serve`](Self::serve) gives for its two arguments.
    #[inline(always)]
    pub(super) unsafe fn request(argument: A, call: impl FnOnce(Words, Loan<A, R>) -> Words) -> R {
        let mut slots = Self(MaybeUninit::uninit(), MaybeUninit::uninit());
        let loan = if Self::ARE_NEEDED { Loan::new(NonNull::from(&mut slots)) } else { Loan::uninit() };
        // SAFETY: the slots outlive the call, which packs an `R`.
        unsafe {
            let (taken, given) = Self::places(loan);
            call(Words::pack(argument, taken), loan).unpack(given)
        }
    }

    /// The callee's side.
    ///
    /// # Safety
    ///
    /// `argument` and `loan` come from [`request`](Self::request), and are served once.
    #[inline(always)]
    pub(super) unsafe fn serve(argument: Words, loan: Loan<A, R>, work: impl FnOnce(A) -> R) -> Words {
        // SAFETY: the caller's.
        unsafe {
            let (taken, given) = Self::places(loan);
            Words::pack(work(argument.unpack(taken)), given)
        }
    }

    #[inline(always)]
    unsafe fn places(loan: Loan<A, R>) -> (NonNull<A>, NonNull<R>) {
        if !Self::ARE_NEEDED {
            return (NonNull::dangling(), NonNull::dangling());
        }
        // SAFETY: `request` made the loan, and is still waiting.
        unsafe {
            let slots = loan.assume_init().as_ptr();
            (NonNull::new_unchecked(&raw mut (*slots).0).cast(), NonNull::new_unchecked(&raw mut (*slots).1).cast())
        }
    }
}

macro_rules! out_of_line {
    ($(#[$documentation:meta])* $name:ident $(#[$attribute:meta])*) => {
        $(#[$documentation])*
        #[inline(always)]
        pub(crate) fn $name<A, R>(argument: A, work: impl FnOnce(A) -> R) -> R {
            #[inline(never)]
            $(#[$attribute])*
            unsafe fn call<A, R>(argument: Words, work: impl FnOnce(A) -> R, slots: Loan<A, R>) -> Words {
                // SAFETY: the caller's.
                unsafe { Slots::serve(argument, slots, work) }
            }
            // SAFETY: `call` only serves.
            unsafe { Slots::request(argument, #[inline(always)] |argument, slots| call(argument, work, slots)) }
        }
    };
}

out_of_line! {
    /// `work(argument)`, as a call that is not inlined, and that takes the address of neither value.
    apart
}

out_of_line! {
    /// As [`apart`], for what seldom happens. Otherwise one rare call would keep its values out of registers.
    rarely #[cold]
}
