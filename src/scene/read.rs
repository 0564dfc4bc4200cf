//! Opening a scene, whatever its kind.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use super::{
    Camera, Draw, Layout, Lots, ReadOptions, Scene, Source, Triangle, Triangles, json, obj, table::Table,
};
use crate::{
    Error, Result,
    input::{self, Lines},
};

impl Scene {
    /// Opens a triangle table, a JSON scene or an OBJ model. `-` is standard input.
    ///
    /// A table is read as it is drawn, so an error in a later row comes then.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        Self::read(Lines::open(path)?, options, |name, table| {
            if !input::is_repeatable(path) {
                return Ok(Arc::new(Pipe { name, table: Mutex::new(Some(table)) }));
            }
            let (path, layout) = (std::path::absolute(path)?, table.layout().clone());
            Ok(Arc::new(TableFile { name, path, layout, options: options.clone() }))
        })
    }

    /// Reads the text of a triangle table, a JSON scene or an OBJ model. Errors call it `name`.
    ///
    /// ```
    /// use rastergold::{ReadOptions, Scene};
    ///
    /// let error = Scene::parse("quad.txt", "0 0 4 0 4 4\n0 0 4 4 O 4", &ReadOptions::default()).unwrap_err();
    /// assert_eq!((error.line(), error.cause()), (Some(2), "x2: `O` is not a number"));
    /// ```
    pub fn parse(name: &str, text: &str, options: &ReadOptions) -> Result<Self> {
        Self::read(Lines::from_text(name, text)?, options, |_, table| {
            Ok(Arc::new(table.collect::<Result<Vec<_>>>()?))
        })
    }

    /// `source` decides how a table's rows are kept.
    fn read(
        mut lines: Lines,
        options: &ReadOptions,
        source: impl FnOnce(String, Table) -> Result<Arc<dyn Source>>,
    ) -> Result<Self> {
        let name = lines.name().to_owned();
        let (first, extension) = (lines.peek()?, input::extension(&name));
        if extension == "obj" || obj::starts_model(lines.unread()) {
            return obj::read(lines, options);
        }
        if options.camera != Camera::default() {
            let remedy = "leave out the camera's flags, or give an OBJ model";
            return Err(Error::new("only a model has a camera", remedy).in_file(name));
        }
        if first == Some(b'{') || ["json", "jsonl", "ndjson"].contains(&&*extension) {
            return json::read(lines, options);
        }
        let table = Table::new(lines, options)?;
        let layout = table.layout().clone();
        Ok(Self {
            source: source(name.clone(), table)?,
            name,
            layout,
            draws: vec![Draw::default()],
            shard: None,
        })
    }
}

/// A table that is opened again for each reading.
#[derive(Debug)]
struct TableFile {
    name: String,
    path: PathBuf,
    layout: Layout,
    options: ReadOptions,
}

impl TableFile {
    fn open(&self) -> Result<Table> {
        let table = Table::new(Lines::open_as(&self.name, &self.path)?, &self.options)?;
        if *table.layout() != self.layout {
            let error = Error::new("the table's columns changed while it was in use", "open it again");
            return Err(error.in_file(&self.name));
        }
        Ok(table)
    }
}

impl Source for TableFile {
    fn triangles(&self) -> Result<Triangles<'_>> {
        Ok(Box::new(self.open()?))
    }

    fn show_each(&self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        self.open()?.show_each(visit)
    }

    fn lots(&self) -> Result<Lots<'_>> {
        self.open().map(Table::into_lots)
    }
}

/// A table that can be read only once.
#[derive(Debug)]
struct Pipe {
    name: String,
    table: Mutex<Option<Table>>,
}

impl Pipe {
    fn open(&self) -> Result<Table> {
        let table = self.table.lock().ok().and_then(|mut table| table.take());
        table.ok_or_else(|| {
            Error::new("a pipe cannot be read twice", "save the scene in a file").in_file(&self.name)
        })
    }
}

impl Source for Pipe {
    fn triangles(&self) -> Result<Triangles<'_>> {
        Ok(Box::new(self.open()?))
    }

    fn show_each(&self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        self.open()?.show_each(visit)
    }

    fn lots(&self) -> Result<Lots<'_>> {
        self.open().map(Table::into_lots)
    }

    fn is_repeatable(&self) -> bool {
        false
    }
}
