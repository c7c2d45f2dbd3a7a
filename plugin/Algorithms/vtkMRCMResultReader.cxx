#include "vtkMRCMResultReader.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMResultReader);

vtkMRCMResultReader::vtkMRCMResultReader() : vtkMRCMResultSource(0) {}

int vtkMRCMResultReader::CanReadFile(const char *path)
{
    return path && mrcm_results_recognises(path);
}

void vtkMRCMResultReader::Describe(vtkInformationVector *outputs)
{
    const std::string path = mrcm_options_get_text(MakeOptions().get(), "FileName");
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
        Keep(std::move(results));
    });
}
