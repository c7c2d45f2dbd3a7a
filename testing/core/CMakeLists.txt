find_library(MRCM_CMOCKA_LIBRARY cmocka REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(mrcm_test_support STATIC ${support})
target_include_directories(mrcm_test_support PUBLIC .)
target_compile_definitions(mrcm_test_support PUBLIC STORED_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_link_libraries(mrcm_test_support PUBLIC mrcm_static mrcm_internal ${MRCM_CMOCKA_LIBRARY})

# These folders mirror the core's. Each test_NAME.c in them is one program and one test, core.NAME.
set(patterns base model flow transport diagnostics io simulation)
list(TRANSFORM patterns APPEND /test_*.c)
file(GLOB tests CONFIGURE_DEPENDS ${patterns})
foreach(source ${tests})
  get_filename_component(program ${source} NAME_WE)
  string(REGEX REPLACE "^test_" "core." name ${program})
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE mrcm_test_support)
  add_test(NAME ${name} COMMAND ${program})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

add_subdirectory(faults)
add_subdirectory(fuzz)
add_subdirectory(ranks)
