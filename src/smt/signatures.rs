//! Compares the declarations of `library.rs` with those of `z3-sys`, which are generated from Z3's header.
//!
//! The comparison is made by the type checker, under `cargo clippy --all-targets`. It cannot be a test that runs, since
//! whatever names `z3-sys` must be linked with Z3.

use std::ffi::{c_char, c_int, c_uint};
use std::ptr::NonNull;

use super::library::Handle;

/// A type of `z3-sys`, with the type that stands for it in `library.rs`. C passes the two alike.
pub trait Declared {
    type Here;
}

/// Compiles only if the two declarations agree.
pub fn agree<F: Declared>(_theirs: F, _ours: F::Here) {}

macro_rules! declared {
    ($($(for<$($generic:ident),*>)? ($theirs:ty) => $ours:ty;)*) => {
        $(impl $(<$($generic: Declared),*>)? Declared for $theirs {
            type Here = $ours;
        })*
    };
}

impl<T> Declared for NonNull<T> {
    type Here = Handle;
}

impl<T> Declared for Option<NonNull<T>> {
    type Here = Handle;
}

declared! {
    (()) => ();
    (bool) => bool;
    (c_char) => c_char;
    (c_int) => c_int;
    (c_uint) => c_uint;
    (z3_sys::Z3_error_code) => c_uint;
    (z3_sys::Z3_error_handler) => Handle;
    for<T> (*const T) => *const T::Here;
    for<T> (*mut T) => *mut T::Here;
}

macro_rules! functions_of {
    ($(($($argument:ident),*))*) => {
        $(impl<$($argument: Declared,)* R: Declared> Declared for unsafe extern "C" fn($($argument),*) -> R {
            type Here = unsafe extern "C" fn($($argument::Here),*) -> R::Here;
        })*
    };
}

functions_of! { (A) (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E) }

// `linked.rs` reads answers by these numbers.
const _: () =
    assert!(z3_sys::Z3_L_FALSE == -1 && z3_sys::Z3_L_TRUE == 1 && z3_sys::ErrorCode::Ok as u32 == 0);
