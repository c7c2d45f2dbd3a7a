/* A deck's SCHEDULE, as the texts of `Wells` and `ReportTimes`. The keywords change the state of wells, and each report
 * step writes down what has changed. */
#ifndef MRCM_IO_DECK_SCHEDULE_SCHEDULE_H
#define MRCM_IO_DECK_SCHEDULE_SCHEDULE_H

#include "io/deck/deck_file.h"
#include "io/deck/draft.h"

/* With its terminator. */
enum { MRCM_DECK_NAME_SIZE = 41 };

typedef struct mrcm_deck_name {
    char text[MRCM_DECK_NAME_SIZE];
} mrcm_deck_name;

/* In the order of WCONPROD's items. An injector's surface rate is that of water. */
typedef enum mrcm_deck_limit {
    MRCM_ORAT,
    MRCM_WRAT,
    MRCM_GRAT,
    MRCM_LRAT,
    MRCM_RESV,
    MRCM_BHP,
    MRCM_DECK_LIMITS
} mrcm_deck_limit;

typedef enum mrcm_deck_status { MRCM_DECK_OPEN, MRCM_DECK_STOP, MRCM_DECK_SHUT } mrcm_deck_status;

/* What the last WCONPROD or its like said, with the changes since. */
typedef struct mrcm_deck_control {
    enum { MRCM_NO_CONTROL, MRCM_WCONPROD, MRCM_WCONHIST, MRCM_WCONINJE, MRCM_WCONINJH } keyword;
    double limit[MRCM_DECK_LIMITS]; /* NaN for none */
    double observed[2];             /* rates of oil and water, whose voidage is the limit; NaN if it is not */
    bool matches_pressure;          /* the limit of pressure is a value of the history, and ends with it */
} mrcm_deck_control;

typedef struct mrcm_deck_connection {
    int at[3]; /* from 1 */
    int completion;
    bool is_open;
} mrcm_deck_connection;

typedef struct mrcm_deck_segment {
    int number, branch;
    double distance; /* of its far end, along the well */
} mrcm_deck_segment;

typedef struct mrcm_deck_well {
    mrcm_deck_name name;
    char label[2 * MRCM_DECK_NAME_SIZE + 8]; /* the name, as `Wells` has it */
    int group, first_head[2], head[2];
    const char *order;
    bool is_selected; /* by the record being read */
    int connection_count;
    mrcm_deck_connection *connections; /* in active cells */
    int segment_count;
    mrcm_deck_segment *segments; /* none if they lose no pressure */

    bool has_crossflow, has_economic_limit, is_tested;
    mrcm_deck_place test_place;
    mrcm_deck_control control;
    mrcm_deck_status status;
    double efficiency, written_efficiency; /* its own; and with its groups', as it stands in the text */

    /* Since the last report step. */
    bool has_changed, is_reopened;
    double multiplier; /* the last WPIMULT of the whole well */
} mrcm_deck_well;

typedef struct mrcm_deck_group {
    mrcm_deck_name name;
    int parent; /* negative for none */
    double efficiency;
} mrcm_deck_group;

typedef struct mrcm_well_list {
    mrcm_deck_name name;
    bool *has; /* for each well */
} mrcm_well_list;

typedef struct mrcm_deck_schedule {
    double time;
    int report_count;
    mrcm_draft report_times, events;
    bool has_news; /* since the last report step */
    long long inactive_connections;

    int well_count, group_count, list_count;
    mrcm_deck_well *wells;
    mrcm_deck_group *groups;
    mrcm_well_list *lists;
    int history_mode;                         /* by WHISTCTL; negative for that of each WCONHIST */
    double least_pressure, greatest_pressure; /* by FBHPDEF; NaN for the usual defaults */
} mrcm_deck_schedule;

/* As mrcm_keyword_reader, for one of the wells that a record names. */
typedef mrcm_status mrcm_well_reader(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items,
                                     mrcm_error *error);

mrcm_status mrcm_begin_schedule(mrcm_deck_file *file, mrcm_error *error);

/* TSTEP and TIME */
mrcm_keyword_reader mrcm_read_times;
mrcm_keyword_reader mrcm_read_date;

/* Starts a line of `Wells` for the present time, which the caller ends. `verb` may be empty. */
mrcm_draft *mrcm_begin_event(mrcm_deck_schedule *schedule, const mrcm_deck_well *well, const char *verb);

/* Sets Wells, ReportTimes, StartDate and EndTime. */
mrcm_status mrcm_write_schedule(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error);

#endif
