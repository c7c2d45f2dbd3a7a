#include "flow/multiscale/subdomains/kernel.h"

const mrcm_kernel *mrcm_kernel_for(int lanes)
{
#ifdef __x86_64__
    if (lanes >= mrcm_kernel_avx512.lanes && __builtin_cpu_supports("avx512f"))
        return &mrcm_kernel_avx512;
    if (lanes >= mrcm_kernel_avx2.lanes && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &mrcm_kernel_avx2;
#else
    (void)lanes;
#endif
    return &mrcm_kernel_portable;
}
