/* Tells whether a frame that comes back from a disk is the one that went there. Result files store it, so it never
 * changes: docs/result-files.md defines it. */
#ifndef MRCM_IO_RESULTS_CHECKSUM_H
#define MRCM_IO_RESULTS_CHECKSUM_H

#include <stdint.h>
#include <string.h>

/* Zeroed before the first value. Where a sum is kept, zero means that there is none. */
typedef struct mrcm_checksum {
    uint64_t sum, count;
} mrcm_checksum;

static inline void mrcm_checksum_add(mrcm_checksum *checksum, const double *values, size_t count)
{
    const uint64_t odd = 0x9e3779b97f4a7c15U;
    mrcm_checksum own = *checksum;
    for (size_t index = 0; index < count; index++) {
        uint64_t bits;
        memcpy(&bits, &values[index], sizeof bits);
        bits += ++own.count * odd;
        bits = (bits ^ bits >> 32) * odd;
        own.sum += bits ^ bits >> 32;
    }
    *checksum = own;
}

#endif
