/* The kernel that every processor can run. */
#define LANES 2
#define TILE 3
#define TARGET
#define KERNEL mrcm_kernel_portable
#include "flow/multiscale/subdomains/kernel_body.h"
