#include "vtkMRCMResultReader.h"

#include "Outputs.h"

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
    auto results = mrcm::Create<mrcm::Results>(mrcm_results_open, path.c_str(), &Monitor);
    std::vector<double> times;
    times.reserve(mrcm_results_frame_count(results.get()));
    for (int index = 0; index < mrcm_results_frame_count(results.get()); index++)
        times.push_back(mrcm_results_frame_time(results.get(), index));
    if (times.empty())
        throw mrcm::Failure("FileName: '" + path + "' holds no frame yet", MRCM_FILE_ERROR);

    const mrcm_rock *rock = mrcm_results_rock(results.get());
    DescribeTimes(std::move(times), outputs);
    mrcm::DescribeGrid(rock, outputs->GetInformationObject(0));
    Keep(std::move(results), mrcm::GridImage(rock));
}
