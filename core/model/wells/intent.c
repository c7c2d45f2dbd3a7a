#include "model/wells/intent.h"

#include <string.h>
#include <strings.h>

/* Whether the name holds `word`, or its first letters are one of `initials`, as in I, I1 and WI-2. */
static bool name_says(const char *name, const char *word, const char *const *initials)
{
    const size_t letters = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    for (; *initials; initials++)
        if (strlen(*initials) == letters && strncasecmp(name, *initials, letters) == 0)
            return true;
    return strcasestr(name, word) != NULL;
}

/* Zero if it has had none but zero. */
static double last_rate(const mrcm_well *well, double time)
{
    for (int index = mrcm_well_controls_begun(well, time) - 1; index >= 0; index--)
        if (!well->controls[index].by_pressure && well->controls[index].value != 0.0)
            return well->controls[index].value;
    return 0.0;
}

/* Whether any side or well injects at a set rate, or holds a pressure above `pressure`. */
static bool has_other_source(const mrcm_model *model, double pressure, double time)
{
    for (int side = 0; side < MRCM_SIDES; side++) {
        const mrcm_side_condition condition = model->side_condition[side];
        const double value = model->side_value[side];
        if (condition != MRCM_SIDE_NO_FLOW && (condition == MRCM_SIDE_FLUX ? value < 0.0 : value > pressure))
            return true;
    }
    for (int well = 0; well < model->wells->count; well++) {
        const mrcm_control control = mrcm_wells_control(model->wells, well, time);
        if (control.by_pressure ? control.value > pressure : control.kind == MRCM_KIND_INJECTOR)
            return true;
    }
    return false;
}

bool mrcm_well_seems_injector(const mrcm_model *model, int well, double time)
{
    static const char *const injectors[] = {"I", "IN", "WI", "IW", NULL};
    static const char *const producers[] = {"P", "PR", "PRD", "OP", "PW", NULL};
    const char *name = model->wells->well[well].name;
    if (name_says(name, "INJ", injectors) || last_rate(&model->wells->well[well], time) > 0.0)
        return true;
    return !name_says(name, "PROD", producers) &&
           !has_other_source(model, mrcm_wells_control(model->wells, well, time).value, time);
}
