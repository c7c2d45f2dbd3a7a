#include "vtkMRCMResultReader.h"

#include "Mesh.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMResultReader);

vtkMRCMResultReader::vtkMRCMResultReader() : vtkMRCMResultSource(0) {}

int vtkMRCMResultReader::CanReadFile(const char *path)
{
    return path && mrcm_results_recognises(path);
}

int vtkMRCMResultReader::OutputType(vtkDataObject *)
{
    return mrcm_results_have_corners(FileName().c_str()) ? VTK_UNSTRUCTURED_GRID : VTK_IMAGE_DATA;
}

void vtkMRCMResultReader::Forget()
{
    Superclass::Forget();
    Mesh.reset();
}

void vtkMRCMResultReader::Describe(vtkInformationVector *outputs)
{
    const std::string path = FileName();
    Ranks.Together([&] {
        auto results =
            mrcm::CreatePart<mrcm::Results>(Layout, mrcm_results_open_part, Ranks.Checked(), path.c_str(), &Monitor);
        int count = results ? mrcm_results_frame_count(results.get()) : 0;
        Ranks.Share(mrcm::Ranks::Own() == 0, count);
        std::vector<double> times(count);
        for (int index = 0; index < count && results; index++)
            times[index] = mrcm_results_frame_time(results.get(), index);
        mrcm::Call(mrcm_ranks_share, Ranks.Checked(), mrcm::Ranks::Own() == 0, times.data(), count * sizeof(double));
        DescribeTimes(std::move(times), outputs);
        mrcm::DescribeGrid(Layout.get(), outputs->GetInformationObject(0));
        const mrcm_rock *rock = results ? mrcm_results_rock(results.get()) : nullptr;
        const bool isMesh = Ranks.Any(rock && mrcm_rock_geometry(rock, MRCM_GEOMETRY_CORNERS, nullptr));
        if (isMesh != (vtkDataObject::GetData(outputs, 0)->GetDataObjectType() == VTK_UNSTRUCTURED_GRID))
            throw mrcm::Failure("'" + path + "' was replaced while it was being opened: open it again");
        Mesh = isMesh ? std::optional(mrcm::OwnMesh(rock, Layout.get())) : std::nullopt;
        Keep(std::move(results));
    });
}

void vtkMRCMResultReader::ProduceFrame(vtkInformation *output, int index)
{
    if (Mesh)
        Fill(*Mesh, output, index);
    else
        Superclass::ProduceFrame(output, index);
}
