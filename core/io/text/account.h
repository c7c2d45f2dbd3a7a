/* What a reader took from a file and what it passed over, in a few lines for people. */
#ifndef MRCM_IO_TEXT_ACCOUNT_H
#define MRCM_IO_TEXT_ACCOUNT_H

#include <stdbool.h>
#include <stdint.h>

/* Items with commas between them, each once. Those that do not fit become "...". Empty when zeroed. */
typedef struct mrcm_name_list {
    char text[400];
    int count;
    uint64_t seen[256]; /* hashes, which outlast the room for text */
} mrcm_name_list;

/* Empty when zeroed. */
typedef struct mrcm_account {
    char lines[1500];
    mrcm_name_list passed_over;
} mrcm_account;

/* False if the list had the item already. */
__attribute__((format(printf, 2, 3))) bool mrcm_list_name(mrcm_name_list *list, const char *format, ...);

/* Adds a line, unless there is no room for all of it. */
__attribute__((format(printf, 2, 3))) void mrcm_account_add(mrcm_account *account, const char *format, ...);

/* Writes all of it: "`title`: FILE, as `format`", the lines, and what was passed over. Returns the length. */
int mrcm_account_write(const mrcm_account *account, const char *title, const char *path, const char *format, char *text,
                       int size);

/* The size of a text that any account fits in. */
enum { MRCM_ACCOUNT_SIZE = 2400 };

#endif
