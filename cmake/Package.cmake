# The manual and the examples, and the Debian package: `cpack` in the build folder.
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC OPTIONAL)
install(DIRECTORY examples TYPE DOC USE_SOURCE_PERMISSIONS
  REGEX "/examples/(output|run)$" EXCLUDE PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "MRCM maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR}" MRCM ALL /)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

if(MRCM_BUILD_PLUGIN)
  # A plugin serves one minor version of ParaView.
  math(EXPR next_minor "${ParaView_VERSION_MINOR} + 1")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "paraview (>= ${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR}), \
paraview (<< ${ParaView_VERSION_MAJOR}.${next_minor})")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-paraview, python3-numpy, libqt5svg5")

  # ParaView loads by itself what it finds in a folder `plugins` beside its programs, and nothing else.
  file(RELATIVE_PATH plugin_folder "${CMAKE_INSTALL_FULL_BINDIR}/plugins"
    "${CMAKE_INSTALL_FULL_LIBDIR}/${PARAVIEW_PLUGIN_SUBDIR}/MRCM")
  install(CODE "
    set(folder \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_BINDIR}/plugins\")
    file(MAKE_DIRECTORY \"\${folder}\")
    file(CREATE_LINK \"${plugin_folder}\" \"\${folder}/MRCM\" SYMBOLIC)"
    COMPONENT autoload EXCLUDE_FROM_ALL)
  list(APPEND CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR}" MRCM autoload /)
endif()
include(CPack)
