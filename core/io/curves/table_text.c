/* Tables as the text that reads back as the same. */
#include "base/text.h"
#include "io/curves/table_keywords.h"
#include "io/curves/tables.h"

#include <string.h>

enum { LONGEST_VALUE = 32 };

static char *put_value(char *at, const mrcm_table_item *item, double value)
{
    if (!item->name)
        return stpcpy(at, " 1*");
    if (!item->words)
        return at + mrcm_format(at, LONGEST_VALUE, " %.17g", value);
    mrcm_span words = mrcm_span_of(item->words), word = words;
    for (int position = 0; position <= (int)value; position++)
        mrcm_next_field(&words, ' ', &word);
    return at + mrcm_format(at, LONGEST_VALUE, " '%.*s'", MRCM_EXCERPT(word));
}

static char *put_list(char *at, const mrcm_table_keyword *keyword, const mrcm_table_list *list)
{
    at += mrcm_format(at, LONGEST_VALUE, "%s", keyword->name);
    for (const mrcm_table *table = list->table; table < list->table + list->count; table++) {
        for (int index = 0; index < table->rows * table->columns; index++) {
            at = stpcpy(at, index % table->columns == 0 ? "\n" : "");
            at = put_value(at, &keyword->item[index % table->columns], table->values[index]);
        }
        at = stpcpy(at, " /");
    }
    return stpcpy(at, "\n");
}

mrcm_status mrcm_format_tables(const mrcm_fluid_tables *tables, char **text, mrcm_error *error)
{
    size_t values = MRCM_TABLE_KINDS;
    for (int kind = 0; kind < MRCM_TABLE_KINDS; kind++)
        for (int index = 0; index < tables->of[kind].count; index++)
            values += (size_t)tables->of[kind].table[index].rows * tables->of[kind].table[index].columns;
    MRCM_NEW(tables->arena, *text, values * LONGEST_VALUE, error);
    char *at = *text;
    for (int kind = 0; kind < MRCM_TABLE_KINDS; kind++)
        if (tables->of[kind].count > 0)
            at = put_list(at, mrcm_table_keyword_of(kind), &tables->of[kind]);
    return MRCM_OK;
}
