//! `infer` recovers random profiles from their own traces.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};

use super::*;
use crate::{
    Scene, Unit, Value, Vertex,
    keyword::Keyword,
    model::SampleMask,
    profile::{Grid, Pixel},
};

const SIDE: i64 = 16;

struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn between(&mut self, least: i64, greatest: i64) -> i64 {
        least + (self.0.next_u64() % (greatest - least + 1) as u64) as i64
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.between(0, items.len() as i64 - 1) as usize].clone()
    }
}

fn profile(keys: &[(&str, &str)]) -> Profile {
    let mut profile = Profile::default();
    for (key, value) in [("state.size", "16x16")].iter().chain(keys) {
        profile.set(key, value).unwrap();
    }
    profile
}

/// Any value for each searched key, with y down and clockwise fronts.
fn random_profile(dice: &mut Dice) -> Profile {
    let mut profile = profile(&[("state.samples", dice.pick(&["1", "1", "2", "4", "16"]))]);
    for (key, values) in searched() {
        if !matches!(key, Key::ZeroArea | Key::YAxis | Key::Front) {
            profile.set(key.word(), &dice.pick(&values)).unwrap();
        }
    }
    if profile.validate().is_ok() { profile } else { random_profile(dice) }
}

/// Small triangles whose vertices lie on samples, or some quarter steps of the vertex grid away.
fn scene(dice: &mut Dice, profile: &Profile, triangles: usize) -> Scene {
    const BITS: u32 = 20;
    let grid = Grid::new(profile, profile.state.samples).unwrap();
    let quarter_step = 1 << (BITS - 2 - profile.position.format.fraction());
    let triangles = (0..triangles).map(|_| {
        let (sample, centre) = (dice.pick(&grid.samples), [0; 2].map(|_| dice.between(-2, SIDE)));
        let kind = dice.between(0, 3);
        let mut corners = [0; 3].map(|_| {
            [(centre[0], sample.x), (centre[1], sample.y)].map(|(pixel, offset)| {
                let noise = match kind {
                    0 => 0,
                    1 => dice.between(0, 1 << BITS),
                    _ => dice.between(-4, 4) * quarter_step,
                };
                ((pixel + dice.between(-4, 4)) << BITS) + (offset << (BITS - grid.sample_bits)) + noise
            })
        });
        if let axis @ ..2 = dice.between(0, 2) as usize {
            let k = dice.between(0, 2) as usize;
            corners[k][axis] = corners[(k + 1) % 3][axis];
        }
        corners.map(|[x, y]| Vertex::new(Value::from_raw(x.into(), BITS), Value::from_raw(y.into(), BITS)))
    });
    Scene::new(&[], triangles.collect::<Vec<_>>()).unwrap()
}

/// As the model's own walk finds them.
fn samples(profile: &Profile, scene: &Scene) -> Vec<(u64, i32, i32, u32)> {
    let mut all = Vec::new();
    for setup in Pipeline::new(profile, scene.clone()).unwrap().setups().unwrap().map(Result::unwrap) {
        setup.for_each_block(Unit::Pixel, |block| {
            all.extend(block.pixels().map(|(x, y, mask)| (setup.number(), x, y, mask)))
        });
    }
    all
}

/// Infers from the default profile, knowing only the size and the number of samples.
fn infer_blind(truth: &Profile, scene: &Scene, log: &[(u64, i32, i32, u32)], numbered: bool) -> Inference {
    let mut observed = Observed::default();
    for &(number, x, y, mask) in log {
        observed.add(numbered.then_some(number), Pixel { x, y }, SampleMask(mask));
    }
    let mut start = profile(&[]);
    start.state.samples = truth.state.samples;
    infer(&Pipeline::new(&start, scene.clone()).unwrap(), observed, &[]).unwrap()
}

/// Asserts that the inferred profile draws the same, and returns it.
fn recovered(truth: &Profile, scene: &Scene, numbered: bool) -> Inference {
    let log = samples(truth, scene);
    let found = infer_blind(truth, scene, &log, numbered);
    let changes = |profile: &Profile| profile.differences(&Profile::default());
    assert!(found.leftover.is_none(), "{:?} became {:?}", changes(truth), changes(&found.profile));
    assert!(samples(&found.profile, scene) == log, "{:?}", changes(truth));
    found
}

#[test]
fn random_profiles_are_recovered_and_the_truth_is_never_ruled_out() {
    const PROFILES: u64 = 60;
    let mut settled = 0;
    for seed in 0..PROFILES {
        let mut dice = Dice::new(seed);
        let truth = random_profile(&mut dice);
        let found = recovered(&truth, &scene(&mut dice, &truth, 400), true);

        // The two spellings of culling one winding.
        let mut spelled = truth.clone();
        if found.profile.state.front != truth.state.front {
            assert_eq!(truth.get("state.cull").unwrap(), "front", "seed {seed}");
            (spelled.state.front, spelled.state.cull) =
                (found.profile.state.front, crate::profile::Cull::Back);
        }
        for (key, value) in spelled.differences(&found.profile) {
            let admits =
                |unsettled: &Unsettled| unsettled.key.word() == key && unsettled.others.contains(&value);
            assert!(
                found.unsettled.iter().any(admits),
                "seed {seed}: {key} = {value} in {:?}",
                found.unsettled
            );
        }
        settled += u64::from(spelled == found.profile);
    }
    assert!(settled >= PROFILES / 2, "only {settled} were recovered key for key");
}

#[test]
fn profiles_with_y_up_are_recovered_as_their_equivalents() {
    for seed in 100..110 {
        let mut dice = Dice::new(seed);
        let mut truth = upside_down(&random_profile(&mut dice));
        truth.set("state.front", dice.pick(&["cw", "ccw"])).unwrap();
        let found = recovered(&truth, &scene(&mut dice, &truth, 300), true);
        assert!(found.equivalent.iter().any(|other| other.starts_with("screen.y_axis = up")), "seed {seed}");
    }
}

#[test]
fn logs_without_numbers_are_enough() {
    for seed in 200..206 {
        let mut dice = Dice::new(seed);
        let truth = random_profile(&mut dice);
        recovered(&truth, &scene(&mut dice, &truth, 80), false);
    }
}

fn with_random_table(dice: &mut Dice, bits: u32) -> Profile {
    let samples = dice.pick(&["1", "2", "4"]);
    let mut offset = || dice.between(-(1 << (bits - 1)), (1 << (bits - 1)) - 1) as f64 / f64::from(1 << bits);
    let table: Vec<_> = (0..samples.parse().unwrap()).map(|_| [offset(), offset()]).collect();
    let mut truth = random_profile(dice);
    for (key, value) in [
        ("sampling.pattern", &*format!("{table:?}")),
        ("state.samples", samples),
        ("position.displace", "false"),
    ] {
        truth.set(key, value).unwrap();
    }
    truth
}

#[test]
fn sample_tables_are_solved_for_from_strong_scenes_and_weak_ones() {
    for seed in 300..324 {
        let mut dice = Dice::new(seed);
        let truth = with_random_table(&mut dice, [2, 4, 8][seed as usize % 3]);
        recovered(&truth, &scene(&mut dice, &truth, if seed % 4 == 0 { 20 } else { 300 }), true);
    }
}

#[test]
fn a_sample_table_is_found_beside_a_fault() {
    let truth = profile(&[("state.samples", "2"), ("sampling.pattern", "[[-0.25,0.125],[0.375,-0.25]]")]);
    let scene = scene(&mut Dice::new(1), &truth, 300);
    let mut log = samples(&truth, &scene);
    let lost: u32 = [700, 300, 2].map(|index| log.remove(index).3.count_ones()).iter().sum();
    let found = infer_blind(&truth, &scene, &log, true);
    assert_eq!(found.profile.sampling, truth.sampling);
    assert_eq!(found.leftover.map(|leftover| (leftover.missing, leftover.extra)), Some((lost.into(), 0)));
}

#[test]
fn directions_are_solved_for() {
    for (seed, rule) in
        (400..).zip(["direction:2,-1", "direction:-3,5", "direction:100,37", "direction:-4,-1"])
    {
        let truth = profile(&[("edge.tie_rule", rule)]);
        let found = recovered(&truth, &scene(&mut Dice::new(seed), &truth, 600), true);
        assert!(found.profile.get("edge.tie_rule").unwrap().starts_with("direction:"));
    }
}

#[test]
fn a_scene_without_ties_or_negative_vertices_settles_neither() {
    let truth = profile(&[("position.format", "s16.2"), ("position.rounding", "floor")]);
    let triangle = [Vertex::new(1.1, 1.1), Vertex::new(9.2, 1.3), Vertex::new(1.3, 7.2)];
    let pipeline = Pipeline::new(&truth, Scene::new(&[], [triangle]).unwrap()).unwrap();
    let unsettled = unsettled_by(&pipeline).unwrap();
    let admits = |key, value: &str| {
        unsettled.iter().any(|u| u.key == key && u.others.iter().any(|other| other == value))
    };
    assert!(admits(Key::Rounding, "toward-zero") && admits(Key::TieRule, "inclusive"));
    assert!(admits(Key::Cull, "back") && !admits(Key::Cull, "front"));
}

/// The hint for a design that follows `design`, checked against `model`. `damage` changes its log's rows.
fn hint_for(
    model: &Profile,
    design: &Profile,
    columns: &[&str],
    damage: fn(&mut Vec<&str>),
) -> Option<String> {
    use crate::{
        CheckOptions, TraceOptions,
        input::Lines,
        trace::log::{Log, LogOptions},
        verify::check::check,
    };
    let scene = scene(&mut Dice::new(7), design, 500);
    let (mut text, options) = (Vec::new(), TraceOptions::default().columns(columns.iter().copied()));
    crate::write_trace(&Pipeline::new(design, scene.clone()).unwrap(), &options, &mut text).unwrap();
    let mut rows: Vec<&str> =
        str::from_utf8(&text).unwrap().lines().filter(|line| !line.starts_with('#')).collect();
    damage(&mut rows);

    let pipeline = std::sync::Arc::new(Pipeline::new(model, scene).unwrap());
    let options = LogOptions {
        columns: Some(columns.iter().map(|&name| name.into()).collect()),
        ..LogOptions::default()
    };
    let log = Log::new(
        Lines::from_text("log", &(rows.join("\n") + "\n")).unwrap(),
        &pipeline.rasterizers,
        &options,
    );
    let verdict = check(&pipeline, log.unwrap(), &CheckOptions::default()).unwrap();
    assert!(!verdict.passed());
    hint(&pipeline, &verdict).map(|hint| hint.to_string())
}

#[test]
fn a_hint_names_the_keys_that_differ() {
    let inclusive = ("edge.tie_rule", "inclusive");
    let cases: [(&[_], &[_], &str); 5] = [
        (&[], &[inclusive], "edge.tie_rule = inclusive"),
        (&[], &[("state.cull", "back")], "state.cull = back"),
        (&[inclusive], &[inclusive, ("setup.zero_area", "draw")], "setup.zero_area = draw"),
        (&[], &[("edge.bits", "21"), ("edge.overflow", "wrap")], "edge.bits = 21 and edge.overflow = wrap"),
        (
            &[],
            &[("position.format", "s16.4"), ("sampling.origin", "corner"), inclusive],
            "position.format = s16.4, sampling.origin = corner and edge.tie_rule = inclusive",
        ),
    ];
    for (model, design, changes) in cases {
        let hint = hint_for(&profile(model), &profile(design), &["tri", "x", "y"], |_| ());
        assert_eq!(hint, Some(format!("matches exactly if {changes}")));
    }
    let without_numbers = hint_for(&profile(&[]), &profile(&[inclusive]), &["x", "y"], |_| ());
    assert_eq!(without_numbers.unwrap(), "matches exactly if edge.tie_rule = inclusive");
}

#[test]
fn there_is_no_hint_unless_the_whole_log_matches() {
    let design = profile(&[("edge.tie_rule", "inclusive")]);
    assert_eq!(
        hint_for(&profile(&[]), &design, &["tri", "x", "y"], |rows| rows.truncate(rows.len() - 1)),
        None
    );
}
