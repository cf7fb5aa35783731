//! Whole numbers as people and programs write them. They are read exactly, or refused.

use num_bigint::BigUint;

/// About 300,000 decimal digits, which is more than a command line holds written out.
const MOST_BITS: u64 = 1 << 20;
const THOUSANDS: [char; 6] = [',', '\'', ' ', '\u{a0}', '\u{2009}', '\u{202f}'];
const EXPECTED: &str = "expected a whole number, such as 1000, 1,000, 1e3 or 10^3";

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of `text`. A comma stands only before three of them, since `1,5` is no fifteen.
fn digits(text: &str) -> Option<String> {
    let text = text.strip_prefix('+').unwrap_or(text);
    let groups: Vec<&str> = text.split(THOUSANDS).collect();
    let in_threes = groups[0].len() <= 3
        && !text.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group));
    let runs = groups.iter().flat_map(|group| group.split('_'));
    ((groups.len() == 1 || in_threes) && runs.clone().all(is_digits)).then(|| runs.collect())
}

fn power(base: BigUint, exponent: &str) -> Result<BigUint, &'static str> {
    match digits(exponent).ok_or(EXPECTED)?.parse::<u32>() {
        Ok(exponent) if base.bits() * u64::from(exponent) <= MOST_BITS => Ok(base.pow(exponent)),
        _ => Err("this power is too large: the limit is about 10^260000"),
    }
}

/// A number that may have decimals, as a numerator and a denominator.
pub fn fraction(text: &str) -> Result<(BigUint, BigUint), &'static str> {
    let text = text.trim();
    let number = |digits: Option<String>| {
        digits.and_then(|digits| digits.parse::<BigUint>().ok()).ok_or(EXPECTED)
    };
    if let Some((base, exponent)) = text.split_once('^').or_else(|| text.split_once("**")) {
        return Ok((power(number(digits(base))?, exponent)?, 1u8.into()));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let whole = if whole.is_empty() && !decimals.is_empty() { "0" } else { whole };
    let whole = digits(whole).filter(|_| decimals.is_empty() || is_digits(decimals));
    let numerator = number(whole.map(|whole| whole + decimals))? * power(10u8.into(), exponent)?;
    Ok((numerator, power(10u8.into(), &decimals.len().to_string())?))
}

/// A natural number of any size.
pub fn natural(text: &str) -> Result<BigUint, &'static str> {
    let (numerator, denominator) = fraction(text)?;
    if text.trim().rsplit_once('.').is_some_and(|(_, last)| last.len() == 3 && is_digits(last)) {
        return Err("a point before three digits could mark decimals or thousands: leave it out");
    }
    (&numerator % &denominator == BigUint::ZERO).then(|| numerator / denominator).ok_or(EXPECTED)
}

/// Whether `text` could be a list of numbers, as `3,300` could and `3,000` could not.
pub fn may_be_several(text: &str) -> bool {
    let is_separator = |c: char| c == ',' || c.is_whitespace();
    let parts = Vec::from_iter(text.split(is_separator).filter(|part| !part.is_empty()));
    parts.len() > 1 && parts[1..].iter().all(|part| !part.starts_with('0'))
}

/// One that fits 64 bits.
pub fn small(text: &str) -> Result<u64, &'static str> {
    natural(text)?.try_into().map_err(|_| "this is far too large")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_exactly_or_refused() {
        let million = [
            "1e6",
            "1E+06",
            "1.0e6",
            "0.1e7",
            "1_000_000",
            "1,000,000",
            "1 000 000",
            "+1000000",
            "10**6",
            "1000000.0",
        ];
        for text in million {
            assert_eq!(small(text), Ok(1_000_000), "{text}");
        }
        assert_eq!(natural("10^100").unwrap().to_string(), format!("1{}", "0".repeat(100)));
        assert_eq!(natural("1.23e30").unwrap().to_string(), format!("123{}", "0".repeat(28)));
        let spoilt = [
            "",
            "-1",
            "1.5",
            "1,5",
            "0,500",
            "1000,000",
            "1.000",
            "1e",
            "e3",
            ".",
            "1e-1",
            "1__0",
            "_1",
            "2^2^2",
            "10^999999999",
        ];
        for text in spoilt {
            assert!(natural(text).is_err(), "{text}");
        }
    }
}
