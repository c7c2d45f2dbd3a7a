/* What it takes to put Debian's static libraries into a shared one. */
#include <stdio.h>

/* They were compiled for programs, and so reach these two as if they were their own. The linker sends them here. */
FILE *__wrap_stdout, *__wrap_stderr; /* NOLINT */

__attribute__((constructor)) static void find_streams(void)
{
    extern FILE *__real_stdout, *__real_stderr; /* NOLINT */
    __wrap_stdout = __real_stdout;
    __wrap_stderr = __real_stderr;
}

/* CHOLMOD's supernodal module, which is under the GPL, and METIS stay out. The core asks for neither. Each of these
 * reports a failure. */
#define LEFT_OUT(function)                                                                                             \
    int function(void);                                                                                                \
    int function(void)                                                                                                 \
    {                                                                                                                  \
        return 0;                                                                                                      \
    }

LEFT_OUT(cholmod_super_symbolic2)
LEFT_OUT(cholmod_super_numeric)
LEFT_OUT(cholmod_super_lsolve)
LEFT_OUT(cholmod_super_ltsolve)
LEFT_OUT(cholmod_metis)
LEFT_OUT(cholmod_nested_dissection)
