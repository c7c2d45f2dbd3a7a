#ifdef __x86_64__
#define LANES 4
#define TILE 3
#define TARGET __attribute__((target("avx2,fma")))
#define KERNEL mrcm_kernel_avx2
#include "flow/multiscale/subdomains/kernel_body.h"
#endif
