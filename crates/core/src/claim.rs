//! The memory of the tables that grow as work goes on.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// What one table has taken of the bytes that all may have. It gives them back when it is dropped.
/// The default has no limit.
#[derive(Debug, Default)]
pub struct Claim {
    spare: Option<Arc<AtomicU64>>,
    bytes: AtomicU64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLittleMemory;

impl Claim {
    /// An empty one. It and those that are made from it may take so many `bytes` together.
    pub fn within(bytes: u64) -> Self {
        Self { spare: Some(Arc::new(bytes.into())), bytes: 0.into() }
    }

    /// An empty one on the same memory.
    pub fn another(&self) -> Self {
        Self { spare: self.spare.clone(), bytes: 0.into() }
    }

    #[inline]
    pub fn bytes(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    /// Takes so many `bytes` more, or none.
    pub fn add(&self, bytes: u64) -> Result<(), TooLittleMemory> {
        if let Some(spare) = &self.spare {
            let taken = spare.fetch_update(Relaxed, Relaxed, |spare| spare.checked_sub(bytes));
            taken.map_err(|_| TooLittleMemory)?;
        }
        self.bytes.fetch_add(bytes, Relaxed);
        Ok(())
    }

    /// For a table that is about to hold so many `bytes`, and keeps its memory when it is cleared.
    #[inline]
    pub fn cover(&self, bytes: usize) -> Result<(), TooLittleMemory> {
        let lacking = (bytes as u64).saturating_sub(self.bytes());
        if lacking == 0 { Ok(()) } else { self.add(lacking) }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.spare.iter().for_each(|spare| _ = spare.fetch_add(self.bytes(), Relaxed));
    }
}
