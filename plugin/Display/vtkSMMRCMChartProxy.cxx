#include "vtkSMMRCMChartProxy.h"

#include "Curves.h"
#include "Gui.h"
#include "Proxies.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMViewLayoutProxy.h>
#include <vtkSMViewProxy.h>

#include <algorithm>
#include <utility>

namespace
{
using Texts = std::vector<std::string>;

vtkSMStringVectorProperty *TextsOf(vtkSMProxy *proxy, const char *name)
{
    return vtkSMStringVectorProperty::SafeDownCast(proxy->GetProperty(name));
}

// Such a property lists rows, each of which starts with the name of a series.
void SetRow(vtkSMProxy *chart, const char *property, const Texts &row)
{
    Texts rows = TextsOf(chart, property)->GetElements();
    size_t at = 0;
    while (at < rows.size() && rows[at] != row[0])
        at += row.size();
    rows.resize(std::max(rows.size(), at + row.size()));
    std::copy(row.begin(), row.end(), rows.begin() + long(at));
    TextsOf(chart, property)->SetElements(rows);
}

// Unless the user has written another. The annotation remembers ours, in a saved state too.
bool OfferTitle(vtkSMProxy *view, const std::string &property, const std::string &title)
{
    const std::string key = "MRCM" + property, present = vtkSMPropertyHelper(view, property.c_str()).GetAsString();
    if (!present.empty() && !(view->HasAnnotation(key.c_str()) && present == view->GetAnnotation(key.c_str())))
        return false;
    if (title != present) {
        view->SetAnnotation(key.c_str(), title.c_str());
        vtkSMPropertyHelper(view, property.c_str()).Set(title.c_str());
    }
    return true;
}

std::vector<vtkSMMRCMChartProxy *> HistoriesIn(vtkSMProxy *view, vtkSMProxy *except)
{
    std::vector<vtkSMMRCMChartProxy *> histories;
    for (vtkSMProxy *shown : mrcm::ShownIn(view, except))
        if (auto *history = vtkSMMRCMChartProxy::SafeDownCast(shown))
            histories.push_back(history);
    return histories;
}

std::string SourceName(vtkSMProxy *chart)
{
    const char *name = chart->GetSessionProxyManager()->GetProxyName("sources", mrcm::InputOf(chart));
    return name ? name : "";
}

void OfferPrefix(vtkSMProxy *chart, const std::string &name)
{
    vtkSMPropertyHelper prefix(chart, "SeriesLabelPrefix");
    if (!(prefix.GetAsString() && *prefix.GetAsString()))
        prefix.Set((name + ": ").c_str());
    chart->UpdateVTKObjects();
}

// The chart of pressures that was made for `view`. Null if there is none.
vtkSMViewProxy *ViewBelow(vtkSMViewProxy *view)
{
    for (vtkSMViewProxy *other : mrcm::ViewsBeside(view))
        if (view->HasAnnotation("MRCMAbove") && other->HasAnnotation("MRCMBelow") &&
            std::string(view->GetAnnotation("MRCMAbove")) == other->GetAnnotation("MRCMBelow"))
            return other;
    return nullptr;
}

vtkSMViewProxy *NewViewBelow(vtkSMViewProxy *view)
{
    vtkSMViewLayoutProxy *layout = vtkSMViewLayoutProxy::FindLayout(view);
    if (!layout)
        return nullptr;
    const auto made = vtk::TakeSmartPointer(view->GetSessionProxyManager()->NewProxy("views", "XYChartView"));
    vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
    controller->InitializeProxy(made);
    made->SetAnnotation("MRCMBelow", view->GetGlobalIDAsString());
    view->SetAnnotation("MRCMAbove", view->GetGlobalIDAsString());
    controller->RegisterViewProxy(made);
    auto *below = vtkSMViewProxy::SafeDownCast(made);
    layout->AssignView(layout->SplitVertical(layout->GetViewLocation(view), 0.62) + 1, below);
    mrcm::Activate(view);
    return below;
}
} // namespace

vtkStandardNewMacro(vtkSMMRCMChartProxy);

std::string vtkSMMRCMChartProxy::GetChoice()
{
    return vtkSMPropertyHelper(this, "Curves").GetAsString();
}

bool vtkSMMRCMChartProxy::IsOfPressure()
{
    return vtkSMPropertyHelper(this, "ShowPressure").GetAsInt();
}

// The columns need not be there yet: the first Apply may have failed, or a live run have only begun.
void vtkSMMRCMChartProxy::ChooseSeries()
{
    Choice = GetChoice();
    WasOfPressure = IsOfPressure();
    Texts shown = TextsOf(this, "SeriesVisibility")->GetElements();
    for (size_t at = 1; at < shown.size(); at += 2)
        shown[at] = "0";
    TextsOf(this, "SeriesVisibility")->SetElements(shown);
    const std::string style = std::to_string(vtkSMPropertyHelper(this, "LineStyle").GetAsInt());
    for (const mrcm::Curve &curve : mrcm::ChartOf(Choice, WasOfPressure, "").Curves) {
        SetRow(this, "SeriesVisibility", {curve.Column, "1"});
        SetRow(this, "SeriesLabel", {curve.Column, curve.Label});
        SetRow(this, "SeriesColor", {curve.Column, curve.Color[0], curve.Color[1], curve.Color[2]});
        SetRow(this, "SeriesPlotCorner", {curve.Column, curve.IsOnRight ? "1" : "0"});
        SetRow(this, "SeriesLineStyle", {curve.Column, style});
    }
}

// A state brings its own series.
int vtkSMMRCMChartProxy::LoadXMLState(vtkPVXMLElement *element, vtkSMProxyLocator *locator)
{
    const int status = Superclass::LoadXMLState(element, locator);
    Choice = GetChoice();
    WasOfPressure = IsOfPressure();
    HasJoined = true;
    return status;
}

void vtkSMMRCMChartProxy::UpdateVTKObjects()
{
    const bool isNew = !Choice.empty() && (GetChoice() != Choice || IsOfPressure() != WasOfPressure);
    if (isNew)
        ChooseSeries();
    Superclass::UpdateVTKObjects();
    vtkSMViewProxy *view = mrcm::ViewOf(this);
    if (!isNew || !view)
        return;
    TitleView();
    for (vtkSMProxy *other : HistoriesIn(view, this)) { // they share the axes
        vtkSMPropertyHelper(other, "Curves").Set(Choice.c_str());
        vtkSMPropertyHelper(other, "ShowPressure").Set(WasOfPressure);
        other->UpdateVTKObjects();
    }
    if (mrcm::IsByHand())
        mrcm::Later(this, [this] { ShowPressureBelow(); });
}

void vtkSMMRCMChartProxy::PostUpdateData(bool usedCache)
{
    Superclass::PostUpdateData(usedCache);
    TitleView();
}

void vtkSMMRCMChartProxy::AddConsumer(vtkSMProperty *property, vtkSMProxy *consumer)
{
    Superclass::AddConsumer(property, consumer);
    if (!vtkSMViewProxy::SafeDownCast(consumer) || !mrcm::InputOf(this) || std::exchange(HasJoined, true))
        return;
    JoinOthers(consumer);
}

void vtkSMMRCMChartProxy::TitleView()
{
    vtkSMViewProxy *view = mrcm::ViewOf(this);
    if (!view || !mrcm::InputOf(this))
        return;
    const std::string settings = mrcm::FieldText(mrcm::InputOf(this)->GetDataInformation(0), "MRCMSettings");
    const mrcm::Chart chart = mrcm::ChartOf(GetChoice(), IsOfPressure(), settings);
    const bool isOther = chart.Left != vtkSMPropertyHelper(view, "LeftAxisTitle").GetAsString();
    if (OfferTitle(view, "LeftAxisTitle", chart.Left) && isOther)
        vtkSMPropertyHelper(view, "LegendLocation").Set(chart.LegendPlace);
    OfferTitle(view, "RightAxisTitle", chart.Right);
    const bool hadYears = vtkSMPropertyHelper(view, "BottomAxisTitle").GetAsString() == std::string("Year");
    if (OfferTitle(view, "BottomAxisTitle", chart.Bottom) && (hadYears || !chart.Years.empty())) {
        vtkSMPropertyHelper(view, "BottomAxisUseCustomLabels").Set(!chart.Years.empty());
        TextsOf(view, "BottomAxisLabels")->SetElements(chart.Years);
    }
    view->UpdateVTKObjects();
}

// A further run in a chart shows the same curves as the first, in another style of line. The legend names both.
void vtkSMMRCMChartProxy::JoinOthers(vtkSMProxy *view)
{
    constexpr int Styles = 5;
    const auto others = HistoriesIn(view, this);
    if (others.empty())
        return;
    for (const char *name : {"Curves", "ShowPressure"})
        GetProperty(name)->Copy(others.front()->GetProperty(name));
    vtkSMPropertyHelper(this, "LineStyle").Set(1 + int(others.size()) % Styles);
    ChooseSeries();
    const std::string first = SourceName(others.front()), own = SourceName(this);
    OfferPrefix(others.front(), first);
    OfferPrefix(this, own == first ? own + " (" + std::to_string(others.size() + 1) + ")" : own);
    if (mrcm::IsByHand())
        mrcm::Later(this, [this] { ShowPressureBelow(); });
}

// A chart has two vertical axes, and a well has three kinds of curve.
void vtkSMMRCMChartProxy::ShowPressureBelow()
{
    vtkSMViewProxy *view = mrcm::ViewOf(this);
    if (!view || IsOfPressure() || !mrcm::IsWell(Choice))
        return;
    vtkSMViewProxy *below = ViewBelow(view) ? ViewBelow(view) : NewViewBelow(view);
    vtkSMProxy *pressure =
        below ? vtkNew<vtkSMParaViewPipelineControllerWithRendering>()->Show(mrcm::InputOf(this), 1, below) : nullptr;
    if (!pressure)
        return;
    vtkSMPropertyHelper(pressure, "Curves").Set(Choice.c_str());
    vtkSMPropertyHelper(pressure, "ShowPressure").Set(1);
    pressure->UpdateVTKObjects();
    below->StillRender();
}
