find_package(OpenMP REQUIRED COMPONENTS C)
find_package(MPI REQUIRED COMPONENTS C)
find_package(HDF5 REQUIRED COMPONENTS C)
find_path(MRCM_SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_path(MRCM_HYPRE_INCLUDE HYPRE.h PATH_SUFFIXES hypre REQUIRED)
set(libraries OpenMP::OpenMP_C MPI::MPI_C HDF5::HDF5 m)
foreach(name cholmod klu HYPRE lapacke openblas)
  find_library(MRCM_${name}_LIBRARY ${name} REQUIRED)
  list(APPEND libraries ${MRCM_${name}_LIBRARY})
endforeach()

# What every file of the core, and every test of its internals, is compiled with.
add_library(mrcm_internal INTERFACE)
target_include_directories(mrcm_internal INTERFACE . include)
target_include_directories(mrcm_internal SYSTEM INTERFACE ${MRCM_SUITESPARSE_INCLUDE} ${MRCM_HYPRE_INCLUDE})
target_compile_definitions(mrcm_internal INTERFACE _GNU_SOURCE MRCM_VERSION="${PROJECT_VERSION}")
target_compile_options(mrcm_internal INTERFACE -fno-math-errno -fno-trapping-math)
target_link_libraries(mrcm_internal INTERFACE ${libraries})

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(mrcm_objects OBJECT ${sources})
target_link_libraries(mrcm_objects PRIVATE mrcm_internal)

# The plugin and the tests link the core statically; other programs use the shared library.
add_library(mrcm_static STATIC $<TARGET_OBJECTS:mrcm_objects>)
target_include_directories(mrcm_static PUBLIC include)
target_link_libraries(mrcm_static PRIVATE ${libraries})
