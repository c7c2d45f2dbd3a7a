<!-- The plugin's sources and filters. generate_proxies.py replaces each Options element by properties from the core's
     option table, Arrays by array selections, Account by FileAccount, and Include by the Part of that name. -->
<ServerManagerConfiguration>
  <Part name="status">
    <StringVectorProperty name="LastError" command="GetLastError" information_only="1" number_of_elements="1">
      <Documentation>Why the last update failed. Empty after success.</Documentation>
    </StringVectorProperty>
  </Part>

  <Part name="results">
    <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
      <TimeStepsInformationHelper/>
      <Documentation>The times of the frames.</Documentation>
    </DoubleVectorProperty>
    <Include part="status"/>
    <OutputPort name="Fields" index="0"/>
    <OutputPort name="History" index="1"/>
  </Part>

  <!-- These act on a run that goes on beside the GUI. -->
  <Part name="live">
    <StringVectorProperty name="RunStatus" label="Run Status" command="GetRunStatus" information_only="1"
                          number_of_elements="1" default_values="" panel_visibility="default">
      <Documentation>How far the run has come.</Documentation>
    </StringVectorProperty>
    <Property name="Stop" command="Stop" panel_widget="command_button">
      <Documentation>Ends the run, and keeps the frames that are finished.</Documentation>
    </Property>
    <Property name="RunAgain" label="Run Again" command="RunAgain" panel_widget="command_button">
      <Documentation>Reads the files again, and starts the run anew; or with Resume, from its result file.</Documentation>
    </Property>
  </Part>

  <!-- An MRCMSourceProxy names another representation where its output is no image. -->
  <Part name="image hints">
    <Representation view="RenderView" type="MRCMImageRepresentation" port="0"/>
    <InitializationHelper class="vtkSMMRCMColorsHelper"/>
  </Part>

  <Part name="results hints">
    <Include part="image hints"/>
    <InitializationHelper class="vtkSMMRCMRunHelper"/>
    <View type="RenderView" port="0"/>
    <View type="XYChartView" port="1"/>
    <Representation view="XYChartView" type="MRCMHistoryRepresentation" port="1"/>
    <PipelineIcon name="GEOMETRY" port="0"/>
    <PipelineIcon name="XYChartView" port="1"/>
  </Part>

  <Part name="grid input">
    <InputProperty name="Input" command="SetInputConnection">
      <ProxyGroupDomain name="groups">
        <Group name="sources"/>
        <Group name="filters"/>
      </ProxyGroupDomain>
      <DataTypeDomain name="input_type" composite_data_supported="0">
        <DataType value="vtkImageData"/>
        <DataType value="vtkRectilinearGrid"/>
        <DataType value="vtkStructuredGrid"/>
        <DataType value="vtkUnstructuredGrid"/>
      </DataTypeDomain>
      <InputArrayDomain name="input_array" attribute_type="any-except-field" optional="1"/>
      <Documentation>An image, a rectilinear or a structured grid, flat or not; or whole cells from MRCM Grid
        Reader.</Documentation>
    </InputProperty>
  </Part>

  <Part name="rock input">
    <Include part="grid input"/>
    <Arrays>
      <Array role="Permeability">The permeability: one component, or Kx, Ky and Kz. Point data is averaged to cells.
        Unit: mD.</Array>
      <Array role="Porosity" optional="1">The porosity, as a fraction. With None, or if the input has no array
        Porosity, the property Porosity is used.</Array>
      <Array role="Saturation" optional="1">The water saturation. With None, or if the input has no array Saturation,
        the property InitialSaturation is used.</Array>
    </Arrays>
  </Part>

  <Part name="flow">
    <Include part="rock input"/>
    <IntVectorProperty name="UseInputSettings" label="Use Input Settings" command="SetUseInputSettings"
                       number_of_elements="1" default_values="1">
      <BooleanDomain name="switch"/>
      <Documentation>Where the input is a frame of a simulation, takes the Model group (units, fluids, sides and wells)
        from that simulation. Switch it off to set them here.</Documentation>
    </IntVectorProperty>
    <Options names="Model" unless="UseInputSettings"/>
    <Options names="Flow OutputFaceFlux"/>
    <Include part="status"/>
  </Part>

  <Part name="grid reader">
    <Documentation short_help="Read a reservoir in its true shape."
                   long_help="Read an Eclipse grid with its faults, multipliers and transmissibilities.">
      Reads a deck, a GRDECL file, or an EGRID file with the INIT file beside it. The port Grid has the active cells,
      with z as elevation, and the port Connections their transmissibilities. Apply MRCM Simulate Rock to flood it.
    </Documentation>
    <StringVectorProperty name="FileName" label="File Name" command="SetTextOption" initial_string="FileName"
                          number_of_elements="1" default_values="" animateable="0">
      <FileListDomain name="files"/>
      <Documentation>The deck, GRDECL or EGRID file.</Documentation>
    </StringVectorProperty>
    <Account/>
    <Include part="status"/>
    <OutputPort name="Grid" index="0"/>
    <OutputPort name="Connections" index="1"/>
  </Part>

  <Part name="grid reader hints">
    <Representation view="RenderView" type="MRCMMeshRepresentation" port="0"/>
    <InitializationHelper class="vtkSMMRCMColorsHelper"/>
    <View type="None" port="1"/>
  </Part>

  <Part name="deck reader">
    <Documentation short_help="Simulate an Eclipse deck." long_help="Read an Eclipse deck of oil and water, and simulate it.">
      Apply runs the deck as it is written. The port Fields has a frame for each of its report steps, and the port
      History the rates and totals of the field and of each well. Values are in the deck's units.
    </Documentation>
    <Include part="live"/>
    <StringVectorProperty name="FileName" label="File Name" command="SetTextOption" initial_string="FileName"
                          number_of_elements="1" default_values="" animateable="0">
      <FileListDomain name="files"/>
      <Documentation>The deck's main file.</Documentation>
    </StringVectorProperty>
    <Account/>
    <Options names="Deck StepControl StepsPerReport CFLMultiple SaturationChange Tolerance Flow Transport Output"
             defaults="StepControl=Automatic"/>
    <Include part="results"/>
  </Part>

  <ProxyGroup name="sources">
    <MRCMSourceProxy name="MRCMSimulation" label="MRCM Simulation" class="vtkMRCMSimulation">
      <Documentation short_help="Simulate water displacing oil."
                     long_help="Simulate a water flood of generated rock, or of rock from a file.">
        Apply starts the simulation, and the time controls then play it. The port Fields has saturation, pressure
        and velocity at each report time. The port History has rates, totals and work counters for every time step.
        To drive the flow by wells alone, set X Min Condition and X Max Condition to NoFlow.
      </Documentation>
      <Include part="live"/>
      <Options names="Rock File"/>
      <Account when="Rock=File RelativePermeability=Table"/>
      <Options names="Time Model Flow Transport Output"/>
      <Include part="results"/>
      <Hints>
        <ShowInMenu category="MRCM" icon=":/MRCM/simulation.svg"/>
        <Include part="results hints"/>
      </Hints>
    </MRCMSourceProxy>

    <SourceProxy name="MRCMRockReader" label="MRCM Rock Reader" class="vtkMRCMRockReader">
      <Documentation short_help="Read permeability and porosity." long_help="Read a rock file as an image.">
        Reads Eclipse, GSLIB, ESRI ASCII, plain-number, CSV, NumPy and HDF5 files, telling the format from the content.
        Inactive cells are hidden. Apply MRCM Simulate Rock to flood the result.
      </Documentation>
      <Options names="File"/>
      <Account/>
      <Include part="status"/>
      <Hints>
        <ReaderFactory file_description="Rock Files (MRCM)"
                       extensions="grdecl GRDECL inc INC data DATA dat gslib GSLIB sgems out prop perm asc npy h5 hdf5 txt csv tsv"/>
        <Include part="image hints"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="MRCMGridReader" label="MRCM Grid Reader" class="vtkMRCMGridReader">
      <Include part="grid reader"/>
      <Hints>
        <ReaderFactory file_description="Eclipse EGRID Files (MRCM)" extensions="egrid EGRID fegrid FEGRID"/>
        <Include part="grid reader hints"/>
      </Hints>
    </SourceProxy>

    <!-- The same again, for the files that MRCMRockReader takes too. OpenDataFile gives the first reader in the order
         of their names, which must stay that one. Python finds a proxy by its label, and so knows only the one above. -->
    <SourceProxy name="MRCMTextGridReader" label="MRCM Grid Reader" class="vtkMRCMGridReader">
      <Include part="grid reader"/>
      <Hints>
        <ReaderFactory file_description="Eclipse Decks and Grids (MRCM)" extensions="data DATA grdecl GRDECL inc INC"/>
        <Include part="grid reader hints"/>
      </Hints>
    </SourceProxy>

    <MRCMSourceProxy name="MRCMDeckReader" label="MRCM Deck Reader" class="vtkMRCMDeckReader">
      <Include part="deck reader"/>
      <Hints>
        <Include part="results hints"/>
      </Hints>
    </MRCMSourceProxy>

    <!-- Again a twin for File > Open, whose dialog lists the readers in the order of their labels. -->
    <MRCMSourceProxy name="MRCMWholeDeckReader" label="MRCM Deck Reader" class="vtkMRCMDeckReader">
      <Include part="deck reader"/>
      <Hints>
        <ReaderFactory file_description="Eclipse Deck Simulations (MRCM)" extensions="data DATA"/>
        <Include part="results hints"/>
      </Hints>
    </MRCMSourceProxy>

    <MRCMSourceProxy name="MRCMResultReader" label="MRCM Result Reader" class="vtkMRCMResultReader">
      <Documentation short_help="Read a saved simulation." long_help="Read the result file of a simulation.">
        Gives the ports Fields and History of the run that wrote the file, reading only the frame that is shown.
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name" command="SetTextOption" initial_string="FileName"
                            number_of_elements="1" default_values="" animateable="0">
        <FileListDomain name="files"/>
        <Documentation>The file that a simulation wrote as its ResultFileName.</Documentation>
      </StringVectorProperty>
      <Include part="results"/>
      <Hints>
        <ReaderFactory file_description="Result Files (MRCM)" extensions="h5 hdf5 mrcm"/>
        <Include part="results hints"/>
      </Hints>
    </MRCMSourceProxy>
  </ProxyGroup>

  <ProxyGroup name="filters">
    <MRCMSourceProxy name="MRCMSimulateRock" label="MRCM Simulate Rock" class="vtkMRCMSimulateRock">
      <Documentation short_help="Flood a grid of rock." long_help="Simulate a water flood of any image or grid.">
        As MRCM Simulation, with the permeability, porosity and initial saturation of the input, at its first time.
        Hidden cells are inactive. To drive the flow by wells alone, set X Min Condition and X Max Condition to NoFlow.
      </Documentation>
      <Include part="live"/>
      <Include part="rock input"/>
      <IntVectorProperty name="CellArrays" label="Cell Arrays" command="SetCellArrays" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="switch"/>
        <Documentation>Also takes rock types, regions, end points and the initial pressure from the input's arrays of
          those names, such as RockType and SWL.</Documentation>
      </IntVectorProperty>
      <Options names="Time Model Flow Transport Output"/>
      <Include part="results"/>
      <Hints>
        <ShowInMenu category="MRCM" icon=":/MRCM/simulation.svg"/>
        <Include part="results hints"/>
      </Hints>
    </MRCMSourceProxy>

    <MRCMSourceProxy name="MRCMVelocity" label="MRCM Velocity" class="vtkMRCMVelocity">
      <Documentation short_help="Solve for pressure and velocity."
                     long_help="Solve for the pressure and velocity that go with the input's saturation.">
        Solves the flow once for each time of the input. Adds Pressure and Velocity, and the field datum
        FlowErrorBound, which bounds the error against a solve on the fine grid.
      </Documentation>
      <Include part="flow"/>
      <Hints>
        <ShowInMenu category="MRCM" icon=":/MRCM/velocity.svg"/>
        <Include part="image hints"/>
      </Hints>
    </MRCMSourceProxy>

    <MRCMSourceProxy name="MRCMFlowDiagnostics" label="MRCM Flow Diagnostics" class="vtkMRCMFlowDiagnostics">
      <Documentation short_help="Find time of flight and well regions."
                     long_help="Find the time of flight, and the region that each well sweeps or drains.">
        As MRCM Velocity, and adds ForwardTimeOfFlight, BackwardTimeOfFlight, SweepRegion and DrainageRegion. The field
        data has LorenzCoefficient, and RegionNames, which names the well or side for each region's number.
      </Documentation>
      <Include part="flow"/>
      <StringVectorProperty name="SweepRegionLegend" command="GetSweepRegionLegend" information_only="1">
        <StringArrayHelper/>
      </StringVectorProperty>
      <StringVectorProperty name="DrainageRegionLegend" command="GetDrainageRegionLegend" information_only="1">
        <StringArrayHelper/>
      </StringVectorProperty>
      <Hints>
        <ShowInMenu category="MRCM" icon=":/MRCM/diagnostics.svg"/>
        <Include part="image hints"/>
      </Hints>
    </MRCMSourceProxy>

    <SourceProxy name="MRCMStreamlines" label="MRCM Streamlines" class="vtkMRCMStreamlines">
      <Documentation short_help="Draw streamlines." long_help="Draw streamlines of the velocity, with no seeds to place.">
        Takes a frame of a simulation, or the output of MRCM Velocity. The lines crowd where the flow is fast. They
        follow the velocities at the cells' centres, so they are a picture: MRCM Flow Diagnostics has the numbers.
      </Documentation>
      <Include part="grid input"/>
      <IntVectorProperty name="NumberOfLines" label="Number Of Lines" command="SetNumberOfLines" number_of_elements="1"
                         default_values="100">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>The number of seeds, each of which is followed upstream and downstream.</Documentation>
      </IntVectorProperty>
      <Include part="status"/>
      <Hints>
        <ShowInMenu category="MRCM" icon=":/MRCM/velocity.svg"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="MRCMWells" label="MRCM Wells" class="vtkMRCMWells">
      <Documentation short_help="Show the wells." long_help="Show the wells of a simulation, with their names.">
        Takes a frame of a simulation, or the output of MRCM Velocity. Each well is a line through the grid, with a
        point at either end of its open part; on a flat grid it is one point. The point array Name holds its name.
      </Documentation>
      <Include part="grid input"/>
      <Include part="status"/>
      <Hints>
        <ShowInMenu category="MRCM" icon=":/MRCM/wells.svg"/>
        <Representation view="RenderView" type="MRCMWellsRepresentation"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
