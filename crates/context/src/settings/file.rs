//! Reading `pipeline.toml`.

use std::io::Read;
use std::path::Path;

use rank3_core::{Error, Result};

use super::keys::Settings;

const LARGEST_FILE: u64 = 1 << 20;

impl Settings {
    /// Reads a settings file. An unknown key is an error.
    pub fn load(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(LARGEST_FILE).read_to_end(&mut bytes));
        read.map_err(Error::reading(path))?;
        parse(&bytes).map_err(|error| error.in_file(path))
    }
}

fn parse(bytes: &[u8]) -> Result<Settings> {
    if bytes.len() as u64 == LARGEST_FILE {
        return Err(Error::input("this is too large to be a settings file"));
    }
    let text = rank3_stream::decode_text(bytes)?;
    toml::from_str(&text).map_err(|error| {
        let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
        let number = before.iter().filter(|&&byte| byte == b'\n').count();
        let line = text.lines().nth(number).unwrap_or_default().trim().escape_debug();
        let message = format!("line {}: {}\n  in: {line}", number + 1, error.message().trim_end());
        Error::input(message.replace("\\\"", "\"")).with_source(error)
    })
}
