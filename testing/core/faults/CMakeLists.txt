# The linker sends the core's calls of these functions to the test's own, which can make them fail.
function(add_fault_test name)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE mrcm_test_support)
  list(TRANSFORM ARGN PREPEND "LINKER:--wrap=")
  target_link_options(test_${name} PRIVATE ${ARGN})
  add_test(NAME core.${name} COMMAND test_${name})
  set_tests_properties(core.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

add_fault_test(memory_faults calloc free fdatasync fsync)
find_library(MRCM_SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
target_link_libraries(test_memory_faults PRIVATE ${MRCM_SUITESPARSE_CONFIG_LIBRARY})
add_fault_test(disk_faults pwrite ftruncate rename fdatasync fsync)
