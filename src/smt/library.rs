//! The functions of Z3's C interface that are used, and where they come from. The library is loaded when it is first
//! needed, so that neither the command nor a program that embeds this crate depends on the loader's search path.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::sync::OnceLock;

/// The oldest release that has been tried, which is the vendored one. Earlier ones have given false proofs.
const OLDEST: [c_uint; 3] = [5, 4, 0];

/// Any of Z3's objects. Null stands for an error.
pub type Handle = *mut c_void;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        pub struct Library {
            $(pub $name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
        }

        #[cfg(all(test, clippy))]
        const _: fn(Library) = |ours| {
            macro_rules! inferred { ($_:ty) => { _ } }
            $(super::signatures::agree(z3_sys::$name as unsafe extern "C" fn($(inferred!($argument)),*) -> _, ours.$name);)*
        };

        #[cfg(feature = "vendored")]
        fn load() -> Result<Library, String> {
            extern crate z3_sys as _;
            unsafe extern "C" {
                $(fn $name($(_: $argument),*) $(-> $result)?;)*
            }
            Library { $($name,)* }.if_recent()
        }

        #[cfg(not(feature = "vendored"))]
        fn load() -> Result<Library, String> {
            let lacks = |name: &str| format!("it is too old, and lacks {name}");
            super::search::open(|file| {
                // SAFETY: the types are those of Z3's header, and a library that is accepted is never unloaded.
                let library = unsafe {
                    Library {
                        $($name: *file.get(stringify!($name).as_bytes()).map_err(|_| lacks(stringify!($name)))?,)*
                    }
                };
                library.if_recent()
            })
        }
    };
}

functions! {
    Z3_get_version(*mut c_uint, *mut c_uint, *mut c_uint, *mut c_uint);
    Z3_mk_context_rc(Handle) -> Handle;
    Z3_set_error_handler(Handle, Handle);
    Z3_get_error_code(Handle) -> c_uint;
    Z3_update_param_value(Handle, *const c_char, *const c_char);
    Z3_inc_ref(Handle, Handle);
    Z3_dec_ref(Handle, Handle);

    Z3_mk_bool_sort(Handle) -> Handle;
    Z3_mk_int_sort(Handle) -> Handle;
    Z3_mk_real_sort(Handle) -> Handle;
    Z3_mk_int_symbol(Handle, c_int) -> Handle;
    Z3_mk_string_symbol(Handle, *const c_char) -> Handle;
    Z3_mk_const(Handle, Handle, Handle) -> Handle;
    Z3_mk_numeral(Handle, *const c_char, Handle) -> Handle;
    Z3_mk_true(Handle) -> Handle;
    Z3_mk_false(Handle) -> Handle;
    Z3_mk_add(Handle, c_uint, *const Handle) -> Handle;
    Z3_mk_mul(Handle, c_uint, *const Handle) -> Handle;
    Z3_mk_and(Handle, c_uint, *const Handle) -> Handle;
    Z3_mk_or(Handle, c_uint, *const Handle) -> Handle;
    Z3_mk_not(Handle, Handle) -> Handle;
    Z3_mk_int2real(Handle, Handle) -> Handle;
    Z3_mk_ite(Handle, Handle, Handle, Handle) -> Handle;
    Z3_mk_ge(Handle, Handle, Handle) -> Handle;
    Z3_mk_gt(Handle, Handle, Handle) -> Handle;
    Z3_mk_eq(Handle, Handle, Handle) -> Handle;

    Z3_mk_params(Handle) -> Handle;
    Z3_params_inc_ref(Handle, Handle);
    Z3_params_dec_ref(Handle, Handle);
    Z3_params_set_bool(Handle, Handle, Handle, bool);
    Z3_params_set_uint(Handle, Handle, Handle, c_uint);
    Z3_mk_tactic(Handle, *const c_char) -> Handle;
    Z3_tactic_inc_ref(Handle, Handle);
    Z3_tactic_dec_ref(Handle, Handle);
    Z3_tactic_using_params(Handle, Handle, Handle) -> Handle;
    Z3_mk_solver_from_tactic(Handle, Handle) -> Handle;
    Z3_solver_inc_ref(Handle, Handle);
    Z3_solver_dec_ref(Handle, Handle);
    Z3_solver_assert(Handle, Handle, Handle);
    Z3_solver_check(Handle, Handle) -> c_int;

    Z3_solver_get_model(Handle, Handle) -> Handle;
    Z3_model_inc_ref(Handle, Handle);
    Z3_model_dec_ref(Handle, Handle);
    Z3_model_eval(Handle, Handle, Handle, bool, *mut Handle) -> bool;
    Z3_get_bool_value(Handle, Handle) -> c_int;
    Z3_is_algebraic_number(Handle, Handle) -> bool;
    Z3_get_numeral_string(Handle, Handle) -> *const c_char;
    Z3_get_numeral_decimal_string(Handle, Handle, c_uint) -> *const c_char;
}

/// Z3, if it loads and is recent enough to be trusted. An error says, in a user's words, why there is none.
pub fn library() -> Result<&'static Library, String> {
    static LIBRARY: OnceLock<Result<Library, String>> = OnceLock::new();
    LIBRARY.get_or_init(load).as_ref().map_err(String::clone)
}

impl Library {
    pub fn version(&self) -> String {
        self.release().map(|number| number.to_string()).join(".")
    }

    fn release(&self) -> [c_uint; 3] {
        let [mut major, mut minor, mut build, mut revision] = [0; 4];
        // SAFETY: the pointers are valid for the call.
        unsafe { (self.Z3_get_version)(&mut major, &mut minor, &mut build, &mut revision) };
        [major, minor, build]
    }

    fn if_recent(self) -> Result<Self, String> {
        if self.release() < OLDEST {
            return Err(format!(
                "Z3 {} is too old, and such releases have given false proofs",
                self.version()
            ));
        }
        Ok(self)
    }
}
