//! The library inside a program that has a logger, and other threads that use it.

use std::io::Write;
use std::sync::Mutex;
use std::time::Duration;

use desvc::{Prover, Verdict};

struct Logger(Mutex<std::fs::File>);

impl log::Log for Logger {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        let mut file = self.0.lock().unwrap();
        writeln!(file, "{}", record.args()).unwrap();
        std::thread::sleep(Duration::from_micros(500));
    }

    fn flush(&self) {}
}

#[test]
fn a_busy_logger_changes_no_verdict() {
    log::set_logger(Box::leak(Box::new(Logger(Mutex::new(tempfile::tempfile().unwrap()))))).unwrap();
    log::set_max_level(log::LevelFilter::Info);
    std::thread::spawn(|| {
        loop {
            log::info!("busy");
            std::thread::sleep(Duration::from_micros(100));
        }
    });
    let (model, certs) =
        (include_str!("../examples/mm1/model.des"), include_str!("../examples/mm1/certs.des"));
    for _ in 0..5 {
        assert_eq!(Prover::new().prove(model, certs).verdict(), Verdict::Proved);
    }
    let twin = certs.replace("d(r) = 1", "d(r) = 2");
    assert_eq!(Prover::new().prove(model, &twin).verdict(), Verdict::Failed);
}
