set(xml "${PROJECT_SOURCE_DIR}/xml")
set(proxies "${CMAKE_CURRENT_BINARY_DIR}/MRCMProxies.xml")
add_custom_command(OUTPUT "${proxies}"
  COMMAND Python3::Interpreter -B "${xml}/generate_proxies.py" $<TARGET_FILE:mrcm> "${proxies}"
  DEPENDS mrcm "${xml}/proxies.xml" "${xml}/generate_proxies.py" "${xml}/option_table.py" "${xml}/panels.py"
  VERBATIM)
set(representations "${CMAKE_CURRENT_BINARY_DIR}/MRCMRepresentations.xml")
add_custom_command(OUTPUT "${representations}"
  COMMAND Python3::Interpreter -B "${xml}/generate_proxies.py" $<TARGET_FILE:mrcm> "${representations}" representations.xml
  DEPENDS "${xml}/representations.xml" "${xml}/generate_proxies.py"
  VERBATIM)
add_custom_target(MRCM_proxies DEPENDS "${proxies}" "${representations}")

# ParaView 5.11's rule for the help pages depends on this variable, and forgets to set it.
set(_paraview_client_doc_xmls_list "${proxies}")

# Reading VTK's headers is most of the work of compiling, so each library reads them once.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(extras XML_DOCUMENTATION ${MRCM_WITH_QT})
if(MRCM_WITH_QT)
  list(APPEND extras UI_RESOURCES icons/MRCM.qrc)
endif()

paraview_add_plugin(MRCM
  VERSION ${PROJECT_VERSION}
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES MRCM::Algorithms MRCM::Display
  MODULE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Algorithms/vtk.module" "${CMAKE_CURRENT_SOURCE_DIR}/Display/vtk.module"
  SERVER_MANAGER_XML "${proxies}" "${representations}"
  ${extras})
foreach(reader MRCM_doc MRCM_server_manager_xml_content)
  if(TARGET ${reader})
    add_dependencies(${reader} MRCM_proxies)
  endif()
endforeach()

# Tells the scripts of the source tree where this build's plugin is: that depends on ParaView's version.
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/plugin-path" CONTENT "$<TARGET_FILE:MRCM>\n")
