/* How calls report failure, progress and warnings. */
#ifndef MRCM_STATUS_H
#define MRCM_STATUS_H

#include <stdbool.h>

#ifdef __cplusplus
#define MRCM_API extern "C" __attribute__((visibility("default")))
#else
#define MRCM_API extern __attribute__((visibility("default")))
#endif

typedef enum mrcm_status {
    MRCM_OK,
    MRCM_BAD_INPUT,
    MRCM_NO_MEMORY,
    MRCM_FILE_ERROR,
    MRCM_NOT_CONVERGED,
    MRCM_CANCELLED
} mrcm_status;

/* Filled by a call that fails, and left alone by one that succeeds. Every `error` argument may be NULL. */
typedef struct mrcm_error {
    mrcm_status status;
    char message[1024];
} mrcm_error;

/* Callbacks, made on the calling thread and only during the call that was given them. They must return, and not
 * throw. Either may be NULL, and so may every `monitor` argument. */
typedef struct mrcm_monitor {
    void *context;
    /* `fraction` runs from 0 to 1. `text` is for people: its wording may change. Return false to cancel. */
    bool (*progress)(void *context, double fraction, const char *text);
    void (*warning)(void *context, const char *text);
} mrcm_monitor;

/* "major.minor.patch" */
MRCM_API const char *mrcm_version(void);

#endif
