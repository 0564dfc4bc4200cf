//! How far `plane` and `barycentric` mode stray from `exact`.

use num_traits::Signed;

use crate::adapter::{describe, is_too_wide, run, settings, width};
use crate::dice::{Dice, check, ensure};
use crate::oracle::linear::plane_register;
use crate::oracle::number::{Q, Z, ratio, round, scaled, whole};
use crate::oracle::reciprocal::reciprocal;
use crate::oracle::settings::Settings;
use crate::oracle::{Triangle, draw_table};
use crate::profiles::profile;
use crate::scenes::{Corners, Field, PIXEL, Table, area};

/// δ of WIDTH-3 for `a` at one pixel. It takes this pixel's distance and this triangle's reciprocal
/// in place of the worst ones, so it is no larger than the rule's, which `widths` gives.
fn delta(settings: &Settings, triangle: &Triangle, pixel: [i64; 2]) -> Q {
    let value = settings.register("a");
    let error_of = |part| {
        let register = plane_register(settings, "a", &value, part);
        let u = if register.rounding.starts_with("nearest") { ratio(1, 2) } else { whole(1) };
        scaled(&u, value.format.fraction - register.format.fraction)
    };
    let (grid, area) = (&triangle.grid, triangle.setup.area.abs());
    let origin = &triangle.values.datapath.as_ref().unwrap().origin;
    let steps: Z = grid.point(pixel, None).iter().zip(origin).map(|(c, o)| (c - o).abs()).sum();
    let rho = (reciprocal(settings, "reciprocal.area", &area) * area - whole(1)).abs();
    error_of("start") + error_of("gradient") * grid.in_pixels(&steps) + scaled(&rho, value.format.bits())
}

#[test]
fn a_plane_stays_within_its_derived_bound() {
    check(800, &["an error above one code", "an error of half the bound"], |dice| {
        let mut settings = profile(dice).any_ties().values().datapath("plane").finish();
        settings.set("attributes.a.overflow", "saturate");
        settings.set("attributes.a.location", "center");
        settings.set("attributes.a.format", dice.word("s8.4 u8.0 unorm8 s2.14 s16.16"));
        let corners = Field::new(&settings).triangle(dice);
        let table = Table::new(&[corners]).with_attribute(dice, "a", settings.register("a").format).text();

        let triangle = draw_table(&settings, &table).unwrap().remove(0);
        let published = match width(&settings, "a") {
            Err(error) if is_too_wide(&error) => return Ok(()),
            _ if triangle.values.overflowed => return Ok(()),
            width => Z::from(width?.error_bound.ok_or("a plane has no bound")?),
        };
        let rows = |settings: &Settings| run(settings, &table).unit("quad").rows("x y a");
        for (plane, exact) in rows(&settings).iter().zip(rows(&settings.with("interpolation.mode", "exact")))
        {
            for i in 0..4 {
                let pixel = [plane[0] as i64 + i as i64 % 2, plane[1] as i64 + i as i64 / 2];
                let error = Z::from(plane[2 + i] - exact[2 + i]).abs();
                let bound = published.clone().min(round(&delta(&settings, &triangle, pixel), "floor") + 1);
                ensure!(
                    error <= bound,
                    "{pixel:?} is {error} off, above {bound}{}",
                    describe(&settings, &table)
                );
                dice.reach("an error above one code", error > Z::from(1));
                dice.reach("an error of half the bound", error > Z::from(1) && error * 2 >= bound);
            }
        }
        Ok(())
    });
}

/// A triangle up to 16 pixels across, anywhere on a screen of 4096 × 4096. Half are slivers a few
/// steps wide, with a sample between their long edges.
fn small_triangle(dice: &mut Dice, field: &Field) -> Corners {
    let centre = [(); 2].map(|()| dice.between(8, 4087) * PIXEL + PIXEL / 2);
    let offset = |dice: &mut Dice, reach: i64| [(); 2].map(|()| dice.between(-reach, reach) * field.step);
    let reach = 8 * PIXEL / field.step;
    let a = offset(dice, reach - 2);
    let offsets = if dice.percent(50) {
        let near = offset(dice, 2);
        [a, a.map(|c| -c), if dice.percent(50) { near } else { [a[0] + near[0], a[1] + near[1]] }]
    } else {
        [a, offset(dice, reach), offset(dice, reach)]
    };
    offsets.map(|offset| [centre[0] + offset[0], centre[1] + offset[1]])
}

#[test]
fn default_widths_keep_depth_within_2_to_the_minus_12_on_small_triangles_and_slivers() {
    check(500, &["a sample in a sliver", "a difference"], |dice| {
        let (origin, samples) = (dice.word("vertex0 box screen"), dice.word("1 1 4"));
        let exact = settings(&format!("state.size=4096x4096 state.samples={samples} plane.origin={origin}"));
        let field = Field::new(&exact);
        let corners = small_triangle(dice, &field);
        let table = Table::new(&[corners]).with_depth(dice).text();
        let depths = |mode| {
            run(&exact.with("interpolation.mode", mode), &table).unit("quad").rows("z z.sample").concat()
        };
        let expected = depths("exact");
        let sliver = area(corners).abs() < i128::from(16 * PIXEL * field.step);
        dice.reach("a sample in a sliver", sliver && !expected.is_empty());
        for mode in ["plane", "barycentric"] {
            let found = depths(mode);
            let worst = found.iter().zip(&expected).map(|(a, b)| a.abs_diff(*b)).max().unwrap_or(0);
            let close = found.len() == expected.len() && worst < 1 << (24 - 12);
            ensure!(close, "{mode} is {worst} codes off{}", describe(&exact, &table));
            dice.reach("a difference", worst > 0);
        }
        Ok(())
    });
}
