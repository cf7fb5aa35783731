//! Sizes as people write them.

use std::fmt;
use std::str::FromStr;

/// An amount of memory or disk, written as `500MB`, `20G` or `2GiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            // The number is spelt as all our others, which `bytesize` would not take.
            let number = text.trim().trim_end_matches(char::is_alphabetic);
            let unit: bytesize::Unit = text.trim()[number.len()..].parse().ok()?;
            let (numerator, denominator) = rank3_core::spelling::fraction(number).ok()?;
            u64::try_from(numerator * unit.bytes() / denominator).ok()
        };
        parse().map(Self).ok_or_else(|| {
            format!("{text:?} is no size: expected a number and a unit, such as 500MB or 20GB")
        })
    }
}

/// Rounded up, so that an amount which a message asks for is enough.
impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1000).ilog10() / 3).min(4);
        let tenths = self.0.div_ceil(1000u64.pow(power) / 10);
        write!(f, "{}.{} {}B", tenths / 10, tenths % 10, ["k", "M", "G", "T"][power as usize - 1])
    }
}

#[cfg(test)]
mod tests {
    use super::Bytes;

    #[test]
    fn sizes_parse_exactly() {
        for (text, bytes) in [
            ("20GB", 20_000_000_000),
            ("1.5 g", 1_500_000_000),
            ("2MiB", 2 << 20),
            ("1e3MB", 1_000_000_000),
            ("1,000 kB", 1_000_000),
        ] {
            assert_eq!(text.parse(), Ok(Bytes(bytes)));
        }
        for text in ["", "20", "GB", "-1GB", "1xB", "99999999999TB", "1gé"] {
            assert!(text.parse::<Bytes>().is_err(), "{text}");
        }
        assert_eq!(Bytes(144_000_001).to_string(), "144.1 MB");
    }
}
