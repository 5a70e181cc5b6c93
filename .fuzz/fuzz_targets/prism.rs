//! Any bytes, as a PRISM model, its properties and a `--param`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (model, properties, params) = desvc_fuzz::split(bytes);
    desvc_fuzz::examine_import(model, properties, &params);
});
