//! `plane` mode: a start value and two gradients for each value (rules PLANE).

use super::Interpolants;
use crate::{
    Error, Result,
    model::Setup,
    number::{Ratio, Wide},
    profile::{Kind, Pixel, PlaneOrigin, Point},
};

/// `start` is in the channel's start format. `dx` and `dy` are per pixel, in its gradient format.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Plane {
    pub start: i128,
    pub dx: i128,
    pub dy: i128,
}

impl Interpolants {
    pub(super) fn make_planes(&mut self, setup: &Setup, area_reciprocal: Ratio) -> Result<()> {
        let (grid, channels) = (&setup.rasterizer.grid, &setup.rasterizer.channels);
        self.origin = setup.plane_origin()?;
        let at_origin = match setup.rasterizer.profile.plane.origin {
            PlaneOrigin::Vertex0 => [0, 0],
            PlaneOrigin::Box | PlaneOrigin::Screen => [1, 2].map(|k| setup.edge_value(k, self.origin).0),
        };
        let [_, edge1, edge2] = setup.edges;

        for (channel, &[a0, a1, a2]) in channels.iter().zip(&self.linear) {
            if channel.kind == Kind::Flat {
                self.planes.push(Plane::default());
                continue;
            }
            let linear = &channel.linear;
            let per_area =
                |[n1, n2]: [i128; 2]| area_reciprocal * (Wide::from(a1 - a0) * n1 + Wide::from(a2 - a0) * n2);
            // PLANE-2.
            let [dx, dy] = [[edge1.a, edge2.a], [edge1.b, edge2.b]].map(|coefficients| {
                let per_pixel = per_area(coefficients).up(grid.vertex_bits());
                linear.gradient.put(per_pixel.up(linear.gradient.fraction()).down(linear.value.fraction()))
            });
            // PLANE-3.
            let start = Ratio::whole(a0) + per_area(at_origin).down(grid.shift());
            let start = linear.start.put(start.up(linear.start.fraction()).down(linear.value.fraction()));

            self.overflowed |= start.overflowed || dx.overflowed || dy.overflowed;
            self.planes.push(Plane { start: start.code, dx: dx.code, dy: dy.code });
        }
        Ok(())
    }
}

impl Setup {
    /// PLANE-1.
    fn plane_origin(&self) -> Result<Point> {
        let rasterizer = &self.rasterizer;
        let grid = &rasterizer.grid;
        let interpolates = rasterizer.given_channels().any(|c| rasterizer.channels[c].kind != Kind::Flat);
        match rasterizer.profile.plane.origin {
            PlaneOrigin::Vertex0 if self.snapped.coefficients.is_some() && interpolates => Err(Error::new(
                "plane.origin = vertex0 needs vertices, and this triangle is given as coefficients",
                "set plane.origin to box or screen",
            )),
            PlaneOrigin::Vertex0 => Ok(grid.point_of(self.snapped.vertices[0])),
            PlaneOrigin::Box => Ok(grid.reference_of(Pixel { x: self.bounds.x0, y: self.bounds.y0 })),
            PlaneOrigin::Screen => Ok(grid.reference),
        }
    }

    /// PLANE-4, before rounding.
    pub(super) fn plane_at(&self, channel: usize, point: Point) -> Ratio {
        let (plane, origin) = (self.interpolants.planes[channel], self.interpolants.origin);
        let linear = &self.rasterizer.channels[channel].linear;
        let steps = Wide::from(plane.dx) * i128::from(point.x - origin.x)
            + Wide::from(plane.dy) * i128::from(point.y - origin.y);
        let steps = Ratio::whole(steps).down(linear.gradient.fraction() + self.rasterizer.grid.sample_bits);
        (Ratio::whole(plane.start).down(linear.start.fraction()) + steps).up(linear.value.fraction())
    }
}
