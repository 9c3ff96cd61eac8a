/* Seeded random numbers and hashes, equal on every machine. */
#ifndef YOMI_UTIL_RANDOM_H
#define YOMI_UTIL_RANDOM_H

#include <string.h>
#include <yomi/base.h>

YOMI_BEGIN_DECLS

/* Scrambles 64 bits one to one (the finaliser of SplitMix64). */
static inline uint64_t yomi_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/* The seed of an independent stream: a game of a match, a thread, a wrapped evaluator. */
static inline uint64_t yomi_derive_seed(uint64_t seed, uint64_t stream) {
    return yomi_mix(yomi_mix(seed) + (stream + 1) * UINT64_C(0xd1342543de82ef95));
}

/* Folds bytes into a hash, such as a fingerprint. It is no guard against forgery. */
static inline uint64_t yomi_hash_bytes(uint64_t hash, const void *bytes, size_t length) {
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at,
               length - at < sizeof word ? length - at : sizeof word);
        hash = yomi_mix(hash ^ word);
    }
    return yomi_mix(hash + length);
}

static inline YomiRandom yomi_random(uint64_t seed) {
    const YomiRandom random = {yomi_mix(seed)};
    return random;
}

static inline uint64_t yomi_random_bits(YomiRandom *random) {
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    return yomi_mix(random->state);
}

/* From 0 to bound - 1, with a bias below bound / 2^32. */
static inline uint32_t yomi_random_below(YomiRandom *random, uint32_t bound) {
    return (uint32_t)(((yomi_random_bits(random) >> 32) * bound) >> 32);
}

/* In [0, 1). */
static inline double yomi_random_unit(YomiRandom *random) {
    return (double)(yomi_random_bits(random) >> 11) / 9007199254740992.0;
}

YOMI_END_DECLS
#endif
