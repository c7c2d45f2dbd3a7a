#include "support/well_models.h"

mrcm_rock *even_rock(void)
{
    double permeability[4 * 3 * 5][3];
    for (size_t cell = 0; cell < sizeof permeability / sizeof *permeability; cell++)
        memcpy(permeability[cell], (double[]){400, 100, 7}, sizeof *permeability);
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create((int[]){4, 3, 5}, (double[]){30, 20, 5}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, (double *)permeability, 3, &error));
    return rock;
}

mrcm_options *options_with_wells(const char *settings, const char *wells)
{
    mrcm_options *options = options_with(
        "Units = Metric; XMinCondition = NoFlow; XMaxCondition = NoFlow; TimeUnit = Time; Threads = 1; %s", settings);
    assert_ok(mrcm_options_set(options, "Wells", wells, &error));
    return options;
}

mrcm_status try_wells(mrcm_rock *rock, const char *settings, const char *wells, mrcm_model **model, mrcm_error *error)
{
    mrcm_options *options = options_with_wells(settings, wells);
    rock = rock ? rock : even_rock();
    const mrcm_status status = mrcm_model_create(rock, options, NULL, model, error);
    mrcm_options_destroy(options);
    mrcm_rock_destroy(rock);
    return status;
}

mrcm_model *model_with_wells(mrcm_rock *rock, const char *settings, const char *wells)
{
    mrcm_model *model;
    assert_ok(try_wells(rock, settings, wells, &model, &error));
    return model;
}
