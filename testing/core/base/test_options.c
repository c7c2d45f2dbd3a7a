#include "support/check.h"

static void refused_values_name_the_option_and_change_nothing(void **state)
{
    (void)state;
    mrcm_options *options = options_with("EndTime = 3");
    assert_refused(mrcm_options_set(options, "EndTime", "0", &error), "EndTime: 0 is not positive");
    assert_refused(mrcm_options_set(options, "EndTime", "nan", &error), "not a finite number");
    assert_refused(mrcm_options_set(options, "EndTime", "1,5", &error), "found '1,5'");
    assert_refused(mrcm_options_set(options, "Cells", "4 4", &error), "expected 3 value(s), found 2");
    assert_refused(mrcm_options_set(options, "Cells", "4 4 1.5", &error), "not a whole number");
    assert_refused(mrcm_options_set(options, "Porosity", "20", &error), "above the limit of 1");
    assert_refused(mrcm_options_set(options, "Scheme", "IMPES", &error), "not one of SI, SFI");
    assert_refused(mrcm_options_set_numbers(options, "Scheme", &(double){2}, 1, &error), "not one of SI, SFI");
    assert_refused(mrcm_options_set(options, "Endtime", "1", &error), "no option named 'Endtime'");
    double end_time;
    assert_ok(mrcm_options_get_numbers(options, "EndTime", &end_time, 1, &error));
    assert_true(end_time == 3.0);
    mrcm_options_destroy(options);
}

static void settings_survive_as_text(void **state)
{
    (void)state;
    const char *wells = " P\xc3\xa9 i=1 j=1 rate=1 # \\x41 <&>\r\nQ i=2 j=2 rate=-1\n";
    mrcm_options *options = options_with("Wells = -; OilViscosity = %.17g; Scheme = SFI", 0.1 + 0.2);
    assert_ok(mrcm_options_set(options, "Wells", wells, &error));
    char *text;
    assert_ok(mrcm_options_format(options, MRCM_GROUP_ALL, &text, &error));

    mrcm_options *model_only = options_with("Seed = 1");
    assert_ok(mrcm_options_parse(model_only, MRCM_GROUP_MODEL, text, &error));
    double viscosity;
    assert_ok(mrcm_options_get_numbers(model_only, "OilViscosity", &viscosity, 1, &error));
    assert_true(viscosity == 0.1 + 0.2);
    assert_string_equal(mrcm_options_get_text(model_only, "Wells"), wells);
    assert_string_equal(mrcm_options_get_text(model_only, "Scheme"), "SI");
    mrcm_text_destroy(text);
    mrcm_options_destroy(model_only);
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refused_values_name_the_option_and_change_nothing),
        cmocka_unit_test(settings_survive_as_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
