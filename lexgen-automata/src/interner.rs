//! Numbers distinct values in the order in which they are first seen.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

/// Gives each distinct key a number, counting from 0.
///
/// It is the worklist of most constructions here: they walk along `keys` while they intern more.
/// It also serves as their hash map, with the values in a `Vec` beside it. Unlike a `HashMap` it
/// stores each key once, and little of it is generic, so it is cheap to compile for a new type.
#[derive(Clone, Debug)]
pub struct Interner<K> {
    /// The keys, indexed by their numbers. Changing them makes later lookups wrong.
    pub keys: Vec<K>,
    chains: HashChains,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Interner { keys: Vec::new(), chains: HashChains::default() }
    }
}

impl<K: Eq + Hash> Interner<K> {
    /// Returns the number of `key`, which is the next unused one if the key is new.
    pub fn intern(&mut self, key: K) -> u32 {
        let hash = FxBuildHasher.hash_one(&key);
        if let Some(number) = self.find(hash, &key) {
            return number;
        }
        self.keys.push(key);
        self.chains.push(hash)
    }

    /// Does the same as [`Interner::intern`] for a borrowed key, which is copied only if it is new.
    pub(crate) fn intern_borrowed<Q>(&mut self, key: &Q) -> u32
    where
        Q: Eq + Hash + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        let hash = FxBuildHasher.hash_one(key);
        if let Some(number) = self.find(hash, key) {
            return number;
        }
        self.keys.push(key.to_owned());
        self.chains.push(hash)
    }

    /// Returns the number of `key`, if it has been interned.
    pub fn get(&self, key: &K) -> Option<u32> {
        self.find(FxBuildHasher.hash_one(key), key)
    }

    fn find<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<u32>
    where
        K: Borrow<Q>,
    {
        let mut number = self.chains.first_in_bucket(hash);
        while number != END_OF_CHAIN {
            let link = self.chains.links[number as usize];
            if link.hash == hash && self.keys[number as usize].borrow() == key {
                return Some(number);
            }
            number = link.next;
        }
        None
    }
}

const END_OF_CHAIN: u32 = u32::MAX;

/// A hash table with separate chaining, which holds the numbers of keys and not the keys.
#[derive(Clone, Debug, Default)]
struct HashChains {
    /// The first number in each chain. The length is 0 or a power of two.
    buckets: Vec<u32>,
    /// One for each key, indexed by its number.
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: u64,
    /// The next number in the same bucket.
    next: u32,
}

impl HashChains {
    const MIN_BUCKETS: usize = 16;

    fn first_in_bucket(&self, hash: u64) -> u32 {
        if self.buckets.is_empty() { END_OF_CHAIN } else { self.buckets[self.bucket_of(hash)] }
    }

    fn bucket_of(&self, hash: u64) -> usize {
        hash as usize & (self.buckets.len() - 1)
    }

    /// Adds the next number under `hash`, and returns that number.
    fn push(&mut self, hash: u64) -> u32 {
        let number = self.links.len();
        if number == self.buckets.len() {
            self.grow();
        }
        self.links.push(Link { hash, next: END_OF_CHAIN });
        self.put_in_bucket(number);
        number as u32
    }

    fn grow(&mut self) {
        let bucket_count = HashChains::MIN_BUCKETS.max(4 * self.buckets.len());
        self.buckets = vec![END_OF_CHAIN; bucket_count];
        for number in 0..self.links.len() {
            self.put_in_bucket(number);
        }
    }

    fn put_in_bucket(&mut self, number: usize) {
        let bucket = self.bucket_of(self.links[number].hash);
        self.links[number].next = self.buckets[bucket];
        self.buckets[bucket] = number as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_numbered_in_order_of_first_appearance() {
        let mut interner = Interner::default();
        assert_eq!(["b", "a", "b", "c"].map(|key| interner.intern(key)), [0, 1, 0, 2]);
        assert_eq!(interner.keys, ["b", "a", "c"]);
        assert_eq!(interner.get(&"d"), None);
    }

    #[test]
    fn a_borrowed_key_finds_the_owned_one() {
        let mut interner = Interner::default();
        interner.intern(vec![1, 2]);
        assert_eq!(interner.intern_borrowed(&[1, 2][..]), 0);
        assert_eq!(interner.intern_borrowed(&[1][..]), 1);
    }

    #[test]
    fn numbers_survive_the_growth_of_the_table() {
        let mut interner = Interner::default();
        for key in 0..1000 {
            interner.intern(7 * key);
        }
        for key in 0..1000 {
            assert_eq!(interner.get(&(7 * key)), Some(key));
        }
    }
}
