/* Running a water flood, and reading what it leaves. */
#ifndef MRCM_SIMULATION_H
#define MRCM_SIMULATION_H

#include "mrcm/fields.h"
#include "mrcm/rock.h"

typedef struct mrcm_results mrcm_results;

/* Runs to `EndTime`. `saturation` has one initial value a cell, or is NULL for the option `InitialSaturation`.
 * A run that fails or is cancelled after its first frame still gives `results`, holding the finished frames; otherwise
 * a failure sets it to NULL. The results need neither `rock` nor `options` afterwards. */
MRCM_API mrcm_status mrcm_simulate(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                                   const mrcm_monitor *monitor, mrcm_results **results, mrcm_error *error);

/* The times of all frames that a run with these options will have, from 0 to `EndTime`. Pass NULL for `times` first,
 * to learn their `count`. Checks `ReportTimes` and `StartDate`. */
MRCM_API mrcm_status mrcm_report_times(const mrcm_options *options, double *times, int *count, mrcm_error *error);

/* One of them. With `ReportTimes` it reads that from its start, and gives NaN if there is no such frame. */
MRCM_API double mrcm_report_time(const mrcm_options *options, int index);

enum { MRCM_DATE_SIZE = 32 };

/* Writes "2025-01-31", or "2025-01-31T06:00:00" unless it is midnight. False, with an empty text, if the options have
 * no `StartDate`, or the year is past 9999. */
MRCM_API bool mrcm_date_at(const mrcm_options *options, double time, char date[MRCM_DATE_SIZE]);

/* Opens a result file, reading no frame yet. Warns of settings that only a newer version knows. */
MRCM_API mrcm_status mrcm_results_open(const char *path, const mrcm_monitor *monitor, mrcm_results **results,
                                       mrcm_error *error);

/* A quick look at a file: whether it is a result file, of any format version. */
MRCM_API bool mrcm_results_recognises(const char *path);

/* Another: whether its rock has corners, and so is drawn as a mesh rather than a box. */
MRCM_API bool mrcm_results_have_corners(const char *path);

MRCM_API void mrcm_results_destroy(mrcm_results *results);

/* What the run was made with. The rock always has porosity. Both belong to `results`. */
MRCM_API const mrcm_rock *mrcm_results_rock(const mrcm_results *results);
MRCM_API const mrcm_options *mrcm_results_options(const mrcm_results *results);

/* The arrays that are the same in every frame, besides the rock's: `Subdomain`, and `InterfaceClass` where the
 * method uses it. */
MRCM_API const mrcm_fields *mrcm_results_constants(const mrcm_results *results);

MRCM_API int mrcm_results_frame_count(const mrcm_results *results);

/* In `TimeUnit`. NaN if there is no such frame. */
MRCM_API double mrcm_results_frame_time(const mrcm_results *results, int index);

/* `Saturation`, `Pressure`, `Velocity` and, on request, `FaceFlux`. Valid until the next frame is asked for. */
MRCM_API mrcm_status mrcm_results_frame(mrcm_results *results, int index, const mrcm_fields **frame, mrcm_error *error);

/* The history has a row for time 0 and one for each step. Both column functions return NULL for an unknown column. */
MRCM_API int mrcm_results_row_count(const mrcm_results *results);
MRCM_API const char *mrcm_results_column_name(const mrcm_results *results, int index);
MRCM_API const double *mrcm_results_column(const mrcm_results *results, const char *name);

/* Writes the history as CSV, under the names of Eclipse's summary vectors: DATE, TIME, FOPT, WBHP:NAME and so on. It
 * replaces any file at `path`. Not collective: every rank has the whole history. */
MRCM_API mrcm_status mrcm_results_write_summary(const mrcm_results *results, const char *path, mrcm_error *error);

#endif
