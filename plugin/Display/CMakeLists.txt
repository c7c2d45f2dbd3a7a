vtk_module_add_module(MRCM::Display
  CLASSES vtkSMMRCMChartHelper vtkSMMRCMColorsHelper vtkSMMRCMHistorySeriesDomain vtkSMMRCMSourceProxy
    vtkSMMRCMSurfaceHelper)
if(MRCM_WITH_QT)
  vtk_module_definitions(MRCM::Display PRIVATE MRCM_WITH_QT)
  vtk_module_link(MRCM::Display PRIVATE Qt${PARAVIEW_QT_MAJOR_VERSION}::Core)
endif()
