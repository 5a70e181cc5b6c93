//! Any bytes, as a model, a certificate and a `--param`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (model, certs, params) = desvc_fuzz::split(bytes);
    desvc_fuzz::examine(model, certs, &params);
});
