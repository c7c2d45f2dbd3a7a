// The C API in C++ terms: handles that free themselves, and failures as exceptions.
#ifndef MRCM_PLUGIN_CORE_H
#define MRCM_PLUGIN_CORE_H

#include "mrcm/mrcm.h"

#include <memory>
#include <optional>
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
    bool IsShared = false; // by all ranks
};

// What `step` throws, if anything.
template <class Step> std::optional<Failure> FailureOf(Step step)
{
    try {
        step();
    } catch (const Failure &failure) {
        return failure;
    } catch (const std::bad_alloc &) {
        return Failure("out of memory while making ParaView's arrays", MRCM_NO_MEMORY);
    } catch (const std::exception &exception) {
        return Failure(exception.what());
    }
    return std::nullopt;
}

template <class Object, void (*Destroy)(Object *)> struct Destroyer {
    void operator()(Object *object) const
    {
        Destroy(object);
    }
};
template <class Object, void (*Destroy)(Object *)> using Handle = std::unique_ptr<Object, Destroyer<Object, Destroy>>;

using Flow = Handle<mrcm_flow, mrcm_flow_destroy>;
using Layout = Handle<mrcm_layout, mrcm_layout_destroy>;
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

// Calls a function whose last three parameters are a new layout, this rank's part of an object, and the error.
template <class Owner, class Function, class... Arguments>
Owner CreatePart(Layout &layout, Function function, Arguments... arguments)
{
    mrcm_layout *made = nullptr;
    Owner part = Create<Owner>(function, arguments..., &made);
    layout.reset(made);
    return part;
}
} // namespace mrcm

#endif
