/* The wells as their text gives them: where they lie, and the schedule of their connections and controls. */
#ifndef MRCM_MODEL_WELLS_WELLS_H
#define MRCM_MODEL_WELLS_WELLS_H

#include "model/grid/grid.h"
#include "mrcm/wells.h"

/* The first is for wells whose connections are given or changed one by one. */
enum { MRCM_MAX_WELL_CELLS = 10000, MRCM_MAX_SEGMENTS = 10000 };

/* Each is in the order of its words in the text. */
typedef enum mrcm_well_status { MRCM_WELL_OPEN, MRCM_WELL_SHUT, MRCM_WELL_STOPPED } mrcm_well_status;
typedef enum mrcm_bore_order { MRCM_ORDER_TRACK, MRCM_ORDER_DEPTH, MRCM_ORDER_INPUT } mrcm_bore_order;
typedef enum mrcm_workover {
    MRCM_WORKOVER_WELL,
    MRCM_WORKOVER_CONNECTION,
    MRCM_WORKOVER_BELOW,
    MRCM_WORKOVER_NONE
} mrcm_workover;

/* Rates count in the direction of the well's kind, and are infinite where there is no limit. */
typedef struct mrcm_limits {
    double oil, water, liquid, reservoir;
    double voidage_oil, voidage_water;
    double pressure; /* NaN if there is none */
} mrcm_limits;

typedef struct mrcm_economics {
    double least_oil, least_liquid, greatest_cut; /* zero is no limit */
    mrcm_workover workover;
    bool closes_if_stalled;
    bool stops; /* rather than shuts */
} mrcm_economics;

/* All that holds for a well from one line to its next. */
typedef struct mrcm_control {
    int well, line;
    double from; /* in `TimeUnit` */

    /* All there is to plain wells, which have one rate or pressure at a time. */
    bool by_pressure;
    double value; /* the bottom-hole pressure, or the rate, which injects if positive */

    mrcm_well_kind kind, declared_kind; /* only the latter outlasts the next line with a limit */
    mrcm_well_status status;
    int revivals; /* how many lines so far would open it again, were it closed for its economics */
    bool has_limits, bars_cross_flow;
    mrcm_limits limits;
    double depth; /* of the bottom-hole pressure; NaN for the default */
    double efficiency;
    mrcm_economics economics;
} mrcm_control;

/* What decides a connection's index. A factor, kh or r0 that is NaN is computed. */
typedef struct mrcm_connection_data {
    int axis, table; /* the rock type counts from 1; zero for the cell's */
    double factor, kh, r0, radius, skin, net_to_gross;
} mrcm_connection_data;

typedef enum mrcm_job_kind {
    MRCM_JOB_CONNECT,
    MRCM_JOB_OPEN,
    MRCM_JOB_CLOSE,
    MRCM_JOB_SCALE,
    MRCM_JOB_ATTACH
} mrcm_job_kind;

/* A line that changes a well's connections. */
typedef struct mrcm_well_job {
    mrcm_job_kind kind;
    int line;
    double from;
    mrcm_box cells;
    mrcm_connection_data data; /* this and the next are for connecting */
    bool starts_closed;
    double multiplier;
    int segment; /* as in mrcm_well_cell */
} mrcm_well_job;

/* A pipe in the bore. The top is numbered 1, has no length, and is not listed. */
typedef struct mrcm_segment {
    int number, outlet; /* the outlet is an earlier one's place in the list, or -1 for the top */
    double length, diameter, roughness;
    bool accelerates;
} mrcm_segment;

/* An active cell that a well passes. */
typedef struct mrcm_well_cell {
    int at[3];   /* in the whole grid */
    int opening; /* among the model's; -1 if another rank has it, or it is never open */
    int segment; /* that it flows into, by its place in the list; -1 for the top */
    double depth;
    double span[3]; /* of a path: its part of the cell's length along each axis */
} mrcm_well_cell;

/* What holds at one of those cells from a time on. */
typedef struct mrcm_cell_change {
    double from, index; /* the index is zero while it is closed */
    int cell;
    bool revives; /* what an economic limit has closed */
} mrcm_cell_change;

typedef enum mrcm_well_form { MRCM_WELL_COLUMN, MRCM_WELL_PATH, MRCM_WELL_DECLARED } mrcm_well_form;

typedef struct mrcm_well {
    const char *name;
    int line; /* that places it */
    mrcm_well_form form;
    mrcm_box column;       /* along k, in the whole grid; a declared well's head is its first cell */
    double position[2];    /* its x and y as given, or else those of its cells' centres */
    bool by_coordinate[2]; /* whether each was given */
    double radius, skin;   /* a radius of zero makes it a point source; a declared well's is infinite */
    int point_count;
    double (*points)[3]; /* of a path */
    mrcm_bore_order order;
    int segment_count;
    mrcm_segment *segments;

    /* Each list is in the order of time. */
    int job_count, control_count;
    mrcm_well_job *jobs;
    mrcm_control *controls;

    /* Once it is in a model, and the same on all ranks but for the openings. */
    int cell_count, change_count;
    mrcm_well_cell *cells; /* from the heel to the toe */
    mrcm_cell_change *changes;
    double depth;         /* the default for its bottom-hole pressure */
    int other_table_line; /* the last that gives a connection another rock type than its cell's, or zero */
} mrcm_well;

struct mrcm_wells {
    mrcm_arena arena;
    mrcm_outline grid;
    int override_line;    /* that says OVERRIDE, or zero */
    bool has_coordinates; /* whether any is placed by x= or y= */
    bool is_advanced;     /* whether any is more than a column with one rate or pressure at a time */
    int count, time_count;
    mrcm_well *well;
    double *times;  /* at which anything changes, rising */
    double gravity; /* once in a model: the pressure under a unit depth of density 1 */
};

/* The number of the well with that name, or else the count. */
int mrcm_wells_find(const mrcm_wells *wells, const char *name);

/* What holds before a well's first control: it is shut. */
mrcm_control mrcm_default_control(int well);

/* How many of the well's controls have begun at `time`. */
int mrcm_well_controls_begun(const mrcm_well *well, double time);

/* The control in force from `time` on. */
mrcm_control mrcm_wells_control(const mrcm_wells *wells, int well, double time);

/* How many of `times` are not after `time`. */
int mrcm_wells_times_passed(const mrcm_wells *wells, double time);

/* The first time after `time` at which a control or a connection changes, or infinity. */
double mrcm_wells_next_change(const mrcm_wells *wells, double time);

/* Puts the line and the well's name before the message in `error`, and returns MRCM_BAD_INPUT. */
mrcm_status mrcm_blame_well(const mrcm_wells *wells, int line, const char *name, mrcm_error *error);

#endif
