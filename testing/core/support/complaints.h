/* A monitor that keeps every warning. */
#ifndef MRCM_TESTING_COMPLAINTS_H
#define MRCM_TESTING_COMPLAINTS_H

#include "support/check.h"

typedef struct complaints {
    int count;
    char text[8192]; /* a line for each */
} complaints;

mrcm_monitor listen_for(complaints *heard);

/* Exactly `expected` warnings, with `words` among them. */
#define assert_complaints(heard, expected, words)                                                                      \
    do {                                                                                                               \
        const complaints asserted = (heard);                                                                           \
        if (asserted.count != (expected) || !strstr(asserted.text, words))                                             \
            stop_test("expected %d warning(s) with '%s', got:\n%s", expected, words, asserted.text);                   \
    } while (0)

#endif
