#include "io/rock_recognition.h"
#include "model/generators.h"
#include "mrcm/simulation.h"

mrcm_status mrcm_rock_from_options(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                   mrcm_error *error)
{
    if (options->rock == MRCM_ROCK_FILE)
        return mrcm_rock_read(options, monitor, rock, error);
    return mrcm_generate_rock(options, rock, error);
}

bool mrcm_rock_recognises(const char *path)
{
    return mrcm_looks_like_rock(path) && !mrcm_results_recognises(path);
}
