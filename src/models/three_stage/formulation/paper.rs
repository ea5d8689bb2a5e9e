//! Yu and Solvang's model, with their Z as all the waste there is.

use good_lp::constraint;
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;

use super::common::Flows;
use crate::models::three_stage::data::ThreeStage;
use crate::models::three_stage::plan::Plan;

pub fn formulate(data: &ThreeStage) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(12 * data.links.len())?;
    let flows = Flows::new(data, &mut builder, false);
    // Eqs. 12–18: waste moves only between open facilities. The product of two flags becomes two rows.
    for (link, &w) in data.links.iter().zip(&flows.flows) {
        let (ids, z) = ([data.nodes.id(link.from), data.nodes.id(link.to)], flows.room[link.to]);
        for (rule, open) in [("from-open", flows.open[link.from]), ("to-open", flows.open[link.to])] {
            open.into_iter().for_each(|x| builder.rule(rule, &ids, constraint!(w <= z * x)));
        }
    }
    Ok(flows.into_encoding(builder))
}
