#include "vtkMRCMFlowDiagnostics.h"

#include "Outputs.h"

#include <vtkCellData.h>
#include <vtkObjectFactory.h>

namespace
{
void FillLegend(const double *regions, vtkIdType cells, vtkStringArray *names, vtkStringArray *legend)
{
    std::vector<bool> occurs(names->GetNumberOfValues());
    for (vtkIdType cell = 0; cell < cells; cell++)
        occurs.at(size_t(regions[cell])) = true;
    legend->Reset();
    for (int region = 0; region < names->GetNumberOfValues(); region++) {
        if (occurs[region]) {
            legend->InsertNextValue(std::to_string(region));
            legend->InsertNextValue(names->GetValue(region));
        }
    }
}
} // namespace

vtkStandardNewMacro(vtkMRCMFlowDiagnostics);

vtkStringArray *vtkMRCMFlowDiagnostics::GetSweepRegionLegend()
{
    return SweepLegend;
}

vtkStringArray *vtkMRCMFlowDiagnostics::GetDrainageRegionLegend()
{
    return DrainageLegend;
}

void vtkMRCMFlowDiagnostics::AddDerived(mrcm_flow *flow, const mrcm::Piece &piece)
{
    const mrcm_fields *fields = nullptr;
    double lorenzCoefficient = 0;
    if (flow)
        mrcm::Call(mrcm_flow_diagnose, flow, &fields, &lorenzCoefficient);
    Ranks.Share(flow, lorenzCoefficient);
    mrcm::AddFields(fields, piece);
    mrcm::AddFieldDatum("LorenzCoefficient", lorenzCoefficient, piece.Data);
    piece.Data->GetCellData()->SetActiveScalars("DrainageRegion");

    if (!flow)
        return;

    // Indexed by a region's number.
    vtkNew<vtkStringArray> names;
    names->SetName("RegionNames");
    names->InsertNextValue("None");
    for (int region = 1; const char *name = mrcm_flow_region_name(flow, region); region++)
        names->InsertNextValue(name);
    piece.Data->GetFieldData()->AddArray(names);
    FillLegend(mrcm_fields_values(fields, "SweepRegion", nullptr), mrcm::CellCount(piece.Held), names, SweepLegend);
    FillLegend(mrcm_fields_values(fields, "DrainageRegion", nullptr), mrcm::CellCount(piece.Held), names,
               DrainageLegend);
}
