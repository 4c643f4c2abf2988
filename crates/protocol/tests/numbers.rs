//! The standard library is the judge.
#![cfg(test)]

use perigee_protocol::Number;
use proptest::{prelude::*, test_runner::RngSeed};

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(23), cases: 5000, ..Default::default() })]

    #[test]
    fn numbers_are_read_and_rounded_exactly(
        text in r"[-+]?[0-9]{1,7}(\.[0-9]{0,3}5?)?(e-?[0-7])?",
        decimals in 0..=Number::MAX_DECIMALS,
    ) {
        let number = Number::parse(text.as_bytes()).unwrap();
        prop_assert_eq!(number.get(), text.parse::<f64>().unwrap());
        let expected = format!("{:.*}", decimals.into(), number.get());
        let is_zero = expected.parse() == Ok(0.0);
        let expected = if is_zero { expected.trim_start_matches('-') } else { &expected };
        prop_assert_eq!(number.with_decimals(decimals).to_string(), expected);
    }
}
