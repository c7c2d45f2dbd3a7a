/* Gives one input to every parser. libFuzzer and the seeded test share it. */
#ifndef MRCM_TESTING_FUZZ_TARGET_H
#define MRCM_TESTING_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

/* Writes the file "input" in the present folder. Returns how many parsers accepted it, and aborts if one misbehaves. */
int parse_in_every_way(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
