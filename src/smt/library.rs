//! The functions of Z3's C interface that are used, and where they come from. The library is loaded when it is first
//! needed, so that neither the command nor a program that embeds this crate depends on the loader's search path.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::sync::OnceLock;

/// Any of Z3's objects. Null stands for an error.
pub type Handle = *mut c_void;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        pub struct Library {
            $(pub $name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
        }

        #[cfg(feature = "vendored")]
        fn load() -> Result<Library, String> {
            extern crate z3_sys as _;
            unsafe extern "C" {
                $(fn $name($(_: $argument),*) $(-> $result)?;)*
            }
            Ok(Library { $($name,)* })
        }

        #[cfg(not(feature = "vendored"))]
        fn load() -> Result<Library, String> {
            let file = search::open()?;
            let lacks = |name: &str| format!("the Z3 library is too old: it lacks {name}");
            // SAFETY: the types are those of Z3's header, and the library is never unloaded.
            unsafe {
                Ok(Library {
                    $($name: *file.get(stringify!($name).as_bytes()).map_err(|_| lacks(stringify!($name)))?,)*
                })
            }
        }
    };
}

functions! {
    Z3_get_version(*mut c_uint, *mut c_uint, *mut c_uint, *mut c_uint);
    Z3_mk_context_rc(Handle) -> Handle;
    Z3_set_error_handler(Handle, Handle);
    Z3_get_error_code(Handle) -> c_int;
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

/// An error says, in a user's words, why there is no Z3.
pub fn library() -> Result<&'static Library, String> {
    static LIBRARY: OnceLock<Result<Library, String>> = OnceLock::new();
    LIBRARY.get_or_init(load).as_ref().map_err(String::clone)
}

#[cfg(not(feature = "vendored"))]
mod search {
    use std::path::{Path, PathBuf};

    /// The first Z3 that is there: where `DESVC_Z3_DIR` says, or else the build's, pip's or the system's.
    pub fn open() -> Result<&'static libloading::Library, String> {
        let name = libloading::library_filename("z3");
        let given = std::env::var_os("DESVC_Z3_DIR").filter(|folder| !folder.is_empty()).map(PathBuf::from);
        let folders: Vec<PathBuf> = match &given {
            Some(given) => vec![given.clone(), given.join("lib"), given.join("bin")],
            None => option_env!("DESVC_Z3_LIB").map(PathBuf::from).into_iter().chain(from_pip()).collect(),
        };
        let file = match (folders.iter().map(|folder| folder.join(&name)).find(|file| file.exists()), given) {
            (Some(file), _) => file,
            (None, Some(given)) => {
                return Err(format!("DESVC_Z3_DIR ({}) holds no Z3 library", given.display()));
            }
            (None, None) => PathBuf::from(name),
        };
        let advice = "install desvc again, or set DESVC_Z3_DIR to a folder with Z3 5.4 or later";
        // SAFETY: Z3's initialisers set up only its own state.
        let opened = unsafe { libloading::Library::new(file) };
        Ok(Box::leak(Box::new(opened.map_err(|error| format!("Z3 does not load ({error}): {advice}"))?)))
    }

    /// Where `z3-solver` may be, if pip has put this executable in the `bin` of a Python installation.
    fn from_pip() -> impl Iterator<Item = PathBuf> {
        let program = std::env::current_exe().and_then(|program| program.canonicalize()).ok();
        let prefix = program.as_deref().and_then(Path::parent).and_then(Path::parent).map(Path::to_owned);
        let entries =
            prefix.into_iter().flat_map(|prefix| ["lib", "lib64"].map(|lib| prefix.join(lib).read_dir()));
        let pythons = entries.flatten().flatten().flatten();
        let pythons = pythons.filter(|entry| entry.file_name().as_encoded_bytes().starts_with(b"py"));
        pythons.flat_map(|python| {
            ["site-packages", "dist-packages"].map(|all| python.path().join(all).join("z3/lib"))
        })
    }
}
