//! Keeping a front's page small enough to mail, and quick to open.

use serde::Serialize;

use super::content::Shown;

/// In bytes. With the scripts and the words, a page then stays under 10 MB.
pub const ROOM: usize = 9_000_000;

pub fn size_of(value: &impl Serialize) -> usize {
    serde_json::to_vec(value).map_or(0, |bytes| bytes.len())
}

/// Leaves out what does not fit into `room`: first downloads, then maps and tables. The `highlights` keep both.
pub fn fit(plans: &mut [Shown], highlights: &[usize], mut room: usize) {
    // In this order, the plans that keep their maps are spread along the front however few they are.
    let mut others: Vec<usize> = (0..plans.len()).filter(|position| !highlights.contains(position)).collect();
    others.sort_by_key(|position| position.reverse_bits());
    let kept = (0..plans.len()).filter(|position| highlights.contains(position));
    room = room.saturating_sub(kept.map(|position| size_of(&plans[position])).sum());
    let mut take = |size: usize| room.checked_sub(size).map(|left| room = left).is_some();

    let downloads: Vec<_> = others.iter().map(|&position| plans[position].plan.take()).collect();
    for &position in &others {
        if !take(size_of(&plans[position])) {
            plans[position] = Shown::default();
        }
    }
    for (&position, download) in others.iter().zip(downloads) {
        plans[position].plan = download.filter(|plan| take(size_of(plan)));
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn downloads_go_first_and_the_highlights_keep_all() {
        let download = json!("p".repeat(5000));
        let kept = |room: usize| {
            let whole = |_| Shown { notes: vec!["n".repeat(1000)], plan: Some(&download), ..Shown::default() };
            let mut plans: Vec<Shown> = (0..8).map(whole).collect();
            fit(&mut plans, &[7], room);
            let having = |has: fn(&Shown) -> bool| (0..8).filter(|&plan| has(&plans[plan])).collect::<Vec<_>>();
            [having(|plan| !plan.notes.is_empty()), having(|plan| plan.plan.is_some())]
        };
        assert_eq!(kept(0), [[7], [7]]);
        assert_eq!(kept(8500), [vec![0, 4, 7], vec![7]]);
        assert_eq!(kept(20_000), [Vec::from_iter(0..8), vec![0, 7]]);
    }
}
