/* Random numbers that are the same on every platform, and on any threads and ranks. */
#ifndef MRCM_MODEL_ROCK_RANDOM_H
#define MRCM_MODEL_ROCK_RANDOM_H

#include <stdint.h>

/* Number `index` of the SplitMix64 sequence that starts at `key`. Any number can be drawn without those before it,
 * and can be the key of another sequence. */
static inline uint64_t mrcm_random_bits(uint64_t key, uint64_t index)
{
    uint64_t bits = key + (index + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

#endif
