//! Faults of the walk: in tile tests, and in the masks of quads.

use super::List;
use crate::{
    fault::{Change, Domain, FACINGS, rows::extremes},
    model::{Block, SampleMask, Setup, Unit},
    profile::{Anchor, Pixel, Rect, Size},
};

pub(super) fn add(list: &mut List) {
    tiles(list);
    quads(list);
}

/// How many of the reference points in the tile's corners pass each edge.
fn passing_references(setup: &Setup, Rect { x0, y0, x1, y1 }: Rect) -> [usize; 3] {
    let corners = [(x0, y0), (x1 - 1, y0), (x0, y1 - 1), (x1 - 1, y1 - 1)];
    let points = corners.map(|(x, y)| setup.rasterizer.grid.reference_of(Pixel { x, y }));
    [0, 1, 2]
        .map(|k| points.iter().filter(|&&point| setup.edges[k].passes(setup.edge_value(k, point))).count())
}

fn rejects(applies: fn(&Setup, &Block) -> bool) -> Change {
    let alter = move |setup: &Setup, tile: &mut Block| {
        if setup.rasterizer.profile.corners_decide() && applies(setup, tile) {
            tile.covered.fill(SampleMask::NONE);
        }
    };
    Change::Block(Unit::Tile, Box::new(alter))
}

/// Every enabled sample of the tile is covered, as far as it lies in the box.
fn accepts(applies: fn(&Setup, Rect) -> bool) -> Change {
    let alter = move |setup: &Setup, tile: &mut Block| {
        if setup.rasterizer.profile.corners_decide() && applies(setup, tile.rect) {
            let inside = |pixel| {
                if setup.bounds.contains(pixel) { setup.rasterizer.enabled } else { SampleMask::NONE }
            };
            tile.fill(tile.rect, inside);
        }
    };
    Change::Block(Unit::Tile, Box::new(alter))
}

/// Whether some whole tile lies in the window, with a pixel to spare inside the range of vertices.
fn holds_tile(domain: &Domain) -> bool {
    let traversal = &domain.profile.traversal;
    let (tile, window) = (traversal.tile.innermost(), domain.window);
    let fits = |first: i32, end: i32, side: i32, extent: i64| {
        let first = if traversal.anchor == Anchor::Box { first } else { (first + side - 1) / side * side };
        first + side <= end && extent >> domain.profile.position.format.fraction() >= 2 * i64::from(side - 1)
    };
    fits(window.x0, window.x1, tile.width, domain.longest()[0])
        && fits(window.y0, window.y1, tile.height, domain.longest()[1])
}

fn tiles(list: &mut List) {
    let domain = list.domain;
    let tests_tiles = domain.profile.corners_decide();
    let mut add = |name: &str, about: &str, change, met: bool, otherwise| {
        list.add(format!("tile.{name}"), about, change)
            .needs(tests_tiles, "in this profile, corners prove nothing about a tile")
            .needs(met, otherwise);
    };
    let ties =
        |owned| FACINGS.iter().any(|&facing| domain.tie_decides(facing) && domain.can_own(facing, owned));
    let off_reference = domain.samples().any(|(base, sample)| sample != base.grid.reference);
    const NO_WHOLE_TILE: &str = "no triangle can hold a whole tile";
    const AT_REFERENCE: &str = "every sample is the reference point";

    let change = rejects(|setup, tile| extremes(setup, tile.rect).iter().any(|&[_, greatest]| greatest == 0));
    add(
        "rejected-on-tie",
        "a tile is rejected when its best sample lies on an edge",
        change,
        ties(true),
        "no edge is owned",
    );
    let change = rejects(|setup, tile| passing_references(setup, tile.rect).contains(&0));
    add(
        "rejected-by-reference",
        "tiles are rejected by reference points, not by samples",
        change,
        off_reference,
        AT_REFERENCE,
    );
    let tile = domain.profile.traversal.tile.innermost();
    let change = rejects(|setup, tile| {
        let corners = setup.rasterizer.grid.corners(tile.rect);
        !corners.iter().any(|&corner| (0..3).all(|k| setup.edges[k].passes(setup.edge_value(k, corner))))
    });
    add(
        "rejected-without-corner",
        "a tile is rejected unless a corner lies inside the triangle",
        change,
        tile.width.max(tile.height) > 2 || domain.bases.iter().any(|base| base.samples() > 1),
        "every sample is a corner of its tile",
    );

    let change = accepts(|setup, tile| extremes(setup, tile).iter().all(|&[least, _]| least >= 0));
    let otherwise = if ties(false) { NO_WHOLE_TILE } else { "every edge is owned" };
    add(
        "accepted-on-tie",
        "a tile is accepted when its worst sample lies on an edge",
        change,
        ties(false) && holds_tile(domain),
        otherwise,
    );
    let change = accepts(|setup, tile| passing_references(setup, tile) == [4; 3]);
    let otherwise = if off_reference { NO_WHOLE_TILE } else { AT_REFERENCE };
    add(
        "accepted-by-reference",
        "tiles are accepted by reference points, not by samples",
        change,
        off_reference && holds_tile(domain),
        otherwise,
    );
    let change = accepts(|setup, tile| extremes(setup, tile)[..2].iter().all(|&[least, _]| least > 0));
    add("accepted-by-two-edges", "a tile is accepted without a look at edge 2", change, true, "");
}

fn quads(list: &mut List) {
    let domain = list.domain;
    let window = domain.window.cut(domain.coverable());
    let inner = Rect { x0: (window.x0 + 1) & !1, y0: (window.y0 + 1) & !1, ..window }.cut(window);
    let Size { width, height } = inner.size();
    type Row = (&'static str, &'static str, fn(&mut [SampleMask]));
    let faults: [Row; 6] = [
        ("transposed", "a quad's mask counts down its columns", |quad| quad.swap(1, 2)),
        ("rows-swapped", "a quad's two rows are swapped", |quad| quad.rotate_left(2)),
        ("last-pixel-unseen", "a quad is dropped if only its last pixel is covered", |quad| {
            clear_if(quad, |covered| covered == [false, false, false, true])
        }),
        ("diagonal-dropped", "a quad is dropped if just two opposite pixels are covered", |quad| {
            clear_if(quad, |[a, b, c, d]| a == d && b == c && a != b)
        }),
        ("full-dropped", "a quad is dropped if all four pixels are covered", |quad| {
            clear_if(quad, |covered| covered == [true; 4])
        }),
        ("helpers-covered", "a quad with three covered pixels gets the fourth", |quad| {
            if quad.iter().filter(|mask| mask.is_empty()).count() == 1 {
                quad.iter_mut().filter(|mask| mask.is_empty()).for_each(|mask| mask.0 = 1);
            }
        }),
    ];
    for (index, (name, about, alter)) in faults.into_iter().enumerate() {
        let change = Change::Block(Unit::Quad, Box::new(move |_, quad| alter(&mut quad.covered)));
        let moves_pixels = index < 2;
        list.add(format!("quad.{name}"), about, change)
            .needs(moves_pixels || (width >= 2 && height >= 2), "no whole quad can be drawn");
    }
}

fn clear_if(quad: &mut [SampleMask], applies: fn([bool; 4]) -> bool) {
    if applies([0, 1, 2, 3].map(|pixel| !quad[pixel].is_empty())) {
        quad.fill(SampleMask::NONE);
    }
}
