#include "model/generators.h"

mrcm_status mrcm_rock_from_options(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                   mrcm_error *error)
{
    if (options->rock == MRCM_ROCK_FILE)
        return mrcm_rock_read(options, monitor, rock, error);
    return mrcm_generate_rock(options, rock, error);
}
