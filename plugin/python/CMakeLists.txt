# The Python package `mrcm`: its sources, the C library, and the proxies of its ParaView plugin.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" mrcm/*.py mrcm/*.xml mrcm/py.typed)

set(xml "${PROJECT_SOURCE_DIR}/xml")
set(proxies "${CMAKE_CURRENT_BINARY_DIR}/proxies.xml")
file(GLOB xml_sources "${xml}/*.py" "${xml}/*.xml")
add_custom_command(OUTPUT "${proxies}" DEPENDS mrcm ${xml_sources} VERBATIM
  COMMAND Python3::Interpreter -B "${xml}/generate_proxies.py" $<TARGET_FILE:mrcm> "${proxies}")
add_custom_target(mrcm_python ALL DEPENDS "${proxies}")

if(SKBUILD)
  set(folder .)
  include(wheel/Wheel.cmake)
else()
  # Loading the compiled plugin puts this folder on Python's path.
  set(folder "${CMAKE_INSTALL_LIBDIR}/${PARAVIEW_PLUGIN_SUBDIR}/MRCM/python")
  set(built "${PROJECT_BINARY_DIR}/${folder}")
  file(REMOVE_RECURSE "${built}")
  foreach(module ${modules})
    get_filename_component(parent "${built}/${module}" DIRECTORY)
    file(MAKE_DIRECTORY "${parent}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${module}" "${built}/${module}" SYMBOLIC)
  endforeach()
  file(CREATE_LINK "${PROJECT_BINARY_DIR}/libmrcm.so.1" "${built}/mrcm/libmrcm.so.1" SYMBOLIC)
  file(CREATE_LINK "${proxies}" "${built}/mrcm/proxies/proxies.xml" SYMBOLIC)
  file(CREATE_LINK "${built}" "${PROJECT_BINARY_DIR}/python" SYMBOLIC)

  file(RELATIVE_PATH library "/${folder}/mrcm" "/${CMAKE_INSTALL_LIBDIR}/libmrcm.so.1")
  file(CREATE_LINK "${library}" "${CMAKE_CURRENT_BINARY_DIR}/libmrcm.so.1" SYMBOLIC)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/libmrcm.so.1" DESTINATION "${folder}/mrcm" COMPONENT python)
endif()

foreach(module ${modules})
  file(REAL_PATH "${module}" source)
  get_filename_component(parent "${module}" DIRECTORY)
  install(FILES "${source}" DESTINATION "${folder}/${parent}" COMPONENT python)
endforeach()
install(FILES "${proxies}" DESTINATION "${folder}/mrcm/proxies" COMPONENT python)

if(MRCM_BUILD_TESTS AND NOT SKBUILD)
  add_test(NAME python COMMAND Python3::Interpreter -B -m pytest testing/python WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(python PROPERTIES TIMEOUT 300 ENVIRONMENT "PYTHONPATH=${built};OMP_WAIT_POLICY=passive")
endif()
