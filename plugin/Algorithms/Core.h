// The C API in C++ terms: handles that free themselves, and failures as exceptions.
#ifndef MRCM_PLUGIN_CORE_H
#define MRCM_PLUGIN_CORE_H

#include "mrcm/mrcm.h"

#include <memory>
#include <stdexcept>
#include <string>

namespace mrcm
{
// Caught in vtkMRCMAlgorithm::ProcessRequest, and never seen by VTK.
struct Failure : std::runtime_error {
    explicit Failure(const std::string &message, mrcm_status status = MRCM_BAD_INPUT)
        : std::runtime_error(message), Status(status)
    {
    }
    mrcm_status Status;
};

template <class Object, void (*Destroy)(Object *)> struct Destroyer {
    void operator()(Object *object) const
    {
        Destroy(object);
    }
};
template <class Object, void (*Destroy)(Object *)> using Handle = std::unique_ptr<Object, Destroyer<Object, Destroy>>;

using Flow = Handle<mrcm_flow, mrcm_flow_destroy>;
using Options = Handle<mrcm_options, mrcm_options_destroy>;
using Results = Handle<mrcm_results, mrcm_results_destroy>;
using Rock = Handle<mrcm_rock, mrcm_rock_destroy>;
using Text = Handle<char, mrcm_text_destroy>;
using Wells = Handle<mrcm_wells, mrcm_wells_destroy>;

// Calls a function whose last parameter is the error.
template <class Function, class... Arguments> void Call(Function function, Arguments... arguments)
{
    mrcm_error error{};
    if (const mrcm_status status = function(arguments..., &error))
        throw Failure(error.message, status);
}

// Calls a function whose last two parameters are a new object and the error.
template <class Owner, class Function, class... Arguments> Owner Create(Function function, Arguments... arguments)
{
    typename Owner::pointer object = nullptr;
    Call(function, arguments..., &object);
    return Owner(object);
}
} // namespace mrcm

#endif
