vtk_module_add_module(MRCM::Algorithms
  CLASSES
    vtkMRCMAlgorithm vtkMRCMDeckReader vtkMRCMFlowDiagnostics vtkMRCMGridReader vtkMRCMResultReader vtkMRCMResultSource
    vtkMRCMRockReader vtkMRCMSimulateRock vtkMRCMSimulation vtkMRCMStreamlines vtkMRCMVelocity vtkMRCMWells
  SOURCES
    Arrays.cxx ColumnNames.cxx Inheritance.cxx Input.cxx Lattices.cxx LiveRun.cxx Mesh.cxx Outputs.cxx Pieces.cxx
    Ranks.cxx Rocks.cxx Settings.cxx Shapes.cxx TerminalProgress.cxx)
vtk_module_include(MRCM::Algorithms PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>")
vtk_module_link(MRCM::Algorithms PRIVATE "$<BUILD_INTERFACE:mrcm_static>")
if(MRCM_WITH_MPI AND TARGET VTK::ParallelMPI)
  vtk_module_link(MRCM::Algorithms PRIVATE VTK::ParallelMPI VTK::mpi)
  vtk_module_definitions(MRCM::Algorithms PRIVATE MRCM_USES_PARAVIEW_MPI)
endif()

# The plugin's copy of the core stays its own, whatever other libmrcm the process loads.
vtk_module_link_options(MRCM::Algorithms PRIVATE LINKER:--exclude-libs,ALL)
