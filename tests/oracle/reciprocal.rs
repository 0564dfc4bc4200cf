//! Reciprocals (RECIP).

use super::number::{Q, Z, ratio, round, scaled, sum, times, two_to, whole};
use super::settings::Settings;

/// The r and e of `recip(d) = r / 2^e` by the method in `key`, or `None` if that is `exact`.
pub fn approximate(settings: &Settings, key: &str, d: &Z) -> Option<(Z, i64)> {
    let (method, parameters) = settings.text(key).split_once(':')?;
    let parameter = |name: &str| -> i64 {
        let value = parameters.split(',').find_map(|p| p.strip_prefix(name)?.strip_prefix('='));
        value.expect(name).parse().expect(name)
    };
    let to_bits = |t: &Q, bits: i64| round(&scaled(t, bits), settings.text("reciprocal.rounding"));
    let bits = parameter("bits");
    let leading = d.bits() as i64 - 1;
    // d as a fraction from 1 up to 2.
    let mantissa = scaled(&whole(d.clone()), -leading);
    Some(match method {
        "fixed" => (to_bits(&ratio(1, d.clone()), bits), bits),
        "divide" => (to_bits(&mantissa.recip(), bits), leading + bits),
        "table" => {
            let cut_to = |n: i64| ratio(round(&scaled(&mantissa, n), "floor"), two_to(n));
            let (index, entry) = (parameter("index"), parameter("entry"));
            let middle = sum(&cut_to(index), &ratio(1, two_to(index + 1)));
            let mut r = to_bits(&middle.recip(), entry) << (bits - entry);
            for _ in 0..parameter("steps") {
                let nearly_one = ratio(to_bits(&times(&r, &cut_to(bits)), 0), two_to(bits));
                r = to_bits(&times(&r, &sum(&whole(2), &-nearly_one)), 0);
            }
            (r, leading + bits)
        }
        _ => panic!("unknown reciprocal {method}"),
    })
}

pub fn reciprocal(settings: &Settings, key: &str, d: &Z) -> Q {
    match approximate(settings, key, d) {
        Some((r, e)) => ratio(r, two_to(e)),
        None => ratio(1, d.clone()),
    }
}
