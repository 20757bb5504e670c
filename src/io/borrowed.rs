//! Adapts a borrowed reader to a [`Source`], which must own its reader.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};

use anyhow::{Context, Result};

use super::source::{Pace, Source};

const CHUNK_BYTES: u64 = 1 << 18;

/// Calls `read` with a source that a background thread fills from `reader`.
pub fn with_source<T>(
    name: &str,
    mut reader: impl Read + Send,
    read: impl FnOnce(Source) -> Result<T>,
) -> Result<T> {
    let (sender, chunks) = sync_channel(2);
    let feed = move || {
        loop {
            let mut chunk = Vec::new();
            let count = reader.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk);
            let is_last = !matches!(count, Ok(count) if count as u64 == CHUNK_BYTES);
            if sender.send(count.map(|_| chunk)).is_err() || is_last {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().spawn_scoped(scope, feed).context("cannot start a thread")?;
        read(Source::new(name.into(), Fed { chunks, chunk: Cursor::default() }, Pace::Batch)?)
    })
}

struct Fed {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Fed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.chunk = Cursor::new(self.chunks.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.chunk.read(buffer)
    }
}
