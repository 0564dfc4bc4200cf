//! A scene in lots, for threads to share out.

use super::{Triangle, Triangles, table::Rows};
use crate::Result;

/// Gives the next lot, of at most so many triangles. An empty one ends them.
pub(crate) type Lots<'a> = Box<dyn FnMut(usize) -> Lot + Send + 'a>;

/// Triangles that follow each other. The last of them may still be text, which the thread that draws them reads.
#[derive(Debug, Default)]
pub(crate) struct Lot {
    pub(super) read: Vec<Result<Triangle>>,
    pub(super) unread: Option<Rows>,
}

impl Lot {
    pub fn each_of(triangles: Triangles<'_>) -> Lots<'_> {
        let mut triangles = triangles.fuse();
        Box::new(move |size| Self { read: triangles.by_ref().take(size).collect(), unread: None })
    }

    pub fn len(&self) -> usize {
        self.read.len() + self.unread.as_ref().map_or(0, Rows::len)
    }

    /// The number and the draw of its last triangle.
    pub fn last(&self) -> Option<(u64, usize)> {
        match &self.unread {
            Some(rows) => Some((rows.last_number(), 0)),
            None => self.read.last()?.as_ref().ok().map(|triangle| (triangle.number, triangle.draw)),
        }
    }

    pub fn show_each(self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        self.read.iter().try_for_each(|triangle| visit(triangle.as_ref().map_err(Clone::clone)?))?;
        self.unread.map_or(Ok(()), |rows| rows.show_each(visit))
    }
}
