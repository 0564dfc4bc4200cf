//! Random numbers that are the same on every platform and in every release: raw ChaCha8 words, and integers only.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};
use sha2::{Digest, Sha256};

pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    /// Each case has its own stream, so no case depends on which others are made.
    pub fn new(seed: u64, case: &str) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut rng = ChaCha8Rng::from_seed(key);
        rng.set_stream(
            Sha256::digest(case).iter().take(8).fold(0, |stream, &byte| stream << 8 | u64::from(byte)),
        );
        Self(rng)
    }

    /// Both ends are included, and lie less than 2^64 apart. An empty range gives `least`.
    pub fn wide(&mut self, least: i128, greatest: i128) -> i128 {
        let count = (greatest - least).max(0) as u128 + 1;
        least + ((u128::from(self.0.next_u64()) * count.min(1 << 64)) >> 64) as i128
    }

    pub fn between(&mut self, least: i64, greatest: i64) -> i64 {
        self.wide(least.into(), greatest.into()) as i64
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0, count as i64 - 1) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn sign(&mut self) -> i64 {
        self.pick(&[1, -1])
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A positive number with exactly this many bits, from 1 to 64.
    pub fn with_bits(&mut self, bits: u32) -> i128 {
        self.wide(1 << (bits - 1), (1 << bits) - 1)
    }

    /// A positive number in the range, each length in bits being as likely as any other.
    pub fn any_size(&mut self, least: i64, greatest: i64) -> i64 {
        let (least, greatest) = (least.max(1), greatest.max(least).max(1));
        let top = self.between(least.ilog2().into(), greatest.ilog2().into());
        self.between(least.max(1 << top), greatest.min((2 << top) - 1))
    }
}
