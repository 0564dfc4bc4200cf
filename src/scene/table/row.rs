//! One row as a triangle.

use super::{
    cells::Cells,
    header::{Field, Header, Shape},
    marks::{Marks, may_be_thousands},
};
use crate::{
    Error, Result, Value,
    error::quoted,
    scene::{
        Coefficients, Triangle, Vertex, W,
        options::{Spelling, box_side, coefficient, whole},
    },
};

/// A row with as many cells as its header has names.
pub(super) struct Row<'a> {
    pub text: &'a str,
    pub line: u64,
    pub cells: &'a Cells,
    pub header: &'a Header,
    pub marks: &'a mut Marks,
}

impl Row<'_> {
    pub fn triangle(&mut self, number: u64) -> Result<Triangle> {
        if let Some(column) = self.header.tri {
            self.integer(column, |text| check_count(text, number))?;
        }
        let vertices = [self.vertex(0)?, self.vertex(1)?, self.vertex(2)?];
        let coefficients = match &self.header.shape {
            Shape::Positions { .. } => None,
            Shape::Coefficients { edges, bounds } => Some(Box::new(self.coefficients(edges, *bounds)?)),
        };
        Ok(Triangle { line: self.line, coefficients, ..Triangle::new(number, vertices) })
    }

    fn vertex(&mut self, index: usize) -> Result<Vertex> {
        let header = self.header;
        let mut vertex = match &header.shape {
            Shape::Positions { x, y } => Vertex::new(self.value(x, index)?, self.value(y, index)?),
            Shape::Coefficients { .. } => Vertex::new(Value::ZERO, Value::ZERO),
        };
        if let Some(z) = &header.z {
            vertex.z = Some(self.value(z, index)?);
        }
        if let Some(w) = &header.w {
            let text = self.cells.get(self.text, w.columns[index]);
            vertex.w = Some(W::new(self.value(w, index)?, text, header.w_is_inverse)?);
        }
        vertex.attributes.reserve_exact(header.attributes.len());
        for attribute in &header.attributes {
            vertex.attributes.push(self.value(attribute, index)?);
        }
        Ok(vertex)
    }

    fn coefficients(
        &mut self,
        columns: &[[usize; 3]; 3],
        bounds: Option<[usize; 4]>,
    ) -> Result<Coefficients> {
        let mut edges = [[0; 3]; 3];
        for (edge, columns) in edges.iter_mut().zip(columns) {
            for (index, &column) in columns.iter().enumerate() {
                edge[index] = self.integer(column, |text| coefficient(text, index))?;
            }
        }
        let mut sides = [0; 4];
        for (side, column) in sides.iter_mut().zip(bounds.into_iter().flatten()) {
            *side = self.integer(column, box_side)?;
        }
        Coefficients::new(edges, bounds.map(|_| sides))
    }

    fn value(&mut self, field: &Field, vertex: usize) -> Result<Value> {
        let read = |text: &str| field.spelling.read(text);
        match field.spelling {
            Spelling::Decimal => self.cell(field.columns[vertex], read),
            Spelling::Raw { .. } => self.integer(field.columns[vertex], read),
        }
    }

    /// In a column of integers, `1,000` is not taken for 1.
    fn integer<T>(&mut self, column: usize, read: impl Fn(&str) -> Result<T>) -> Result<T> {
        let cell = self.cells.get(self.text, column);
        if cell.len() > 4 && may_be_thousands(cell) {
            let cause = format!("{} has a comma, but should be an integer", quoted(cell));
            return Err(
                Error::new(cause, "write it without thousands separators").about(&self.header.names[column])
            );
        }
        self.cell(column, read)
    }

    fn cell<T>(&mut self, column: usize, read: impl Fn(&str) -> Result<T>) -> Result<T> {
        let outcome = match self.cells.get(self.text, column) {
            "" => Err(Error::new("the cell is empty", "give every column a value")),
            cell => self.marks.plain(cell, self.line, self.cells.semicolons).and_then(|text| read(&text)),
        };
        outcome.map_err(|error| error.about(&self.header.names[column]))
    }
}

fn check_count(text: &str, number: u64) -> Result<()> {
    if whole(text, 65)? == i128::from(number) {
        return Ok(());
    }
    Err(Error::new(
        format!("{} stands on the row of triangle {number}", quoted(text)),
        "triangles are numbered 0, 1, 2 and so on in the order of their rows: renumber or remove this column",
    ))
}
