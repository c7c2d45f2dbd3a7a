#include "io/text/account.h"

#include "base/text.h"

#include <string.h>

/* FNV-1a */
static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3;
    return hash;
}

bool mrcm_list_name(mrcm_name_list *list, const char *format, ...)
{
    char item[sizeof list->text];
    va_list arguments;
    va_start(arguments, format);
    mrcm_format_list(item, sizeof item, format, arguments);
    va_end(arguments);

    const uint64_t hash = hash_of(item);
    for (int index = 0; index < list->count; index++)
        if (list->seen[index] == hash)
            return false;
    if (list->count < (int)(sizeof list->seen / sizeof *list->seen))
        list->seen[list->count++] = hash;

    const size_t length = strlen(list->text);
    const bool is_full = length >= 3 && strcmp(list->text + length - 3, "...") == 0;
    const bool fits = length + strlen(item) + sizeof ", , ..." <= sizeof list->text;
    if (!is_full)
        mrcm_format(list->text + length, sizeof list->text - length, "%s%s", length ? ", " : "", fits ? item : "...");
    return true;
}

void mrcm_account_add(mrcm_account *account, const char *format, ...)
{
    char *end = strchr(account->lines, '\0');
    const int room = (int)(account->lines + sizeof account->lines - end);
    va_list arguments;
    va_start(arguments, format);
    const int length = mrcm_format_list(end, room, format, arguments);
    va_end(arguments);
    if (length + 1 < room)
        memcpy(end + length, "\n", 2);
    else
        *end = '\0';
}

int mrcm_account_write(const mrcm_account *account, const char *title, const char *path, const char *format, char *text,
                       int size)
{
    const char *slash = strrchr(path, '/'), *passed_over = account->passed_over.text;
    const int length = mrcm_format(text, size, "%s: %s, as %s\n%sPassed over: %s\n", title, slash ? slash + 1 : path,
                                   format, account->lines, *passed_over ? passed_over : "nothing");
    return length < size ? length : size - 1;
}
