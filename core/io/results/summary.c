#include "io/results/summary.h"

#include "base/text.h"
#include "io/disk.h"
#include "io/text/output.h"
#include "model/calendar.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* Eclipse's rates are never negative, and are zero at time 0. */
typedef enum reading { AS_IT_IS, OUTFLOW, INFLOW, GROWTH } reading;

/* A vector is read from one column, or from the sum of two. It is left out if the history lacks them. */
typedef struct recipe {
    const char *name;
    reading reading;
    const char *columns[2];
} recipe;

static const recipe field_recipes[] = {{"FOPR", OUTFLOW, {"OilRate"}},
                                       {"FWPR", OUTFLOW, {"WaterRate"}},
                                       {"FLPR", OUTFLOW, {"OilRate", "WaterRate"}},
                                       {"FWIR", GROWTH, {"WaterInjected"}},
                                       {"FOPT", AS_IT_IS, {"OilProduced"}},
                                       {"FWPT", AS_IT_IS, {"WaterProduced"}},
                                       {"FLPT", AS_IT_IS, {"OilProduced", "WaterProduced"}},
                                       {"FWIT", AS_IT_IS, {"WaterInjected"}},
                                       {"FWCT", OUTFLOW, {"WaterCut"}},
                                       {"FOE", AS_IT_IS, {"Recovery"}},
                                       {"FOIP", AS_IT_IS, {"OilInPlace"}},
                                       {"FPR", AS_IT_IS, {"AveragePressure"}},
                                       {"FAQR", GROWTH, {"AquiferInflux"}},
                                       {"FAQT", AS_IT_IS, {"AquiferInflux"}},
                                       {0}};

static const recipe well_recipes[] = {{"WOPR", OUTFLOW, {"OilRate"}},
                                      {"WWPR", OUTFLOW, {"WaterRate"}},
                                      {"WLPR", OUTFLOW, {"OilRate", "WaterRate"}},
                                      {"WWIR", INFLOW, {"WaterRate"}},
                                      {"WOPT", AS_IT_IS, {"OilProduced"}},
                                      {"WWPT", AS_IT_IS, {"WaterProduced"}},
                                      {"WLPT", AS_IT_IS, {"OilProduced", "WaterProduced"}},
                                      {"WWIT", AS_IT_IS, {"WaterInjected"}},
                                      {"WWCT", OUTFLOW, {"WaterCut"}},
                                      {"WBHP", AS_IT_IS, {"BHP"}},
                                      {0}};

typedef struct vector {
    const recipe *recipe;
    const char *well; /* with its colon, or "" for the field */
    const double *columns[2];
} vector;

typedef struct summary {
    mrcm_arena arena;
    const mrcm_results *results;
    const double *time;
    bool time_is_pvi;
    mrcm_calendar calendar;
    int count;
    vector *vectors;
} summary;

static mrcm_status add_vectors(summary *table, const recipe *recipes, const char *well, mrcm_error *error)
{
    const size_t size = strlen(well) + 32;
    char *name;
    MRCM_NEW(&table->arena, name, size, error);
    for (const recipe *next = recipes; next->name; next++) {
        vector found = {.recipe = next, .well = well};
        bool is_known = next->reading != GROWTH || !table->time_is_pvi;
        for (int term = 0; term < 2 && next->columns[term]; term++) {
            mrcm_format(name, size, "%s%s", well, next->columns[term]);
            found.columns[term] = mrcm_results_column(table->results, name);
            is_known = is_known && found.columns[term];
        }
        if (is_known)
            MRCM_APPEND(&table->arena, table->vectors, table->count, found, error);
    }
    return MRCM_OK;
}

static mrcm_status find_vectors(summary *table, mrcm_error *error)
{
    MRCM_TRY(add_vectors(table, field_recipes, "", error));
    const char *name;
    for (int column = 0; (name = mrcm_results_column_name(table->results, column)); column++) {
        const char *colon = strrchr(name, ':');
        if (!colon || strcmp(colon, ":BHP") != 0)
            continue;
        const char *well = mrcm_copy_text(&table->arena, name, colon + 1 - name, error);
        MRCM_TRY(well ? add_vectors(table, well_recipes, well, error) : MRCM_NO_MEMORY);
    }
    return MRCM_OK;
}

static double value_at(const summary *table, const vector *of, int row)
{
    const double value = of->columns[0][row] + (of->columns[1] ? of->columns[1][row] : 0.0);
    if (of->recipe->reading == AS_IT_IS)
        return value;
    if (row == 0)
        return 0.0;
    if (of->recipe->reading == GROWTH)
        return (value - of->columns[0][row - 1]) / (table->time[row] - table->time[row - 1]);
    const double rate = of->recipe->reading == INFLOW ? -value : value;
    return rate > 0.0 ? rate : 0.0;
}

static void put_name(mrcm_output *out, const vector *of)
{
    const char *quote = strpbrk(of->well, ",\"\r\n") ? "\"" : "";
    mrcm_put(out, ",%s%s%s", quote, of->recipe->name, *of->well ? ":" : "");
    for (const char *next = of->well; *next && next[1]; next++)
        mrcm_put(out, *next == '"' ? "\"%c" : "%c", *next);
    mrcm_put(out, "%s", quote);
}

/* Programs that read a column of dates want them all in one form. */
static bool needs_time_of_day(const summary *table)
{
    char date[MRCM_DATE_SIZE];
    for (int row = 0; row < mrcm_results_row_count(table->results); row++)
        if (mrcm_format_date(&table->calendar, table->time[row], false, date) && strchr(date, 'T'))
            return true;
    return false;
}

static mrcm_status put_table(mrcm_output *out, const summary *table)
{
    const bool has_dates = table->calendar.has_dates, with_time = needs_time_of_day(table);
    mrcm_put(out, "%s%s", has_dates ? "DATE," : "", table->time_is_pvi ? "PVI" : "TIME");
    for (int index = 0; index < table->count; index++)
        put_name(out, &table->vectors[index]);
    for (int row = 0; row < mrcm_results_row_count(table->results); row++) {
        char date[MRCM_DATE_SIZE];
        mrcm_format_date(&table->calendar, table->time[row], with_time, date);
        mrcm_put(out, "\n%s%s%.15g", date, has_dates ? "," : "", table->time[row]);
        for (int index = 0; index < table->count; index++)
            mrcm_put(out, ",%.12g", value_at(table, &table->vectors[index], row));
    }
    mrcm_put(out, "\n");
    return mrcm_output_flush(out);
}

static mrcm_status write_summary(summary *table, const char *path, mrcm_error *error)
{
    const mrcm_options *options = mrcm_results_options(table->results);
    table->time = mrcm_results_column(table->results, "Time");
    if (!table->time)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the history has no column Time");
    table->time_is_pvi = options->time_unit == MRCM_TIME_PVI;
    MRCM_TRY(mrcm_calendar_of(options, &table->calendar, error));
    MRCM_TRY(find_vectors(table, error));
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NONBLOCK | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return mrcm_disk_failure("write", path, error);
    const mrcm_status status = put_table(&(mrcm_output){.descriptor = descriptor, .path = path, .error = error}, table);
    return close(descriptor) != 0 && status == MRCM_OK ? mrcm_disk_failure("write", path, error) : status;
}

mrcm_status mrcm_results_write_summary(const mrcm_results *results, const char *path, mrcm_error *error)
{
    summary table = {.results = results};
    const mrcm_status status = write_summary(&table, path ? path : "", error);
    mrcm_arena_release(&table.arena);
    return status;
}

bool mrcm_summary_may_replace(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return true; /* or writing will say why not */
    char start[sizeof "DATE,TIME,FOPR,"] = "";
    const ssize_t length = read(descriptor, start, sizeof start - 1);
    close(descriptor);
    return length <= 0 || strstr(start, "TIME,FOPR,") || strstr(start, "PVI,FOPR,");
}
