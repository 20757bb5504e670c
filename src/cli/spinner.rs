//! The progress line on a terminal. It appears only once a run has taken a second.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::io::diagnostics::ProgressLine;

const DELAY: Duration = Duration::from_secs(1);

pub fn start() -> Box<dyn ProgressLine> {
    let spinner = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden())
        .with_style(ProgressStyle::default_spinner());
    let later = spinner.clone();
    // If this thread cannot start, the tool runs without showing progress.
    let _ = std::thread::Builder::new().spawn(move || {
        while later.elapsed() < DELAY || later.message().is_empty() {
            std::thread::sleep(DELAY / 10);
        }
        if !later.is_finished() {
            later.set_draw_target(ProgressDrawTarget::stderr());
            later.enable_steady_tick(DELAY / 10);
        }
    });
    Box::new(spinner)
}

impl ProgressLine for ProgressBar {
    fn show(&self, message: String) {
        self.set_message(message);
    }

    fn hide_during(&self, print: &dyn Fn()) {
        self.suspend(print);
    }

    fn end(&self) {
        self.finish_and_clear();
    }
}
