#include "vtkMRCMFlowDiagnostics.h"

#include "Outputs.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>

vtkStandardNewMacro(vtkMRCMFlowDiagnostics);

void vtkMRCMFlowDiagnostics::AddDerived(mrcm_flow *flow, vtkImageData *image)
{
    const mrcm_fields *fields = nullptr;
    double lorenzCoefficient = 0;
    mrcm::Call(mrcm_flow_diagnose, flow, &fields, &lorenzCoefficient);
    mrcm::AddFields(fields, image);
    mrcm::AddFieldDatum("LorenzCoefficient", lorenzCoefficient, image);
    image->GetCellData()->SetActiveScalars("DrainageRegion");

    // Indexed by a region's number.
    vtkNew<vtkStringArray> names;
    names->SetName("RegionNames");
    names->InsertNextValue("None");
    for (int region = 1; const char *name = mrcm_flow_region_name(flow, region); region++)
        names->InsertNextValue(name);
    image->GetFieldData()->AddArray(names);
}
