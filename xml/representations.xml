<!-- How grids, the history and the wells are shown. generate_proxies.py replaces Include by the Part of that name. -->
<ServerManagerConfiguration>
  <Part name="surface">
    <SubProxy command="SetOverlay">
      <Proxy name="Overlay" proxygroup="representations" proxyname="MRCMOverlay"/>
      <ShareProperties subproxy="SurfaceRepresentation">
        <Exception name="Input"/>
        <Exception name="Visibility"/>
      </ShareProperties>
      <ExposedProperties>
        <PropertyGroup label="Reservoir">
          <Property name="ShowWells"/>
          <Property name="ShowWellNames"/>
          <Property name="ShowCaption"/>
          <Property name="CaptionColor" panel_visibility="advanced"/>
        </PropertyGroup>
      </ExposedProperties>
    </SubProxy>
    <Hints>
      <InitializationHelper class="vtkSMMRCMSurfaceHelper"/>
    </Hints>
  </Part>

  <ProxyGroup name="representations">
    <RepresentationProxy name="MRCMOverlay" class="vtkMRCMOverlay" processes="client|renderserver|dataserver">
      <Documentation>The wells and the caption that are drawn with a grid.</Documentation>
      <IntVectorProperty name="ShowWells" command="SetShowWells" number_of_elements="1" default_values="1">
        <BooleanDomain name="switch"/>
        <Documentation>Draws the wells: injectors blue, and producers red.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ShowWellNames" command="SetShowWellNames" number_of_elements="1" default_values="1">
        <BooleanDomain name="switch"/>
      </IntVectorProperty>
      <IntVectorProperty name="ShowCaption" command="SetShowCaption" number_of_elements="1" default_values="0">
        <BooleanDomain name="switch"/>
        <Documentation>Writes the frame's time, and the vertical exaggeration, in a corner.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="CaptionColor" command="SetCaptionColor" number_of_elements="3" default_values="1 1 1"
                            panel_widget="color_selector_with_palette">
        <Hints>
          <PropertyLink group="settings" proxy="ColorPalette" property="TextAnnotationColor" unlink_if_modified="1"/>
        </Hints>
      </DoubleVectorProperty>
      <!-- Shared with the surface. ParaView 6 calls Position Translation. -->
      <DoubleVectorProperty name="Scale" command="SetScale" number_of_elements="3" default_values="1 1 1"/>
      <DoubleVectorProperty name="Position" command="SetPosition" number_of_elements="3" default_values="0 0 0"/>
      <DoubleVectorProperty name="Translation" command="SetPosition" number_of_elements="3" default_values="0 0 0"/>
      <DoubleVectorProperty name="Orientation" command="SetOrientation" number_of_elements="3" default_values="0 0 0"/>
      <DoubleVectorProperty name="Origin" command="SetOrigin" number_of_elements="3" default_values="0 0 0"/>
    </RepresentationProxy>

    <!-- The hint RepresentationType would come too late: ParaView has by then left a 3D image without colours. -->
    <PVRepresentationProxy name="MRCMImageRepresentation" class="vtkMRCMRepresentation"
                           base_proxygroup="representations" base_proxyname="UniformGridRepresentation"
                           processes="client|renderserver|dataserver">
      <Documentation>As for any image, but starts as a surface rather than an outline.</Documentation>
      <Include part="surface"/>
    </PVRepresentationProxy>

    <PVRepresentationProxy name="MRCMLatticeRepresentation" class="vtkMRCMRepresentation"
                           base_proxygroup="representations" base_proxyname="GeometryRepresentation"
                           processes="client|renderserver|dataserver">
      <Documentation>The same, for a rectilinear or structured grid.</Documentation>
      <Include part="surface"/>
    </PVRepresentationProxy>

    <PVRepresentationProxy name="MRCMMeshRepresentation" class="vtkMRCMRepresentation"
                           base_proxygroup="representations" base_proxyname="UnstructuredGridRepresentation"
                           processes="client|renderserver|dataserver">
      <Documentation>The same, for an unstructured grid, however large.</Documentation>
      <Include part="surface"/>
    </PVRepresentationProxy>

    <MRCMChartProxy name="MRCMHistoryRepresentation" class="vtkXYChartRepresentation"
                    base_proxygroup="representations" base_proxyname="XYChartRepresentation"
                    processes="client|dataserver|renderserver" post_creation="SetChartTypeToLine">
      <Documentation>A line chart that starts with water cut and recovery.</Documentation>
      <StringVectorProperty name="Curves" number_of_elements="1" default_values="Field recovery">
        <MRCMCurvesDomain name="choices">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
          </RequiredProperties>
        </MRCMCurvesDomain>
        <Documentation>Shows curves of the field, or the rates and water cut of one well. In the GUI, the well's
          pressure then appears in a chart below.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="ShowPressure" number_of_elements="1" default_values="0">
        <BooleanDomain name="switch"/>
        <Documentation>Shows the pressure instead: the well's at its bottom hole, or the field's average.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="LineStyle" number_of_elements="1" default_values="1" panel_visibility="never"/>
      <StringVectorProperty name="SeriesVisibility" override="1" command="SetSeriesVisibility" element_types="2 0"
                            clean_command="ClearSeriesVisibilities" repeat_command="1"
                            number_of_elements_per_command="2">
        <MRCMHistorySeriesDomain name="array_list" hide_partial_arrays="0" default_mode="visibility">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
            <Property function="FieldDataSelection" name="AttributeType"/>
            <Property function="CompositeIndexSelection" name="CompositeDataSetIndex"/>
          </RequiredProperties>
        </MRCMHistorySeriesDomain>
        <Hints>
          <SeriesEditor supports_reordering="1"/>
        </Hints>
      </StringVectorProperty>
      <Hints>
        <InitializationHelper class="vtkSMXYChartRepresentationInitializationHelper"/>
        <InitializationHelper class="vtkSMMRCMChartHelper"/>
      </Hints>
    </MRCMChartProxy>

    <!-- Of ParaView's representations, only that of a selection draws both geometry and labels. -->
    <RepresentationProxy name="MRCMWellsRepresentation" class="vtkSelectionRepresentation"
                         processes="client|renderserver|dataserver">
      <Documentation>Lines and points, labelled with the point array Name.</Documentation>
      <InputProperty name="Input" command="SetInputConnection"/>
      <IntVectorProperty name="Visibility" command="SetVisibility" number_of_elements="1" default_values="1"
                         panel_visibility="never">
        <BooleanDomain name="switch"/>
      </IntVectorProperty>
      <DoubleVectorProperty name="Color" command="SetColor" number_of_elements="3" default_values="1 1 1"
                            panel_widget="color_selector"/>
      <DoubleVectorProperty name="LineWidth" command="SetLineWidth" number_of_elements="1" default_values="3"/>
      <DoubleVectorProperty name="PointSize" command="SetPointSize" number_of_elements="1" default_values="10"/>
      <DoubleVectorProperty name="Scale" command="SetScale" number_of_elements="3" default_values="1 1 1">
        <Documentation>Set it to the scale of the rock's display, where that is stretched.</Documentation>
      </DoubleVectorProperty>
      <SubProxy command="SetLabelRepresentation">
        <RepresentationProxy name="Labels" class="vtkDataLabelRepresentation"
                             processes="client|renderserver|dataserver">
          <IntVectorProperty name="ShowNames" command="SetPointLabelVisibility" number_of_elements="1"
                             default_values="1">
            <BooleanDomain name="switch"/>
          </IntVectorProperty>
          <DoubleVectorProperty name="NameColor" command="SetPointLabelColor" number_of_elements="3"
                                default_values="1 1 1" panel_widget="color_selector"/>
          <IntVectorProperty name="NameSize" command="SetPointLabelFontSize" number_of_elements="1"
                             default_values="16"/>
          <IntVectorProperty name="Bold" command="SetPointLabelBold" number_of_elements="1" default_values="1"/>
          <IntVectorProperty name="Shadow" command="SetPointLabelShadow" number_of_elements="1" default_values="1"/>
          <IntVectorProperty name="FromArray" command="SetPointLabelMode" number_of_elements="1" default_values="6"/>
          <IntVectorProperty name="Limit" command="SetMaximumNumberOfLabels" number_of_elements="1"
                             default_values="1000000"/>
          <StringVectorProperty name="Array" command="SetPointFieldDataArrayName" number_of_elements="1"
                                default_values="Name"/>
        </RepresentationProxy>
        <ExposedProperties>
          <Property name="ShowNames"/>
          <Property name="NameColor"/>
          <Property name="NameSize"/>
        </ExposedProperties>
      </SubProxy>
    </RepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
