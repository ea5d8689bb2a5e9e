//! Non-dominated sorting with crowding distances (Deb et al. 2002).

use wasteopt_base::pareto::{extent, lexicographic};

use super::breed::Fitness;

#[derive(Clone)]
pub struct Member<G> {
    pub genome: G,
    pub fitness: Fitness,
    /// 0 for the first front. This and `crowding` are set by [`sort`].
    pub rank: usize,
    /// How far apart its neighbours on its front are; infinite at the front's ends.
    pub crowding: f64,
}

impl<G> Member<G> {
    pub fn new(genome: G, fitness: Fitness) -> Self {
        Self { genome, fitness, rank: 0, crowding: 0.0 }
    }
}

/// Puts the best first: by front, and within a front the least crowded.
pub fn sort<G>(members: &mut [Member<G>]) {
    for front in rank(members) {
        measure_crowding(members, front);
    }
    members.sort_by(|a, b| a.rank.cmp(&b.rank).then(b.crowding.total_cmp(&a.crowding)));
}

/// Reorders and ranks the members. Returns the positions on each front, in lexicographic order.
fn rank<G>(members: &mut [Member<G>]) -> Vec<Vec<usize>> {
    // In this order a member can only be beaten by an earlier one, so each joins the first front that does not beat it.
    members.sort_by(|a, b| {
        let by_violation = a.fitness.violation.total_cmp(&b.fitness.violation);
        by_violation.then(lexicographic(&a.fitness.objectives, &b.fitness.objectives))
    });
    let mut fronts: Vec<Vec<usize>> = Vec::new();
    for position in 0..members.len() {
        let fitness = &members[position].fitness;
        let rank =
            fronts.partition_point(|front| front.iter().rev().any(|&other| members[other].fitness.beats(fitness)));
        if rank == fronts.len() {
            fronts.push(Vec::new());
        }
        fronts[rank].push(position);
        members[position].rank = rank;
    }
    fronts
}

fn measure_crowding<G>(members: &mut [Member<G>], mut front: Vec<usize>) {
    for &position in &front {
        members[position].crowding = 0.0;
    }
    // A twin adds nothing to the spread, and keeps a distance of 0.
    front.dedup_by(|a, b| members[*a].fitness.objectives == members[*b].fitness.objectives);
    let objectives = members[front[0]].fitness.objectives.len();
    let ranges = extent(objectives, front.iter().map(|&position| &members[position].fitness.objectives[..]));
    for (objective, (least, most)) in ranges.into_iter().enumerate() {
        let value = |member: &Member<G>| member.fitness.objectives[objective];
        front.sort_by(|&a, &b| value(&members[a]).total_cmp(&value(&members[b])));
        if most > least {
            for &[before, position, after] in front.array_windows() {
                members[position].crowding += (value(&members[after]) - value(&members[before])) / (most - least);
            }
        }
        members[front[0]].crowding = f64::INFINITY;
        members[front[front.len() - 1]].crowding = f64::INFINITY;
    }
}

#[cfg(test)]
mod tests {
    use super::super::toy::valid;
    use super::*;

    #[test]
    fn members_are_sorted_by_front_and_then_by_crowding() {
        let mut members = vec![
            Member::new("invalid", Fitness { violation: 1.0, ..valid([0.0, 0.0]) }),
            Member::new("dominated", valid([5.0, 5.0])),
            Member::new("crowded", valid([1.0, 6.0])),
            Member::new("twin", valid([1.0, 6.0])),
            Member::new("lonely", valid([2.0, 4.0])),
            Member::new("left end", valid([0.0, 8.0])),
            Member::new("right end", valid([8.0, 0.0])),
        ];
        sort(&mut members);
        let sorted: Vec<_> = members.iter().map(|member| (member.genome, member.rank, member.crowding)).collect();
        let expected = [
            ("left end", 0, f64::INFINITY),
            ("right end", 0, f64::INFINITY),
            ("lonely", 0, 7.0 / 8.0 + 6.0 / 8.0),
            ("crowded", 0, 2.0 / 8.0 + 4.0 / 8.0),
            ("twin", 0, 0.0),
            ("dominated", 1, f64::INFINITY),
            ("invalid", 2, f64::INFINITY),
        ];
        assert_eq!(sorted, expected);
    }
}
