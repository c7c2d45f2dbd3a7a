/* Telling rock files from those that other readers should open. */
#ifndef MRCM_IO_ROCK_RECOGNITION_H
#define MRCM_IO_ROCK_RECOGNITION_H

#include <stdbool.h>

/* From the start of the file alone. A result file has rock in it, and so may pass. */
bool mrcm_looks_like_rock(const char *path);

#endif
