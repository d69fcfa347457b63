//! Ways to draw one thing among several.

use fastrand::Rng;

/// How often something happens.
#[derive(Clone, Copy)]
pub(super) struct Chance {
    pub(super) times: u8,
    pub(super) out_of: u8,
}

impl Chance {
    pub(super) fn happens(self, random: &mut Rng) -> bool {
        random.u8(..self.out_of) < self.times
    }
}

/// One of `items`, each as likely as the next. There must be some.
pub(super) fn one_of<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

/// One of `choices`, in proportion to their whole weights. There must be some.
pub(super) fn one_by_share<T: Copy>(random: &mut Rng, choices: &[(T, u8)]) -> T {
    let drawn = random.u8(..choices.iter().map(|(_, share)| share).sum::<u8>());
    let mut passed = 0;
    let found = choices.iter().find_map(|(choice, share)| {
        passed += share;
        (drawn < passed).then_some(*choice)
    });
    found.expect("the number is less than the sum of the shares")
}

/// One of `choices`, in proportion to their weights.
pub(super) fn pick<T>(random: &mut Rng, choices: impl Iterator<Item = (T, f32)> + Clone) -> Option<T> {
    let mut rest = random.f32() * choices.clone().map(|(_, weight)| weight).sum::<f32>();
    let mut possible = choices.filter(|(_, weight)| *weight > 0.0);
    possible.find_map(|(choice, weight)| {
        rest -= weight;
        (rest <= 0.0).then_some(choice)
    })
}

/// One of the `items` that suit, each as likely as the next.
pub(super) fn any_of<'a, T>(random: &mut Rng, items: &'a [T], suits: impl Fn(&T) -> bool) -> Option<&'a T> {
    // Mostly many suit, and then guessing is quicker than counting.
    const GUESSES: usize = 8;
    let guess = (0..GUESSES).filter_map(|_| random.choice(items)).find(|item| suits(item));
    guess.or_else(|| random.choice(items.iter().filter(|item| suits(item)).collect::<Vec<_>>()))
}
