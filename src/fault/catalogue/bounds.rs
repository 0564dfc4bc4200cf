//! Faults in the bounding box, the screen and the scissor.

use super::{List, drops, registers, setup};
use crate::{
    fault::{Key, Side, facts::BoxEnd},
    keyword::Keyword,
    model::Rasterizer,
    number::Rounding,
    profile::{BoxRounding, Grid, Pixel, Rect, Size, Subpixel},
};

pub(super) fn add(list: &mut List) {
    bounding_box(list);
    window(list);
}

const HOLDS_ALL: &str = "that box holds every sample that can be covered";

type Boxing = fn(&Grid, &[Subpixel; 3]) -> Option<Rect>;

const BOXES: [(&str, &str, Boxing); 5] = [
    ("nearest", "the box's ends round to nearest", |grid, vertices| {
        rounded(grid, vertices, Rounding::NearestUp, Rounding::NearestUp)
    }),
    ("inward", "the box's ends round inward", |grid, vertices| {
        rounded(grid, vertices, Rounding::Ceil, Rounding::Floor)
    }),
    ("end-exclusive", "the box's last pixel is taken as its exclusive end", |grid, vertices| {
        rounded(grid, vertices, Rounding::Floor, Rounding::Floor).map(|rect| Rect {
            x1: rect.x1 - 1,
            y1: rect.y1 - 1,
            ..rect
        })
    }),
    ("reference-only", "the box allows for the reference point and not for the samples", |grid, vertices| {
        Grid { hull: [grid.reference; 2], ..grid.clone() }.bounding_box(vertices, BoxRounding::Samples)
    }),
    ("open", "the box leaves out samples that lie on its border", |grid, vertices| {
        let [mut low, mut high] = grid.hull;
        (low.x, low.y, high.x, high.y) = (low.x + 1, low.y + 1, high.x - 1, high.y - 1);
        Grid { hull: [low, high], ..grid.clone() }.bounding_box(vertices, BoxRounding::Samples)
    }),
];

fn rounded(grid: &Grid, vertices: &[Subpixel; 3], low: Rounding, high: Rounding) -> Option<Rect> {
    grid.bounding_box(vertices, BoxRounding::Ends { low, high })
}

fn bounding_box(list: &mut List) {
    let domain = list.domain;
    // Whether a box on that side can lose a sample that the model covers.
    let loses_at = |side: Side, boxing: &dyn Fn(&BoxEnd) -> Option<Rect>| {
        let (owned, ends) = (domain.can_own(side.facing(), true), domain.box_ends(side));
        let mut covered = ends.iter().filter(|end| (owned || !end.on_sample) && end.is_in(end.model_box()));
        domain.wraps() || covered.any(|end| !end.is_in(boxing(end)))
    };
    for &side in Side::ALL {
        let is_cut = domain.varies(Key::Scissor)
            || (side.is_high() && domain.varies(Key::Size))
            || !side.line(domain.window, 0).cut(domain.coverable()).is_empty();
        let change = setup(move |setup| setup.bounds = side.grown(setup.bounds, -1).cut(setup.bounds));
        list.add(format!("box.{side}-short"), format!("the box stops one pixel short at {side}"), change)
            .needs(is_cut || loses_at(side, &|end| Some(side.grown(end.model_box()?, -1))), HOLDS_ALL);
    }
    for (name, about, boxing) in BOXES {
        let loses =
            Side::ALL.iter().any(|&side| loses_at(side, &|end| boxing(&end.rasterizer.grid, &end.vertices)));
        let change = setup(move |setup| {
            if setup.snapped.coefficients.is_none() {
                setup.bounds = setup
                    .bounds
                    .cut(boxing(&setup.rasterizer.grid, &setup.snapped.vertices).unwrap_or_default());
            }
        });
        list.add(format!("box.{name}"), about, change).needs(loses, HOLDS_ALL);
    }
    let change = setup(|setup| {
        let first_two = setup.rasterizer.grid.bounding_box(
            &setup.snapped.vertices[..2],
            BoxRounding::Ends { low: Rounding::Floor, high: Rounding::Ceil },
        );
        if setup.snapped.coefficients.is_none() {
            setup.bounds.y1 = setup.bounds.y1.min(first_two.map_or(0, |rect| rect.y1)).max(setup.bounds.y0);
        }
    });
    list.add("box.v2-ignored", "the box's greatest y ignores vertex 2", change);
    let negative = drops(|setup| setup.snapped.vertices.iter().any(|vertex| vertex.x < 0 || vertex.y < 0));
    list.add("box.unsigned", "a box that starts below 0 wraps round and is lost", negative)
        .needs(domain.vertex_range().iter().any(|[least, _]| *least < 0), "no vertex is negative");
    for bits in [8, 12] {
        let change =
            setup(move |setup| setup.bounds = setup.bounds.cut(Rect::at(0, 0, Size::square(1 << bits))));
        let Rect { x1, y1, .. } = domain.window.cut(domain.coverable());
        list.add(format!("box.{bits}-bit"), format!("pixel coordinates are held in {bits} bits"), change)
            .needs(x1.max(y1) > 1 << bits, "no pixel lies that far out");
    }
}

fn window(list: &mut List) {
    let domain = list.domain;
    let coverable = domain.coverable();
    let visible = |_: &Rasterizer, rasterizer: &Rasterizer| {
        let on_screen = coverable.cut(rasterizer.screen);
        rasterizer.state.scissor.map_or(on_screen, |scissor| on_screen.cut(scissor))
    };
    let mut add = |name: &str, about: &str, change| {
        list.add_even_if_blank(name, about, change)
            .needs(domain.shows(true) || domain.shows(false), super::NOTHING_IS_DRAWN)
            .needs_state(
                domain,
                &[Key::Size, Key::Scissor],
                visible,
                "it leaves the same pixels in the pinned state",
            );
    };
    let scissor = |alter: Box<dyn Fn(Rect) -> Option<Rect>>| {
        registers(move |rasterizer| rasterizer.state.scissor = rasterizer.state.scissor.and_then(&alter))
    };
    for &side in Side::ALL {
        let change = scissor(Box::new(move |rect| Some(side.grown(rect, 1))));
        add(
            &format!("scissor.{side}-wide"),
            &format!("the scissor lets one more pixel through at {side}"),
            change,
        );
    }
    add("scissor.ignored", "the scissor is ignored", scissor(Box::new(|_| None)));
    let whole_quads =
        |rect: Rect| Some(rect.cut(Rect::at(0, 0, Size::LARGEST)).aligned(Size::QUAD, Pixel::default()));
    add("scissor.by-quad", "the scissor is tested by quad, not by pixel", scissor(Box::new(whole_quads)));
    for side in [Side::X1, Side::Y1] {
        let change =
            registers(move |r| r.screen = side.grown(r.screen, 1).cut(Rect::at(0, 0, Size::LARGEST)));
        add(&format!("screen.{side}-wide"), &format!("one pixel past the screen is drawn at {side}"), change);
    }
    let change = registers(|r| r.screen = Rect { x1: r.screen.y1, y1: r.screen.x1, ..r.screen });
    add("screen.transposed", "the screen's width and height are swapped", change);
    list.late(Key::Size);
    list.late(Key::Scissor);
}
