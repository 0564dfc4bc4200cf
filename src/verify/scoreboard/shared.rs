//! What a group of failing triangles has in common, beyond chance.

use super::store::Slot;
use crate::model::Setup;

/// A likeness is reported only if as many triangles, drawn at random, would share it less often than this.
const CHANCE: f64 = 0.002;

const FLAGS: [&str; 5] = [
    "are front-facing",
    "are back-facing",
    "have a vertex with a negative coordinate",
    "reach past the screen's far sides",
    "have a value that overflows its format",
];

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Traits {
    /// The greater of its width and height, in whole pixels.
    size: u16,
    /// Bit n stands for `FLAGS[n]`.
    flags: u8,
    dropped: bool,
}

impl Traits {
    pub fn of(setup: &Setup) -> Self {
        let (vertices, bits) = (setup.vertices(), setup.rasterizer.grid.vertex_bits());
        let ends = |axis: usize| {
            let [a, b, c] = vertices.map(|vertex| vertex[axis]);
            (a.min(b).min(c), a.max(b).max(c))
        };
        let ((left, right), (top, bottom), screen) = (ends(0), ends(1), setup.rasterizer.screen);
        let flags = [
            setup.front,
            !setup.front && setup.area != 0,
            left < 0 || top < 0,
            right > i64::from(screen.x1) << bits || bottom > i64::from(screen.y1) << bits,
            setup.snapped.overflowed || setup.interpolants.overflowed,
        ];
        Self {
            dropped: setup.dropped.is_some(),
            size: u16::try_from((right - left).max(bottom - top) >> bits).unwrap_or(u16::MAX),
            flags: flags.into_iter().rev().fold(0, |flags, flag| flags << 1 | u8::from(flag)),
        }
    }
}

/// Phrases that finish "all of them ...".
pub(super) fn likenesses(group: &[u64], slots: &[Slot]) -> Vec<String> {
    let members = || group.iter().map(|&number| &slots[number as usize]);
    let peers = || slots.iter().filter(|slot| !slot.traits.dropped);
    let is_telling = |holds: &dyn Fn(&Slot) -> bool| {
        let share = || peers().filter(|slot| holds(slot)).count() as f64 / peers().count() as f64;
        group.len() > 1 && members().all(holds) && share().powf(group.len() as f64) < CHANCE
    };
    let mut phrases = Vec::new();
    if members().any(|slot| slot.traits.dropped) {
        return phrases;
    }
    for (bit, phrase) in FLAGS.iter().enumerate() {
        phrases.extend(is_telling(&|slot| slot.traits.flags >> bit & 1 == 1).then(|| phrase.to_string()));
    }
    let least = members().map(|slot| slot.traits.size).min().unwrap_or(0);
    let passing = peers().filter(|slot| !slot.differs).map(|slot| slot.traits.size).max();
    // A large triangle has more samples to get wrong, so size counts only if it parts the two kinds well.
    let larger = || peers().filter(|slot| slot.traits.size >= least);
    if passing.is_some_and(|passing| passing < least) && group.len() > 1 {
        phrases.push(format!("are {least} pixels or more across, which no correct triangle is"));
    } else if is_telling(&|slot| slot.traits.size >= least) && 2 * group.len() > larger().count() {
        phrases.push(format!("are {least} pixels or more across"));
    }
    let draw = members().next().map_or(0, |slot| slot.draw);
    phrases.extend(is_telling(&|slot| slot.draw == draw).then(|| format!("are in draw {draw}")));
    phrases
}
