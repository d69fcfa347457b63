//! Long texts cut to fit a table, but never so that two different texts look alike.

use std::collections::{BTreeSet, HashMap};

/// The most characters of a value or an output in a cell.
const WIDEST: usize = 72;

/// How many characters two texts begin with.
fn common(first: &str, second: &str) -> usize {
    first.chars().zip(second.chars()).take_while(|(left, right)| left == right).count()
}

/// `length` characters from `start` on, with a mark if more follow.
fn part(text: &str, start: usize, length: usize) -> String {
    let mut rest = text.chars().skip(start);
    let kept: String = rest.by_ref().take(length).collect();
    kept + if rest.next().is_some() { "…" } else { "" }
}

/// The beginning of a text, and the characters around the position `telling`.
fn beginning_and_difference(text: &str, telling: usize) -> String {
    let third = WIDEST / 3;
    match telling.checked_sub(third).filter(|start| *start > third) {
        Some(start) => part(text, 0, third) + &part(text, start, 2 * third),
        None => part(text, 0, WIDEST),
    }
}

/// A cell for each text. All are cut around the place where the first two differ. Those that then look alike are cut
/// where each differs from the text most like it, and those that still look alike are shown whole.
pub(super) fn excerpts(texts: &[Option<&str>]) -> Vec<String> {
    let distinct: BTreeSet<_> = texts.iter().flatten().copied().filter(|text| !text.is_empty()).collect();
    let sorted = Vec::from_iter(distinct);
    let shared: Vec<_> = sorted.windows(2).map(|pair| common(pair[0], pair[1])).collect();
    let start = shared.iter().min().filter(|least| **least >= WIDEST).map_or(0, |least| least - WIDEST / 2);
    let mark = if start > 0 { "…" } else { "" };
    let mut cells: Vec<_> = sorted.iter().map(|text| format!("{mark}{}", part(text, start, WIDEST))).collect();
    for position in lookalikes(&cells) {
        // In sorted order, the text most like another is next to it.
        let with_neighbours = shared.iter().take(position + 1).skip(position.saturating_sub(1));
        cells[position] = beginning_and_difference(sorted[position], with_neighbours.copied().max().unwrap_or(0));
    }
    while let alike @ [_, ..] = &lookalikes(&cells)[..] {
        alike.iter().for_each(|position| sorted[*position].clone_into(&mut cells[*position]));
    }
    let cell = |text: &Option<&str>| Some(cells[sorted.binary_search(&(*text)?).ok()?].clone());
    texts.iter().map(|text| cell(text).unwrap_or_default()).collect()
}

/// The positions of the cells that are equal to another.
fn lookalikes(cells: &[String]) -> Vec<usize> {
    let mut counts = HashMap::<&str, usize>::new();
    cells.iter().for_each(|cell| *counts.entry(cell).or_default() += 1);
    (0..cells.len()).filter(|position| counts[&*cells[*position]] > 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_equal_just_where_their_texts_are() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let text = |_| (0..random.usize(..4)).map(|_| "é".repeat(random.usize(..3) * 50) + "…").collect();
            let texts: Vec<String> = (0..8).map(text).collect();
            let cells = excerpts(&texts.iter().map(|text| Some(&**text)).collect::<Vec<_>>());
            for (first, second) in (0..8).flat_map(|first| (0..first).map(move |second| (first, second))) {
                assert_eq!(cells[first] == cells[second], texts[first] == texts[second], "{texts:?}");
            }
        }
    }

    #[test]
    fn a_late_difference_is_shown_after_the_beginning() {
        let [three, four] = ["3", "4"].map(|last| format!("({}{last})", "1 ".repeat(100)));
        let ones = "1 ".repeat(12);
        let cut = |last| format!("({}…{ones}{last})", ones.trim_end());
        assert_eq!(excerpts(&[Some("()"), Some(&three), None, Some(&four)]), ["()", &cut(3), "", &cut(4)]);
    }
}
