//! The ways to spread a bin's visits evenly over the days of the cycle.
//!
//! Every gap is *short*, or one day longer, and the number of the longer ones follows from the cycle.

#[derive(Clone, Copy)]
pub struct Spacing {
    days: usize,
    visits: usize,
    pub short: usize,
    pub longer_gaps: usize,
}

impl Spacing {
    /// There is one visit at least.
    pub fn new(days: usize, visits: usize) -> Self {
        Self { days, visits, short: days / visits, longer_gaps: days % visits }
    }

    fn first_days(self) -> std::ops::Range<usize> {
        0..self.short + usize::from(self.longer_gaps > 0)
    }

    /// Whether the gap round the end of the cycle is right, after this many longer ones.
    fn closes_with(self, longer: usize) -> bool {
        longer == self.longer_gaps || longer + 1 == self.longer_gaps
    }

    /// Each choice of days; `None` if there are more than `most`.
    pub fn all(self, most: usize) -> Option<Vec<Vec<usize>>> {
        let mut complete = Vec::new();
        let mut open: Vec<(Vec<usize>, usize)> = self.first_days().map(|day| (vec![day], 0)).collect();
        while let Some((days, longer)) = open.pop() {
            if days.len() == self.visits {
                complete.extend(self.closes_with(longer).then_some(days));
            } else if longer <= self.longer_gaps && longer + self.visits - days.len() + 1 >= self.longer_gaps {
                let steps = [0, 1].map(|more| (days[days.len() - 1] + self.short + more, longer + more));
                let within = steps.into_iter().filter(|&(day, _)| day < self.days);
                open.extend(within.map(|(day, longer)| ([&days[..], &[day]].concat(), longer)));
            }
            if complete.len() > most {
                return None;
            }
        }
        Some(complete)
    }

    /// The cheapest choice that has all the days which are `kept`; `None` if none has a finite price.
    pub fn cheapest(self, prices: &[f64], kept: &[bool]) -> Option<Vec<usize>> {
        let width = self.longer_gaps + 1;
        let skips_kept = |from: usize, to: usize| kept[from..to].contains(&true);
        let mut best: Option<(f64, Vec<usize>)> = None;
        // By visit, and by the number of longer gaps before it: the least price, and whether the last gap was longer.
        let mut table = vec![(f64::INFINITY, false); self.visits * width];
        for first in self.first_days().take_while(|&first| !skips_kept(0, first)) {
            let day = |visit: usize, longer: usize| first + visit * self.short + longer;
            table.fill((f64::INFINITY, false));
            table[0].0 = prices[first];
            for (visit, longer) in (1..self.visits).flat_map(|visit| (0..width).map(move |longer| (visit, longer))) {
                let today = day(visit, longer);
                for more in (0..=longer.min(1)).filter(|_| today < self.days) {
                    let price = table[(visit - 1) * width + longer - more].0 + prices[today];
                    if price < table[visit * width + longer].0 && !skips_kept(day(visit - 1, longer - more) + 1, today)
                    {
                        table[visit * width + longer] = (price, more == 1);
                    }
                }
            }
            let last = self.visits - 1;
            for mut longer in (0..width).filter(|&longer| self.closes_with(longer)) {
                let price = table[last * width + longer].0;
                if price < best.as_ref().map_or(f64::INFINITY, |best| best.0)
                    && !skips_kept(day(last, longer) + 1, self.days)
                {
                    let mut days = vec![0; self.visits];
                    for visit in (0..self.visits).rev() {
                        days[visit] = day(visit, longer);
                        longer -= usize::from(table[visit * width + longer].1);
                    }
                    best = Some((price, days));
                }
            }
        }
        best.map(|(_, days)| days)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Dice;

    #[test]
    fn the_choices_are_the_subsets_with_even_gaps_and_the_cheapest_is_among_them() {
        let dice = &mut Dice::new(1);
        for (days, visits) in (1..=9_usize).flat_map(|days| (1..=days).map(move |visits| (days, visits))) {
            let subsets = (0..1_u32 << days).map(|set| Vec::from_iter((0..days).filter(|day| set >> day & 1 == 1)));
            let is_even = |own: &Vec<usize>| {
                let gap = |at: usize| (own[(at + 1) % visits] + days - own[at] - 1) % days;
                own.len() == visits && (0..visits).map(gap).max().unwrap() - (0..visits).map(gap).min().unwrap() <= 1
            };
            let mut expected: Vec<Vec<usize>> = subsets.filter(is_even).collect();
            let spacing = Spacing::new(days, visits);
            let mut found = spacing.all(1000).unwrap();
            found.sort();
            expected.sort();
            assert_eq!(found, expected);

            for _ in 0..10 {
                let prices: Vec<f64> = (0..days).map(|_| dice.int(0, 20) as f64).collect();
                let kept: Vec<bool> = (0..days).map(|_| dice.chance(0.15)).collect();
                let price = |own: &Vec<usize>| own.iter().map(|&day| prices[day]).sum::<f64>();
                let allowed = expected.iter().filter(|own| (0..days).all(|day| !kept[day] || own.contains(&day)));
                let cheapest = spacing.cheapest(&prices, &kept);
                assert!(cheapest.as_ref().is_none_or(|own| allowed.clone().any(|other| other == own)));
                assert_eq!(cheapest.as_ref().map(price), allowed.map(price).reduce(f64::min));
            }
        }
    }
}
