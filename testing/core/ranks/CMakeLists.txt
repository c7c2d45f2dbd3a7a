find_program(MRCM_MPIEXEC mpiexec REQUIRED)

# That many ranks on any machine, however few its cores. A failed assertion aborts, so that no rank is left waiting.
function(add_test_on_ranks name count)
  add_executable(test_${name} test_${name}.c parts.c)
  target_link_libraries(test_${name} PRIVATE mrcm_test_support)
  add_test(NAME core.${name} COMMAND ${MRCM_MPIEXEC} -n ${count} $<TARGET_FILE:test_${name}>)
  set_tests_properties(core.${name} PROPERTIES LABELS ranks TIMEOUT 600 PROCESSORS 2 ENVIRONMENT "CMOCKA_TEST_ABORT=1;\
OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;\
OMPI_MCA_hwloc_base_binding_policy=none;OMPI_MCA_mpi_yield_when_idle=1;OMPI_MCA_plm_rsh_agent=false")
endfunction()

add_test_on_ranks(ranks 4)
add_test_on_ranks(flow_parts 4)
add_test_on_ranks(transport_parts 3)
add_test_on_ranks(results_on_ranks 3)
add_test_on_ranks(distributed_tree 12)
add_test_on_ranks(fine_parts 3)
add_test_on_ranks(wells_on_ranks 3)
add_test_on_ranks(reservoir_parts 2)
add_test_on_ranks(deck_parts 2)
add_test_on_ranks(automatic_parts 2)
