#include "support/slabs.h"

#include "base/box.h"

#include <stdlib.h>

static const double RATE = 0.7, INLET = 3.0, OUTLET = 1.0, WATER_DENSITY = 1.3, VISCOSITY = 2.0;

static double permeability_at(slab_case slab, int layer)
{
    const int spacing = slab.cells[slab.axis] / (slab.slabs + 1);
    const bool is_tight = layer % spacing == 0 && layer > 0 && layer / spacing <= slab.slabs;
    return (1000.0 + 37.0 * layer) / (is_tight ? slab.contrast : 1.0);
}

mrcm_rock *slab_rock(slab_case slab)
{
    double *values = malloc(mrcm_volume(slab.cells) * sizeof *values), *next = values;
    MRCM_FOR_BOX (at, slab.cells)
        *next++ = permeability_at(slab, at[slab.axis]);
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create(slab.cells, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, values, 1, &error));
    free(values);
    return rock;
}

mrcm_options *slab_options(slab_case slab, const char *solver)
{
    const char axis = "XYZ"[slab.axis];
    double gravity[3] = {0};
    gravity[slab.axis] = slab.gravity;
    return options_with("Threads = 1; FlowSolver = %s; FlowTolerance = 0; OutputFaceFlux = 1; InitialSaturation = 1; "
                        "WaterViscosity = %g;"
                        "WaterDensity = %g; OilDensity = 0.8; Gravity = %g %g %g; XMinCondition = NoFlow;"
                        "XMaxCondition = NoFlow; %cMinCondition = %s; %cMinValue = %g; %cMaxCondition = Pressure;"
                        "%cMaxValue = %g",
                        solver, VISCOSITY, WATER_DENSITY, gravity[0], gravity[1], gravity[2], axis,
                        slab.by_rate ? "Flux" : "Pressure", axis, slab.by_rate ? -RATE : INLET, axis, axis, OUTLET);
}

static double true_flux(slab_case slab)
{
    const int length = slab.cells[slab.axis];
    double resistance = 0.0;
    for (int layer = 0; layer < length; layer++)
        resistance += VISCOSITY / permeability_at(slab, layer);
    return slab.by_rate ? RATE : (INLET - OUTLET + WATER_DENSITY * slab.gravity * length) / resistance;
}

mrcm_status find_slab_error(slab_case slab, const mrcm_rock *rock, const mrcm_options *options, double *worst,
                            mrcm_error *error)
{
    mrcm_flow *flow = NULL;
    const mrcm_fields *fields;
    mrcm_status status = mrcm_flow_create(rock, options, NULL, &flow, error);
    if (status == MRCM_OK)
        status = mrcm_flow_solve(flow, NULL, 0.0, &fields, error);
    *worst = 0.0;
    if (status == MRCM_OK) {
        int cells[3];
        mrcm_rock_get_grid(rock, cells, NULL, NULL);
        const double *outflow = mrcm_fields_values(fields, "FaceFlux", NULL), flux = true_flux(slab);
        for (int face = 0; face < 6 * mrcm_volume(cells); face++) {
            const double expected = face % 6 / 2 != slab.axis ? 0.0 : face % 2 ? 1.0 : -1.0;
            *worst = isfinite(outflow[face]) ? fmax(*worst, fabs(outflow[face] / flux - expected)) : INFINITY;
        }
    }
    mrcm_flow_destroy(flow);
    return status;
}
