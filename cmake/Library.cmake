# libmrcm, for other programs: the shared library, its headers, and files for CMake and pkg-config.
include(CMakePackageConfigHelpers)

add_library(mrcm SHARED $<TARGET_OBJECTS:mrcm_objects>)
add_library(MRCM::mrcm ALIAS mrcm)
target_include_directories(mrcm INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>" $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(mrcm PRIVATE mrcm_internal)
target_link_options(mrcm PRIVATE "LINKER:--version-script,${CMAKE_CURRENT_LIST_DIR}/exports.map")
set_target_properties(mrcm PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/MRCM)
write_basic_package_version_file(MRCMConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS mrcm EXPORT MRCMConfig)
install(EXPORT MRCMConfig NAMESPACE MRCM:: DESTINATION ${package_folder})
install(FILES "${PROJECT_BINARY_DIR}/MRCMConfigVersion.cmake" DESTINATION ${package_folder})
install(DIRECTORY core/include/mrcm TYPE INCLUDE)

# Relative to the file itself, so that the installed tree can be moved.
file(RELATIVE_PATH pkgconfig_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/mrcm.pc.in mrcm.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/mrcm.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# Rewrites the tables of docs/properties.md from the library's option table.
add_custom_target(reference
  COMMAND python3 -B "${PROJECT_SOURCE_DIR}/xml/generate_reference.py" $<TARGET_FILE:mrcm> VERBATIM)
