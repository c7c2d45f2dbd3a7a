/* Using the vector instructions that the processor has. */
#ifndef MRCM_BASE_VECTORS_H
#define MRCM_BASE_VECTORS_H

/* Compiles a function's loops for wider vectors too, chosen when the library loads. Both versions round alike.
 * ThreadSanitizer has not started by then, and would crash. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define MRCM_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define MRCM_VECTORISED
#endif

#endif
