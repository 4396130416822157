/* As consumer.rs. BRANCHES and NAME are defined on the command line. */
#include <stddef.h>
#include <stdint.h>

typedef struct { uint64_t hash, tokens, depth; } digest;

static inline uint64_t rotated(uint64_t x, int by) { return x << by | x >> (64 - by); }

static inline __attribute__((always_inline))
void add(digest *d, uint64_t kind, uint64_t start, uint64_t end) {
    d->tokens++;
    if (!BRANCHES) {
        d->hash = rotated(d->hash, 5) ^ (kind + (start << 10) + (end << 36));
        return;
    }
    switch (kind % 8) {
    case 0: d->hash = rotated(d->hash, 5) ^ start; break;
    case 1: d->depth += end - start; break;
    case 2: d->hash = d->hash * 31 + end; break;
    case 3: d->depth ^= d->hash >> 7; break;
    case 4: d->hash += d->depth | kind; break;
    case 5: d->depth = rotated(d->depth, 3) - start; break;
    case 6: d->hash ^= end << 9; break;
    default: d->hash = __builtin_bswap64(d->hash) + kind;
    }
}
