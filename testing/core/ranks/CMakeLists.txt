# Four ranks on any machine, however few its cores. A failed assertion aborts, so that no rank is left waiting.
add_executable(test_ranks test_ranks.c parts.c)
target_link_libraries(test_ranks PRIVATE mrcm_test_support)
find_program(MRCM_MPIEXEC mpiexec REQUIRED)
add_test(NAME core.ranks COMMAND ${MRCM_MPIEXEC} -n 4 $<TARGET_FILE:test_ranks>)
set_tests_properties(core.ranks PROPERTIES TIMEOUT 600 PROCESSORS 2 ENVIRONMENT "CMOCKA_TEST_ABORT=1;\
OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;\
OMPI_MCA_hwloc_base_binding_policy=none;OMPI_MCA_mpi_yield_when_idle=1;OMPI_MCA_plm_rsh_agent=false")
