//! A scene's place in a generated suite.

use serde::Serialize;

use super::options::whole;
use crate::{Error, Result, input::Node};

/// Part `index` of `count`, counted from 1. A whole suite is part 1 of 1.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Shard {
    /// The suite's name and version, and a digest of all else that its cases depend on.
    pub suite: String,
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub fn read(node: Node<'_>) -> Result<Self> {
        let [Some(suite), Some(index), Some(count)] = node.fields(["suite", "index", "count"])? else {
            return Err(node.expected("a shard with `suite`, `index` and `count`"));
        };
        let number = |node: Node<'_>| whole(&node.plain()?, 32).map_err(|error| error.at_line(node.line()));
        let (index, count) = (number(index)?, number(count)?);
        if !(1..=count).contains(&index) {
            let cause = format!("there is no shard {index} of {count}");
            return Err(Error::new(cause, "shards count from 1").at_line(node.line()));
        }
        Ok(Self { suite: suite.string()?, index: index as u32, count: count as u32 })
    }
}
