//! Any bytes. A `$` parts the model from the certificate, and a second one that from a `--param`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(3, |byte| *byte == b'$');
    let (model, certs) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let param = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let params: Vec<_> =
        param.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned())).into_iter().collect();
    desvc_fuzz::examine(model, certs, &params);
});
