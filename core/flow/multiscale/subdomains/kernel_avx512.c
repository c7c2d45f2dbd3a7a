#ifdef __x86_64__
#define LANES 8
#define TILE 4
#define TARGET __attribute__((target("avx512f,fma")))
#define KERNEL mrcm_kernel_avx512
#include "flow/multiscale/subdomains/kernel_body.h"
#endif
