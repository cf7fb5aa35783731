//! SHA-256 of files and streams, and the seal that every stored format ends in.

use std::io::{self, Read};
use std::path::Path;

use rank3_context::Observer;
use rank3_context::system::Cancellable;
use rank3_core::Cancellation;
use sha2::{Digest, Sha256};

const SEAL: &str = "sha256 ";
const SEAL_LENGTH: usize = SEAL.len() + 64 + 1;

/// Hashes what is read through it, and tells the observer how many bytes that is.
pub struct Hashing<'a> {
    input: &'a mut (dyn Read + Send),
    observer: &'a dyn Observer,
    hasher: Sha256,
}

impl<'a> Hashing<'a> {
    pub fn new(input: &'a mut (dyn Read + Send), observer: &'a dyn Observer) -> Self {
        Self { input, observer, hasher: Sha256::new() }
    }

    pub fn checksum(self) -> String {
        format!("{:x}", self.hasher.finalize())
    }
}

impl Read for Hashing<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.hasher.update(&buffer[..count]);
        self.observer.advance(count as u64);
        Ok(count)
    }
}

/// What `sha256sum` prints for the file.
pub fn of_file(path: &Path, cancellation: &Cancellation) -> io::Result<String> {
    let file = Cancellable(std::fs::File::open(path)?, cancellation);
    let mut hasher = Sha256::new();
    io::copy(&mut io::BufReader::with_capacity(1 << 18, file), &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

pub fn of_bytes(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn seal_of(content: &[u8]) -> String {
    format!("{SEAL}{}\n", of_bytes(content))
}

/// The line `rank3 KIND VERSION`, then `body`, then a line with the checksum of both.
pub fn seal(kind: &str, version: u8, body: &[u8]) -> Vec<u8> {
    let content = [format!("rank3 {kind} {version}\n").as_bytes(), body].concat();
    [&content, seal_of(&content).as_bytes()].concat()
}

/// The checksum in the last line of a `sealed` file.
pub(crate) fn in_seal(sealed: &[u8]) -> String {
    let line = &sealed[sealed.len().saturating_sub(SEAL_LENGTH - SEAL.len())..];
    String::from_utf8_lossy(line.trim_ascii_end()).into_owned()
}

/// Why a stored file does not open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsealed {
    Damaged,
    /// Intact, but of a version that we do not know. It must not be taken for rubbish and replaced.
    Newer,
}

/// The body of a sealed file of this kind, in a version from 1 to `latest`.
pub fn unseal<'a>(kind: &str, latest: u8, bytes: &'a [u8]) -> Result<&'a [u8], Unsealed> {
    let (content, seal) = bytes.split_at(bytes.len().saturating_sub(SEAL_LENGTH));
    let versioned = content.strip_prefix(format!("rank3 {kind} ").as_bytes());
    let versioned =
        versioned.filter(|_| seal == seal_of(content).as_bytes()).ok_or(Unsealed::Damaged)?;
    (1..=latest)
        .find_map(|version| versioned.strip_prefix(format!("{version}\n").as_bytes()))
        .ok_or(Unsealed::Newer)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_cut_or_changed_byte_breaks_the_seal() {
        let sealed = seal("census", 1, b"body\n");
        assert_eq!(unseal("census", 1, &sealed), Ok(&b"body\n"[..]));
        assert_eq!(unseal("run", 1, &sealed), Err(Unsealed::Damaged));
        for i in 0..sealed.len() {
            let mut changed = sealed.clone();
            changed[i] ^= 1;
            assert_eq!(unseal("census", 1, &changed), Err(Unsealed::Damaged));
            assert_eq!(unseal("census", 1, &sealed[..i]), Err(Unsealed::Damaged));
        }
        let newer = format!("rank3 census 2\n{}", seal_of(b"rank3 census 2\n"));
        assert_eq!(unseal("census", 1, newer.as_bytes()), Err(Unsealed::Newer));
    }
}
