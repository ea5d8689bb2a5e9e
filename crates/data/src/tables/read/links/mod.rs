//! `links`, from tables of pairs and from origin–destination matrices.

mod ends;
mod listed;
mod matrix;

use wasteopt_base::{Remarks, Result};

use self::ends::Ends;
use super::context::Context;
use crate::formats::spelling::ids::loosely_matched;
use crate::formats::yaml::{Content, Yaml};
use crate::geo::links::Links;
use crate::tables::schema::Kind;
use crate::tables::settings::value::Value;
use crate::tables::validated::table::Table;

/// `placed` are the tables that links may name. Also returns the tables of pairs, in which a model can point at a row.
pub fn read_links(
    node: Option<&Yaml>,
    placed: &[&Table],
    context: &Context,
    remarks: &mut Remarks,
) -> Result<(Links, Vec<Table>)> {
    let Some(node) = node else { return Ok(Default::default()) };
    let mut links = Links::new(placed.iter().flat_map(|table| table.rows()).map(|row| row.id()).collect());
    let mut link_tables = Vec::new();
    for part in parts_of(node) {
        let symmetric = is_symmetric(part)?;
        let mut ends = Ends::new(&links, placed);
        let before = links.total();
        if part.get("matrix").is_some() {
            matrix::read(part, &mut ends, context, remarks)?.add_to(&mut links, symmetric);
        } else {
            let listed = listed::read(part, &mut ends, context, remarks)?;
            listed.add_to(&mut links, symmetric);
            link_tables.push(listed.table);
        }
        if ends.was_loose {
            remarks.warn(loosely_matched(format!("{}: ids", part.spot)));
        }
        if links.total() == before {
            remarks.warn(format!("{}: this table of links is empty", part.spot));
        }
    }
    links.sort().map_err(|problem| node.error(problem))?;
    Ok((links, link_tables))
}

/// A list under `links` holds either several tables, or the rows of one.
fn parts_of(node: &Yaml) -> &[Yaml] {
    let is_table = |item: &Yaml| !item.is_map() || item.get("file").is_some() || item.get("matrix").is_some();
    match &node.content {
        Content::List(items) if items.iter().all(is_table) => items,
        _ => std::slice::from_ref(node),
    }
}

fn is_symmetric(part: &Yaml) -> Result<bool> {
    let Some(flag) = part.get("symmetric") else { return Ok(false) };
    Ok(Value::of_node(Kind::FLAG, flag)?.text() == Some("true"))
}
