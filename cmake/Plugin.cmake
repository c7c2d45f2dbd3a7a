# Finds ParaView, and builds plugin/ against it.
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17) # ParaView 6 needs it too
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(BUILD_SHARED_LIBS ON)

# Naming components keeps Qt out of it. Requiring RemotingViews would demand headers that only its sources need.
# With components, ParaView 6 leaves targets undefined.
find_package(ParaView 6 QUIET)
if(NOT ParaView_FOUND)
  find_package(ParaView 5.11 QUIET COMPONENTS RemotingCore OPTIONAL_COMPONENTS RemotingViews)
endif()
if(NOT ParaView_FOUND)
  message(FATAL_ERROR "ParaView 5.11 or later was not found, with its development files (Debian: paraview-dev). Set "
    "ParaView_DIR, or -DMRCM_BUILD_PLUGIN=OFF for the C library alone. ${ParaView_NOT_FOUND_MESSAGE}")
endif()
if(NOT ParaView_VERSION MATCHES "^(5\\.11|6\\.0)")
  message(STATUS "MRCM was tested with ParaView 5.11 and 6.0, and this is ${ParaView_VERSION}")
endif()
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# Menu icons and help pages need Qt's tools. ParaView 6 may be on Qt 6, and makes its pages with xsltproc.
if(NOT PARAVIEW_QT_MAJOR_VERSION)
  set(PARAVIEW_QT_MAJOR_VERSION 5)
endif()
set(qt Qt${PARAVIEW_QT_MAJOR_VERSION})
if(MRCM_WITH_QT AND PARAVIEW_USE_QT)
  find_package(${qt} QUIET COMPONENTS Core Help)
  if(ParaView_VERSION VERSION_LESS 6)
    find_program(MRCM_XSLT NAMES xmlpatterns-qt5 xmlpatterns)
  else()
    find_program(MRCM_XSLT NAMES xsltproc xmlpatterns)
  endif()
endif()
if(NOT (${qt}_FOUND AND MRCM_XSLT))
  set(MRCM_WITH_QT OFF)
endif()
message(STATUS "Menu icons and help pages: ${MRCM_WITH_QT}")

paraview_plugin_scan(PLUGIN_FILES "${PROJECT_SOURCE_DIR}/plugin/paraview.plugin" PROVIDES_PLUGINS plugins
  ENABLE_BY_DEFAULT ON HIDE_PLUGINS_FROM_CACHE ON)
paraview_plugin_build(PLUGINS ${plugins} INSTALL_HEADERS OFF ADD_INSTALL_RPATHS ON
  LIBRARY_SUBDIRECTORY "${PARAVIEW_PLUGIN_SUBDIR}")
