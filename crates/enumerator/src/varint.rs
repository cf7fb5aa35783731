//! Unsigned LEB128, in which a stored catalogue has its numbers.

/// Appends `value`: seven bits a byte, lowest first, the top bit set on all bytes but the last.
pub(crate) fn write(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

/// Takes one number off the front of `bytes`. Gives `None` if it is cut short or too large.
pub(crate) fn read(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0u128;
    for shift in (0..70).step_by(7) {
        let byte = *bytes.split_off_first()?;
        value |= u128::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return value.try_into().ok();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    #[test]
    fn round_trips_and_refuses_cut_numbers() {
        for value in [0, 127, 128, 300, u64::MAX] {
            let mut bytes = Vec::new();
            super::write(&mut bytes, value);
            assert_eq!(super::read(&mut &bytes[..]), Some(value));
            assert_eq!(super::read(&mut &bytes[..bytes.len() - 1]), None);
        }
        assert_eq!(super::read(&mut &[0xff; 11][..]), None);
    }
}
