//! Sums of polynomials whose coefficients have a fixed number of words.

/// A coefficient of `W` words, the lowest first.
pub(super) type Wide<const W: usize> = [u64; W];

/// Adds `ways` times `terms`. Gives `None` on overflow, as does everything else that adds.
#[inline(always)]
fn add_all<const W: usize>(sum: &mut [Wide<W>], terms: &[Wide<W>], ways: u32) -> Option<()> {
    let mut overflow = 0;
    for (sum, term) in sum[..terms.len()].iter_mut().zip(terms) {
        // The compiler makes much better code of the two usual cases in these forms.
        if W == 1 && ways == 1 {
            sum[0] = sum[0].wrapping_add(term[0]);
            overflow |= u64::from(sum[0] < term[0]);
            continue;
        }
        if let ([low, high], &[lower, higher], 1) = (&mut sum[..], &term[..], ways) {
            let wide = |low: u64, high: u64| u128::from(high) << 64 | u128::from(low);
            let (total, carry) = wide(*low, *high).overflowing_add(wide(lower, higher));
            *low = total as u64;
            *high = (total >> 64) as u64;
            overflow |= u64::from(carry);
            continue;
        }
        let mut carry = 0;
        for (word, &other) in sum.iter_mut().zip(term) {
            let total = u128::from(*word) + u128::from(other) * u128::from(ways) + carry;
            *word = total as u64;
            carry = total >> 64;
        }
        overflow |= carry as u64;
    }
    (overflow == 0).then_some(())
}

/// Adds `ways` x^`shift` times `terms` times 1 + x^k for each of the `lengths` k.
#[inline(always)]
pub(super) fn add_product<const W: usize>(
    sum: &mut Vec<Wide<W>>,
    terms: &[Wide<W>],
    ways: u32,
    shift: usize,
    lengths: &[usize],
    product: &mut Vec<Wide<W>>,
) -> Option<()> {
    let end = shift + terms.len() + lengths.iter().sum::<usize>();
    if sum.len() < end {
        sum.resize(end, [0; W]);
    }
    let Some((&last, lengths)) = lengths.split_last() else {
        return add_all(&mut sum[shift..], terms, ways);
    };
    let terms = if lengths.is_empty() { terms } else { multiplied(terms, lengths, product)? };
    add_all(&mut sum[shift..], terms, ways)?;
    add_all(&mut sum[shift + last..], terms, ways)
}

/// `terms` times 1 + x^k for each of the `lengths` k, worked out in `product`.
#[inline(always)]
fn multiplied<'a, const W: usize>(
    terms: &[Wide<W>],
    lengths: &[usize],
    product: &'a mut Vec<Wide<W>>,
) -> Option<&'a [Wide<W>]> {
    product.clear();
    product.extend_from_slice(terms);
    product.resize(terms.len() + lengths.iter().sum::<usize>(), [0; W]);
    let mut end = terms.len();
    for &length in lengths {
        // Downwards, so that each term is read before it is added to.
        for i in (0..end).rev() {
            let term = product[i];
            add_all(&mut product[i + length..], &[term], 1)?;
        }
        end += length;
    }
    Some(product)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overflow_is_noticed_and_carries_cross_words() {
        assert_eq!(add_all(&mut [[u64::MAX]], &[[1]], 1), None);
        let mut sum = [[u64::MAX, u64::MAX, 0]];
        assert_eq!(add_all(&mut sum, &[[1, 0, 0]], 1), Some(()));
        assert_eq!(sum, [[0, 0, 1]]);
        assert_eq!(add_all(&mut [[0]], &[[1 << 62]], 4), None);
    }
}
