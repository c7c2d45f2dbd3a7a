/* The kernel that every processor can run, and the choice among the kernels. */
#define LANES 2
#define TILE 3
#define TARGET
#define KERNEL mrcm_kernel_portable
#include "flow/multiscale/subdomains/kernel_body.h"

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
