# The library that pip installs. It holds what it needs of OpenBLAS, SuiteSparse and HDF5, with their symbols hidden, so
# it needs none of them installed and cannot clash with another copy in the same process.
include(CheckCSourceCompiles)
set(here "${CMAKE_CURRENT_LIST_DIR}")

# These are Debian's and Ubuntu's names.
get_filename_component(libraries "${MRCM_cholmod_LIBRARY}" DIRECTORY)
set(archives cholmod klu btf amd colamd suitesparseconfig lapacke openblas hdf5_serial sz aec z)
list(TRANSFORM archives REPLACE ".+" "${libraries}/lib\\0.a")
set(packages libsuitesparse-dev liblapacke-dev libopenblas-dev libhdf5-dev libaec-dev zlib1g-dev libgomp1)
set(linking -Wl,--wrap=stdout,--wrap=stderr,--no-undefined "-Wl,--version-script,${PROJECT_SOURCE_DIR}/cmake/exports.map")

set(CMAKE_REQUIRED_FLAGS "-fPIC ${OpenMP_C_FLAGS}")
set(CMAKE_REQUIRED_LINK_OPTIONS -shared ${linking} -Wl,-u,H5Fopen,-u,cholmod_analyze,-u,cholmod_factorize
  -Wl,-u,cholmod_solve2,-u,klu_analyze,-u,klu_factor,-u,LAPACKE_dpbsv_work)
set(CMAKE_REQUIRED_LIBRARIES ${archives} m)
check_c_source_compiles("#include <${here}/bundling.c>" MRCM_CAN_BUNDLE)
find_program(MRCM_PATCHELF patchelf)

if(NOT (MRCM_CAN_BUNDLE AND MRCM_PATCHELF AND OpenMP_gomp_LIBRARY AND EXISTS /usr/share/doc/libhdf5-dev/copyright))
  message(WARNING "The libraries cannot be bundled here, so this build of mrcm needs them wherever it runs.")
  set_target_properties(mrcm PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
  install(FILES $<TARGET_FILE:mrcm> RENAME libmrcm.so.1 DESTINATION mrcm COMPONENT python)
  return()
endif()

# OpenMP's runtime cannot be linked in. Under its own name, a copy would be taken for the host's.
set(openmp "${CMAKE_CURRENT_BINARY_DIR}/libgomp-mrcm.so.1")
execute_process(COMMAND "${MRCM_PATCHELF}" --set-soname libgomp-mrcm.so.1 --output "${openmp}" "${OpenMP_gomp_LIBRARY}"
  COMMAND_ERROR_IS_FATAL ANY)

add_library(mrcm_bundled MODULE "${here}/bundling.c" $<TARGET_OBJECTS:mrcm_objects>)
target_link_libraries(mrcm_bundled PRIVATE ${archives} "${openmp}" m)
target_link_options(mrcm_bundled PRIVATE ${linking} -s)
set_target_properties(mrcm_bundled PROPERTIES INSTALL_RPATH $ORIGIN BUILD_WITH_INSTALL_RPATH ON)
install(FILES $<TARGET_FILE:mrcm_bundled> RENAME libmrcm.so.1 DESTINATION mrcm COMPONENT python)
install(FILES "${openmp}" DESTINATION mrcm COMPONENT python)

set(licences "${SKBUILD_METADATA_DIR}/licenses")
install(FILES "${here}/BUNDLED.txt" DESTINATION "${licences}" COMPONENT python)
foreach(package ${packages})
  file(REAL_PATH /usr/share/doc/${package}/copyright terms)
  install(FILES "${terms}" RENAME ${package}.txt DESTINATION "${licences}" COMPONENT python)
endforeach()
install(FILES /usr/share/common-licenses/LGPL-2.1 /usr/share/common-licenses/GPL-3 DESTINATION "${licences}"
  COMPONENT python)
