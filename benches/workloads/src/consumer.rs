//! What is done with each token. `consumer.h` says the same in C.

/// Every scanner of a language has to arrive at the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Digest {
    pub hash: u64,
    pub tokens: u64,
    pub depth: u64,
}

/// The kind of an unmatched character.
pub const ERROR: u32 = 1023;

impl Digest {
    /// Folds the token into a hash, or else first branches on its kind, as a parser does.
    #[inline(always)]
    pub fn add<const BRANCHES: bool>(&mut self, kind: u32, start: usize, end: usize) {
        let (kind, start, end) = (u64::from(kind), start as u64, end as u64);
        self.tokens += 1;
        if !BRANCHES {
            self.hash = self.hash.rotate_left(5) ^ (kind + (start << 10) + (end << 36));
            return;
        }
        match kind % 8 {
            0 => self.hash = self.hash.rotate_left(5) ^ start,
            1 => self.depth = self.depth.wrapping_add(end - start),
            2 => self.hash = self.hash.wrapping_mul(31).wrapping_add(end),
            3 => self.depth ^= self.hash >> 7,
            4 => self.hash = self.hash.wrapping_add(self.depth | kind),
            5 => self.depth = self.depth.rotate_left(3).wrapping_sub(start),
            6 => self.hash ^= end << 9,
            _ => self.hash = self.hash.swap_bytes().wrapping_add(kind),
        }
    }
}
