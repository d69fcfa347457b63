//! The counts of steps and bytes by which a run keeps to its limits.

use crate::heap::memory::live_bytes;

/// Large values can fill memory from few cells, so growth in bytes calls for a collection too.
const FEWEST_BYTES_BETWEEN_COLLECTIONS: usize = 4 << 20;
/// Work that needs less than this can wait for the next look at the limits.
const NEGLIGIBLE_BYTES: usize = FEWEST_BYTES_BETWEEN_COLLECTIONS / 1024;

/// What a run has used.
///
/// Steps are granted in batches, so that taking one is a single subtraction. When a batch is used up the
/// run suspends and looks at its limits. Always:
///
/// - `granted` = the steps taken + `quick` + `watched`;
/// - at most one of `quick` and `watched` is more than 0.
pub(super) struct Budget {
    /// What is left of a batch whose steps need not suspend. Steps that are taken blindly may overdraw it.
    quick: i64,
    /// What is left of a batch whose steps each take the slow way, as those of a watched or recorded run do.
    watched: u64,
    granted: u64,
    /// What this thread held in shared values before the run.
    bytes_before: usize,
    bytes_after_collection: usize,
}

impl Budget {
    /// Nothing is granted yet, so the first step suspends.
    pub(super) fn new() -> Self {
        Self { quick: 0, watched: 0, granted: 0, bytes_before: live_bytes(), bytes_after_collection: 0 }
    }

    pub(super) fn steps_taken(&self) -> u64 {
        (self.granted - self.watched).wrapping_sub_signed(self.quick)
    }

    #[inline]
    pub(super) fn has_steps(&self) -> bool {
        self.quick > 0 || self.watched > 0
    }

    /// Starts a batch, once the last is used up.
    pub(super) fn grant(&mut self, steps: u64, is_watched: bool) {
        debug_assert!(!self.has_steps());
        self.pause_soon();
        (self.quick, self.watched) = if is_watched { (0, steps) } else { (steps.cast_signed(), 0) };
        self.granted += steps;
    }

    /// Takes a quick step, and says whether there was one. If the step is then not taken, because there was
    /// none or for any other reason, [`put_back`](Self::put_back) must follow.
    ///
    /// Counting before looking takes the fewest instructions.
    #[inline(always)]
    pub(super) fn take_quickly(&mut self) -> bool {
        self.take_blindly();
        self.quick >= 0
    }

    /// Takes a step, whether or not the batch has one.
    #[inline(always)]
    pub(super) fn take_blindly(&mut self) {
        self.quick = self.quick.wrapping_sub(1);
    }

    #[inline]
    pub(super) fn put_back(&mut self) {
        self.quick = self.quick.wrapping_add(1);
    }

    /// Takes a step that has suspended, from a batch that is not used up.
    #[inline]
    pub(super) fn take_after_pause(&mut self) {
        if self.watched > 0 { self.watched -= 1 } else { self.quick -= 1 }
    }

    /// Gives up the rest of the batch, so that the next step suspends.
    pub(super) fn pause_soon(&mut self) {
        (self.granted, self.quick, self.watched) = (self.steps_taken(), 0, 0);
    }

    /// Counts a piece of work, if it is so small that no limit needs a look.
    #[inline]
    pub(super) fn spend_quickly(&mut self, steps: u64, bytes: usize) -> bool {
        let is_small = steps < self.quick.max(0).cast_unsigned() && bytes < NEGLIGIBLE_BYTES;
        if is_small {
            self.quick -= steps.cast_signed();
        }
        is_small
    }

    /// Counts any number of steps. If the batch has too few, the next step suspends.
    pub(super) fn spend(&mut self, steps: u64) {
        if steps <= self.quick.max(0).cast_unsigned() {
            self.quick -= steps.cast_signed();
        } else {
            self.pause_soon();
            self.granted += steps;
        }
    }

    /// The bytes of the shared values that the run has made and still holds.
    pub(super) fn shared_bytes(&self) -> usize {
        live_bytes().saturating_sub(self.bytes_before)
    }

    pub(super) fn note_collection(&mut self, bytes_left: usize) {
        self.bytes_after_collection = bytes_left;
    }

    /// What was not garbage at the last collection.
    pub(super) fn bytes_in_use(&self) -> usize {
        self.bytes_after_collection
    }

    /// Past this many bytes a collection is due. Doubling keeps the total work of collecting linear.
    pub(super) fn bytes_before_collection(&self) -> usize {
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
        budget.put_back();
        if !budget.has_steps() {
            budget.grant(batch, is_watched);
        }
        budget.take_after_pause();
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
                        budget.take_blindly();
                        expected += 1;
                    }
                    _ => {
                        step(&mut budget, 5, is_watched);
                        expected += 1;
                    }
                }
                assert_eq!(budget.steps_taken(), expected);
                assert!(budget.quick <= 0 || budget.watched == 0);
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
