/* The options as the core reads them. table.c ties each member to its name. */
#ifndef MRCM_BASE_OPTIONS_OPTIONS_H
#define MRCM_BASE_OPTIONS_OPTIONS_H

#include "base/memory.h"
#include "mrcm/options.h"

/* State files store these numbers: add choices at the end. */
typedef enum { MRCM_ROCK_GAUSSIAN, MRCM_ROCK_CHANNELS, MRCM_ROCK_UNIFORM, MRCM_ROCK_FILE } mrcm_rock_kind;
typedef enum { MRCM_TRANSFORM_NONE, MRCM_TRANSFORM_EXP, MRCM_TRANSFORM_POW10 } mrcm_transform;
typedef enum { MRCM_UNITS_CONSISTENT, MRCM_UNITS_METRIC, MRCM_UNITS_FIELD, MRCM_UNITS_LAB } mrcm_unit_system;
typedef enum { MRCM_CURVES_COREY, MRCM_CURVES_TABLE } mrcm_curves;
typedef enum { MRCM_SIDE_NO_FLOW, MRCM_SIDE_FLUX, MRCM_SIDE_PRESSURE, MRCM_SIDE_HYDROSTATIC } mrcm_side_condition;
typedef enum { MRCM_UPWIND_HYBRID, MRCM_UPWIND_PHASE_POTENTIAL } mrcm_upwinding;
typedef enum { MRCM_FLOW_MULTISCALE, MRCM_FLOW_FINE } mrcm_flow_method;
typedef enum {
    MRCM_SPACE_LINEAR,
    MRCM_SPACE_CONSTANT,
    MRCM_SPACE_QUADRATIC,
    MRCM_SPACE_PHYSICS,
    MRCM_SPACE_FULL
} mrcm_space_kind;
typedef enum { MRCM_ROBIN_CONSTANT, MRCM_ROBIN_ADAPTIVE } mrcm_robin;
typedef enum { MRCM_DOWNSCALE_STITCH, MRCM_DOWNSCALE_MEAN } mrcm_downscaling;
typedef enum {
    MRCM_TRANSPORT_REORDERED,
    MRCM_TRANSPORT_INFLECTION_POINT,
    MRCM_TRANSPORT_DOGLEG,
    MRCM_TRANSPORT_REFLECTIVE,
    MRCM_TRANSPORT_UNDER_RELAXATION,
    MRCM_TRANSPORT_EXPLICIT
} mrcm_transport_method;
typedef enum { MRCM_SCHEME_SI, MRCM_SCHEME_SFI } mrcm_scheme;
typedef enum { MRCM_ACCELERATE_ANDERSON, MRCM_ACCELERATE_AITKEN, MRCM_ACCELERATE_NONE } mrcm_acceleration;
typedef enum { MRCM_TIME_PVI, MRCM_TIME_PHYSICAL } mrcm_time_unit;
typedef enum { MRCM_STEPS_FIXED, MRCM_STEPS_CFL, MRCM_STEPS_ADAPTIVE, MRCM_STEPS_AUTOMATIC } mrcm_step_control;

/* Every value lies in its option's range, and no text is NULL. Sides are numbered 2 * axis, plus 1 at the upper end. */
struct mrcm_options {
    mrcm_arena arena;

    mrcm_rock_kind rock;
    int cells[3], seed;
    double domain_size[3], permeability, contrast;

    const char *file_name, *porosity_file_name, *file_array;
    int file_cells[3], file_window[6], file_swap_xy;
    double file_cell_size[3], file_scale, file_porosity_scale;
    mrcm_transform file_transform;

    mrcm_unit_system units;
    double porosity, initial_saturation, injected_saturation;
    double water_viscosity, oil_viscosity, water_density, oil_density, gravity[3];
    mrcm_curves relative_permeability;
    const char *table_file_name;
    double water_exponent, oil_exponent, residual_water, residual_oil, water_end_point, oil_end_point;
    double entry_pressure, pore_size_index;
    double compressibility[2], volume_factor[2], rock_compressibility, reference_pressure; /* pairs: water, oil */
    double initial_pressure, datum_depth, contact_depth;
    int equilibrium, whole_table;
    const char *tables;
    mrcm_side_condition side_condition[6];
    double side_value[6];
    const char *wells;
    const char *aquifers;
    mrcm_upwinding upwinding;

    mrcm_flow_method flow_solver;
    int subdomains[3], flow_informed, patch_width, threads;
    mrcm_space_kind pressure_space, flux_space;
    mrcm_robin robin;
    mrcm_downscaling downscaling;
    double flow_tolerance, alpha, alpha_channel, alpha_background, high_permeability, low_permeability;

    mrcm_transport_method transport_solver;
    mrcm_scheme scheme;
    mrcm_acceleration acceleration;
    double newton_tolerance, outer_tolerance;

    mrcm_time_unit time_unit;
    mrcm_step_control step_control;
    int report_steps, steps_per_report;
    const char *report_times, *start_date;
    double end_time, cfl_multiple, saturation_change, tolerance;

    int output_face_flux, resume;
    const char *result_file_name, *summary_file_name;
    double memory_limit;

    const char *extra_wells;
    double stop_time;
    int ignore_unsupported;
};

/* A row of the option table. `info` comes first, so that a pointer to it is a pointer to the row. */
typedef struct mrcm_option_row {
    mrcm_option_info info;
    size_t offset; /* of the value in mrcm_options */
} mrcm_option_row;

#endif
