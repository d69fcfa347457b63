//! The counts of steps and bytes by which a run keeps to its limits.

use crate::heap::memory::live_bytes;

/// Large values can fill memory from few cells, so growth in bytes calls for a collection too.
const FEWEST_BYTES_BETWEEN_COLLECTIONS: usize = 4 << 20;
/// Work that needs less than this can wait for the next check of the limits.
const NEGLIGIBLE_BYTES: usize = FEWEST_BYTES_BETWEEN_COLLECTIONS / 1024;

/// What a run has used.
///
/// Steps are granted in batches, so that taking a step is a single subtraction. When a batch is used up the run
/// suspends and checks its limits. Always:
///
/// - `granted_steps` = the steps taken + `quick_steps` + `slow_steps`;
/// - at most one of `quick_steps` and `slow_steps` is more than 0.
pub(super) struct Budget {
    /// What is left of a batch whose steps take the quick path. Unchecked steps may make this negative.
    quick_steps: i64,
    /// What is left of a batch whose steps all take the slow path, as those of a watched or recorded run do.
    slow_steps: u64,
    /// The steps of all batches so far, less those that were given up.
    granted_steps: u64,
    /// What this thread held in shared values before the run.
    bytes_before_run: usize,
    bytes_after_collection: usize,
}

impl Budget {
    /// Nothing is granted yet, so the first step suspends.
    pub(super) fn new() -> Self {
        Self {
            quick_steps: 0,
            slow_steps: 0,
            granted_steps: 0,
            bytes_before_run: live_bytes(),
            bytes_after_collection: 0,
        }
    }

    pub(super) fn steps_taken(&self) -> u64 {
        (self.granted_steps - self.slow_steps).wrapping_sub_signed(self.quick_steps)
    }

    #[inline]
    pub(super) fn has_steps(&self) -> bool {
        self.quick_steps > 0 || self.slow_steps > 0
    }

    /// Starts a batch, once the last batch is used up.
    pub(super) fn grant(&mut self, steps: u64, is_watched: bool) {
        debug_assert!(!self.has_steps());
        self.pause_soon();
        (self.quick_steps, self.slow_steps) = if is_watched { (0, steps) } else { (steps.cast_signed(), 0) };
        self.granted_steps += steps;
    }

    /// Takes a quick step, and says whether the batch had any left. If the step is then not taken, for lack of steps or
    /// for any other reason, [`undo_take`](Self::undo_take) must follow.
    ///
    /// Counting before checking takes the fewest instructions.
    #[inline(always)]
    pub(super) fn take_quickly(&mut self) -> bool {
        self.take_unchecked();
        self.quick_steps >= 0
    }

    /// Takes a step, even if the batch is used up.
    #[inline(always)]
    pub(super) fn take_unchecked(&mut self) {
        self.quick_steps = self.quick_steps.wrapping_sub(1);
    }

    /// Undoes [`take_quickly`](Self::take_quickly).
    #[inline]
    pub(super) fn undo_take(&mut self) {
        self.quick_steps = self.quick_steps.wrapping_add(1);
    }

    /// Takes a step on the slow path. The batch must not be used up.
    #[inline]
    pub(super) fn take_slowly(&mut self) {
        if self.slow_steps > 0 { self.slow_steps -= 1 } else { self.quick_steps -= 1 }
    }

    /// Gives up the rest of the batch, so that the next step suspends.
    pub(super) fn pause_soon(&mut self) {
        (self.granted_steps, self.quick_steps, self.slow_steps) = (self.steps_taken(), 0, 0);
    }

    /// Counts a piece of work, if the work is so small that no limit needs a check. Says whether it was counted.
    #[inline]
    pub(super) fn spend_quickly(&mut self, steps: u64, bytes: usize) -> bool {
        let is_small = steps < self.quick_steps.max(0).cast_unsigned() && bytes < NEGLIGIBLE_BYTES;
        if is_small {
            self.quick_steps -= steps.cast_signed();
        }
        is_small
    }

    /// Counts any number of steps. If the batch has too few, the next step suspends.
    pub(super) fn spend(&mut self, steps: u64) {
        if steps <= self.quick_steps.max(0).cast_unsigned() {
            self.quick_steps -= steps.cast_signed();
        } else {
            self.pause_soon();
            self.granted_steps += steps;
        }
    }

    /// The bytes of the shared values that the run has made and still holds.
    pub(super) fn shared_bytes(&self) -> usize {
        live_bytes().saturating_sub(self.bytes_before_run)
    }

    pub(super) fn note_collection(&mut self, bytes_left: usize) {
        self.bytes_after_collection = bytes_left;
    }

    /// The bytes that were not garbage at the last collection.
    pub(super) fn bytes_in_use(&self) -> usize {
        self.bytes_after_collection
    }

    /// Past this many bytes a collection is due. Doubling keeps the total work of collecting linear.
    pub(super) fn collection_threshold(&self) -> usize {
        2 * self.bytes_after_collection + FEWEST_BYTES_BETWEEN_COLLECTIONS
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::shared::Shared;

    /// Takes a step as the machine does, and says whether it had to suspend.
    fn step(budget: &mut Budget, batch: u64, is_watched: bool) -> bool {
        if budget.take_quickly() {
            return false;
        }
        budget.undo_take();
        if !budget.has_steps() {
            budget.grant(batch, is_watched);
        }
        budget.take_slowly();
        true
    }

    #[test]
    fn only_the_first_step_of_a_batch_suspends_unless_it_is_watched() {
        for (is_watched, suspensions) in [(false, 3), (true, 25)] {
            let mut budget = Budget::new();
            assert_eq!((0..25).filter(|_| step(&mut budget, 10, is_watched)).count(), suspensions);
            assert_eq!(budget.steps_taken(), 25);
        }
    }

    #[test]
    fn steps_are_counted_exactly_through_any_mix_of_work_and_pauses() {
        // Each number in base 6 is one sequence of six actions.
        for (actions, is_watched) in (0..6_u32.pow(6)).flat_map(|actions| [(actions, false), (actions, true)]) {
            let (mut budget, mut expected) = (Budget::new(), 0);
            for position in 0..6 {
                match actions / 6_u32.pow(position) % 6 {
                    0 => budget.pause_soon(),
                    1 => expected += 2 * u64::from(budget.spend_quickly(2, 0)),
                    2 => {
                        budget.spend(3);
                        expected += 3;
                    }
                    3 => {
                        budget.take_unchecked();
                        expected += 1;
                    }
                    _ => {
                        step(&mut budget, 5, is_watched);
                        expected += 1;
                    }
                }
                assert_eq!(budget.steps_taken(), expected);
                assert!(budget.quick_steps <= 0 || budget.slow_steps == 0);
            }
        }
    }

    #[test]
    fn only_what_is_made_later_counts() {
        let before = Shared::weighing((), 1 << 20);
        let budget = Budget::new();
        let later = Shared::weighing((), 1000);
        assert!((1000..2000).contains(&budget.shared_bytes()));
        drop((before, later));
        assert_eq!(budget.shared_bytes(), 0);
    }
}
