vtk_module_add_module(MRCM::Display
  CLASSES
    vtkMRCMOverlay vtkMRCMRepresentation vtkSMMRCMChartHelper vtkSMMRCMChartProxy vtkSMMRCMColorsHelper
    vtkSMMRCMCurvesDomain vtkSMMRCMHistorySeriesDomain vtkSMMRCMRunHelper vtkSMMRCMSourceProxy vtkSMMRCMSurfaceHelper
  SOURCES Camera.cxx Curves.cxx FilterPictures.cxx Gui.cxx Loading.cxx Proxies.cxx Watching.cxx)
vtk_module_link(MRCM::Display PRIVATE ${CMAKE_DL_LIBS})
if(PARAVIEW_USE_PYTHON)
  vtk_module_definitions(MRCM::Display PRIVATE MRCM_WITH_PYTHON)
  vtk_module_link(MRCM::Display PRIVATE VTK::Python VTK::PythonInterpreter)
endif()
if(MRCM_WITH_QT)
  vtk_module_definitions(MRCM::Display PRIVATE MRCM_WITH_QT QT_NO_KEYWORDS)
  vtk_module_link(MRCM::Display PRIVATE Qt${PARAVIEW_QT_MAJOR_VERSION}::Core)
endif()
