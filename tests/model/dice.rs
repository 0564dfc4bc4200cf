//! Seeded random cases that shrink, and proof that they reach what they aim at.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

/// The random choices of one case. proptest shrinks a failure by setting rolls to 0, so every
/// generator makes its plainest choice on a 0.
pub struct Dice {
    rolls: std::iter::Cycle<std::vec::IntoIter<u32>>,
    reached: Vec<String>,
}

impl Dice {
    pub fn below(&mut self, n: usize) -> usize {
        self.rolls.next().unwrap() as usize % n
    }

    /// From `least` to `greatest`, both included.
    pub fn between(&mut self, least: i64, greatest: i64) -> i64 {
        least + (self.wide() % u128::from(greatest.abs_diff(least) + 1)) as i64
    }

    pub fn wide(&mut self) -> u128 {
        self.rolls.by_ref().take(3).fold(0, |bits, roll| bits << 32 | u128::from(roll))
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) >= 100 - chance
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// One of the words in a string.
    pub fn word<'a>(&mut self, words: &'a str) -> &'a str {
        self.pick(&words.split_whitespace().collect::<Vec<_>>())
    }

    /// Notes that this case reached a corner, if it did.
    pub fn reach(&mut self, corner: &str, reached: bool) {
        if reached && !self.reached.iter().any(|known| known == corner) {
            self.reached.push(corner.into());
        }
    }
}

/// Fails a case with a message, as `assert!` would fail a test.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}
pub(crate) use ensure;

/// Runs a property on seeded cases. Returns the shrunk failure, or how many cases reached each
/// corner. `RASTERGOLD_EFFORT=N` runs N times as many cases from another seed.
pub fn search(
    cases: u32,
    property: impl Fn(&mut Dice) -> Result<(), String>,
) -> Result<BTreeMap<String, u32>, String> {
    let effort = std::env::var("RASTERGOLD_EFFORT").map_or(1, |n| n.parse().unwrap());
    let mut runner = TestRunner::new(Config {
        cases: cases * effort,
        rng_seed: RngSeed::Fixed(u64::from(cases * effort)),
        failure_persistence: None,
        max_shrink_iters: 4000,
        ..Config::default()
    });
    let roll = (prop::bool::weighted(1.0), any::<u32>().no_shrink());
    let rolls = prop::collection::vec(roll.prop_map(|(kept, roll)| u32::from(kept) * roll), 997);
    let tally = RefCell::new(BTreeMap::new());
    let outcome = runner.run(&rolls, |rolls| {
        let mut dice = Dice { rolls: rolls.into_iter().cycle(), reached: Vec::new() };
        property(&mut dice).map_err(TestCaseError::fail)?;
        for corner in dice.reached {
            *tally.borrow_mut().entry(corner).or_default() += 1;
        }
        Ok(())
    });
    match outcome {
        Ok(()) => Ok(tally.into_inner()),
        Err(TestError::Fail(why, _) | TestError::Abort(why)) => Err(why.to_string()),
    }
}

/// Asserts a property, and that each of the `corners` was reached by at least one case in 100.
pub fn check(cases: u32, corners: &[&str], property: impl Fn(&mut Dice) -> Result<(), String>) {
    let tally = search(cases, property).unwrap_or_else(|why| panic!("{why}"));
    println!("cases that reached each corner: {tally:#?}");
    for corner in corners {
        let count = tally.get(*corner).copied().unwrap_or(0);
        assert!(count * 100 >= cases, "only {count} of {cases} cases reached {corner}");
    }
}
