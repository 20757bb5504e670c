//! Adapts a borrowed reader to a [`Source`], which must own its reader.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};

use anyhow::{Context, Result};

use super::source::{Pace, Source};

const PIECE_BYTES: u64 = 1 << 18;

/// Calls `read` with a source that a background thread fills from `reader`.
pub fn with_source<T>(
    name: &str,
    mut reader: impl Read + Send,
    read: impl FnOnce(Source) -> Result<T>,
) -> Result<T> {
    let (sender, pieces) = sync_channel(2);
    let feed = move || {
        loop {
            let mut piece = Vec::new();
            let count = reader.by_ref().take(PIECE_BYTES).read_to_end(&mut piece);
            let is_last = !matches!(count, Ok(count) if count as u64 == PIECE_BYTES);
            if sender.send(count.map(|_| piece)).is_err() || is_last {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().spawn_scoped(scope, feed).context("cannot start a thread")?;
        read(Source::new(name.into(), Fed { pieces, piece: Cursor::default() }, Pace::Batch)?)
    })
}

struct Fed {
    pieces: Receiver<io::Result<Vec<u8>>>,
    piece: Cursor<Vec<u8>>,
}

impl Read for Fed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            self.piece = Cursor::new(self.pieces.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.piece.read(buffer)
    }
}
