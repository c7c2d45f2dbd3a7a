// What happens when ParaView loads the plugin. Version 5.11 has no hook for that, hence a static initialiser.
#include "Gui.h"

#include <vtkPVVersion.h>
#include <vtkSMSettings.h>

#ifdef MRCM_WITH_PYTHON
#include <vtkPythonInterpreter.h>
#endif

#include <dlfcn.h>
#include <filesystem>
#include <string>

namespace
{
// With a recent libexpat, ParaView 5 cannot read its own default, appended data. A default that the user saved wins.
void SaveXMLAsBinary()
{
    std::string writers;
    for (const char *name :
         {"ImageData", "PImageData", "RectilinearGrid", "PRectilinearGrid", "StructuredGrid", "PStructuredGrid",
          "UnstructuredGrid", "PUnstructuredGrid", "PolyData", "PPolyData", "Table", "PTable", "MultiBlockData", "PVD"})
        writers += std::string(writers.empty() ? "" : ",") + "\"XML" + name + R"(Writer": {"DataMode": 1})";
    vtkSMSettings::GetInstance()->AddCollectionFromString("{\"writers\": {" + writers + "}}", 1.0);
}

// The module mrcm lies in a folder beside the plugin: ParaView 6 drops the proxies of a plugin that embeds one.
void OfferPythonModule()
{
#ifdef MRCM_WITH_PYTHON
    Dl_info library{};
    std::error_code failure;
    if (dladdr(reinterpret_cast<void *>(&OfferPythonModule), &library))
        vtkPythonInterpreter::PrependPythonPath(
            (std::filesystem::canonical(library.dli_fname, failure).parent_path() / "python").c_str());
#endif
}

bool Load() noexcept
{
    if (PARAVIEW_VERSION_MAJOR < 6)
        SaveXMLAsBinary();
    OfferPythonModule();
    mrcm::MendWidgets();
    return true;
}

[[maybe_unused]] const bool IsLoaded = Load();
} // namespace
