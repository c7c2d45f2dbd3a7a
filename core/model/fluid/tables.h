/* What tables say of the rock's curves, the fluids and the equilibrium, as Eclipse's keywords lay it out. */
#ifndef MRCM_MODEL_FLUID_TABLES_H
#define MRCM_MODEL_FLUID_TABLES_H

#include "model/fluid/fluid.h"

typedef enum mrcm_table_kind {
    MRCM_TABLE_SWOF,     /* Sw, krw, kro, Pc */
    MRCM_TABLE_SWFN,     /* Sw, krw, Pc; its reader joins it with the next into the one above */
    MRCM_TABLE_SOF2,     /* So, kro */
    MRCM_TABLE_PVTW,     /* reference pressure, B, compressibility, viscosity, viscosibility */
    MRCM_TABLE_PVCDO,    /* the same */
    MRCM_TABLE_PVDO,     /* pressure, B, viscosity */
    MRCM_TABLE_DENSITY,  /* of oil and of water, at the surface */
    MRCM_TABLE_ROCK,     /* reference pressure, compressibility */
    MRCM_TABLE_EQUIL,    /* by mrcm_equil_item */
    MRCM_TABLE_SCALECRS, /* 1 for three points */
    MRCM_TABLE_TOLCRIT,  /* the relative permeability that counts as zero */
    MRCM_TABLE_JFUNC,    /* by mrcm_jfunc_item */
    MRCM_TABLE_PPCWMAX,  /* the greatest Pc that SWATINIT may ask for; 1 if the saturation then gives way */
    MRCM_TABLE_KINDS
} mrcm_table_kind;

typedef enum mrcm_equil_item {
    MRCM_EQUIL_DATUM,
    MRCM_EQUIL_PRESSURE,
    MRCM_EQUIL_CONTACT,
    MRCM_EQUIL_CONTACT_PC,
    MRCM_EQUIL_ACCURACY = 8
} mrcm_equil_item;

typedef enum mrcm_jfunc_item {
    MRCM_JFUNC_PHASES, /* 0 for both, 1 for water, 2 for gas */
    MRCM_JFUNC_TENSION,
    MRCM_JFUNC_POROSITY_POWER = 3,
    MRCM_JFUNC_PERMEABILITY_POWER,
    MRCM_JFUNC_DIRECTION /* 0 for the mean of x and y, or 1 plus an axis */
} mrcm_jfunc_item;

enum { MRCM_MAX_TABLE_ROWS = 10000, MRCM_MAX_TABLES = 10000 };

/* One record of a keyword: checked, and with its defaults filled in. */
typedef struct mrcm_table {
    int rows, columns;
    double *values; /* row by row */
} mrcm_table;

/* A keyword's records, one for each rock type or region. */
typedef struct mrcm_table_list {
    int count;
    mrcm_table *table;
} mrcm_table_list;

/* Empty once `arena` and `units` are set. */
typedef struct mrcm_fluid_tables {
    mrcm_arena *arena;
    mrcm_unit_system units;
    mrcm_curve_table plain; /* TableFileName's one pair of curves; no rows for Corey's */
    mrcm_table_list of[MRCM_TABLE_KINDS];
} mrcm_fluid_tables;

static inline double *mrcm_table_row(const mrcm_table *table, int row)
{
    return table->values + (size_t)row * table->columns;
}

/* An item of a keyword that has a single record. */
static inline double mrcm_tables_item(const mrcm_fluid_tables *tables, mrcm_table_kind kind, int item, double otherwise)
{
    return tables->of[kind].count > 0 ? tables->of[kind].table->values[item] : otherwise;
}

#endif
