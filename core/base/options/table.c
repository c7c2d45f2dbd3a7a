/* Every option, declared once. Validation, stored settings, the panels and the reference all come from here. */
#include "base/options/options.h"

#include <float.h>
#include <limits.h>
#include <string.h>

#define ROW(name, member, type, count, text, minimum, maximum, choices, unit, help)                                    \
    {                                                                                                                  \
        {name, GROUP, MRCM_OPTION_##type, count, text, minimum, maximum, choices, unit, help},                         \
            offsetof(mrcm_options, member)                                                                             \
    }
#define REAL(name, member, count, text, minimum, maximum, unit, help)                                                  \
    ROW(name, member, REAL, count, text, minimum, maximum, NULL, unit, help)
#define INTEGER(name, member, count, text, minimum, maximum, help)                                                     \
    ROW(name, member, INTEGER, count, text, minimum, maximum, NULL, "", help)
#define SWITCH(name, member, text, help) ROW(name, member, SWITCH, 1, text, 0, 1, NULL, "", help)
#define CHOICE(name, member, text, choices, help)                                                                      \
    ROW(name, member, CHOICE, 1, text, 0, (int)(sizeof(choices) / sizeof *(choices)) - 2, choices, "", help)
#define TEXT(name, member, help) ROW(name, member, TEXT, 1, "", 0, 0, NULL, "", help)
#define PATH(name, member, help) ROW(name, member, PATH, 1, "", 0, 0, NULL, "", help)
#define SIDE(name, side, condition, value, where)                                                                      \
    CHOICE(name "Condition", side_condition[side], condition, conditions,                                              \
           "What holds on the side of " where                                                                          \
           ". Hydrostatic is a pressure that grows with depth by the fluid's weight."),                                \
        REAL(name "Value", side_value[side], 1, value, -DBL_MAX, DBL_MAX, "m/day or bar; ft/day or psi",               \
             "The outward normal velocity, or the pressure, on the side of " where                                     \
             ". A negative velocity injects. A Hydrostatic pressure is that at the top of the grid.")

#define POSITIVE DBL_MIN
#define LENGTH "m; ft"
#define PER_PRESSURE "1/bar; 1/psi"
#define PRESSURE "bar; psi"
#define DENSITY "kg/m3; lb/ft3"

static const char *const rocks[] = {"Gaussian", "Channels", "Uniform", "File", NULL};
static const char *const transforms[] = {"None", "Exp", "Pow10", NULL};
static const char *const unit_systems[] = {"Consistent", "Metric", "Field", "Lab", NULL};
static const char *const curves[] = {"Corey", "Table", NULL};
static const char *const conditions[] = {"NoFlow", "Flux", "Pressure", "Hydrostatic", NULL};
static const char *const upwindings[] = {"Hybrid", "PhasePotential", NULL};
static const char *const flow_solvers[] = {"MRCM", "Fine", NULL};
static const char *const spaces[] = {"Linear", "Constant", "Quadratic", "Physics", "Full", NULL};
static const char *const robins[] = {"Constant", "Adaptive", NULL};
static const char *const downscalings[] = {"Stitch", "Mean", NULL};
static const char *const transport_solvers[] = {"Reordered",       "InflectionPoint", "Dogleg", "Reflective",
                                                "UnderRelaxation", "Explicit",        NULL};
static const char *const schemes[] = {"SI", "SFI", NULL};
static const char *const accelerations[] = {"Anderson", "Aitken", "None", NULL};
static const char *const time_units[] = {"PVI", "Time", NULL};
static const char *const step_controls[] = {"Fixed", "CFL", "Adaptive", "Automatic", NULL};

/* Where a unit has two parts, the first is for Metric units and the second for Field units. */
static const mrcm_option_row table[] = {
#define GROUP MRCM_GROUP_ROCK
    CHOICE("Rock", rock, "Gaussian", rocks,
           "Where permeability comes from: a self-similar Gaussian field, winding channels, one value, or a file."),
    INTEGER("Cells", cells, 3, "64 64 1", 1, INT_MAX, "The number of cells along x, y and z."),
    REAL("DomainSize", domain_size, 3, "1 1 1", POSITIVE, DBL_MAX, LENGTH, "The size of the grid along x, y and z."),
    REAL("Permeability", permeability, 1, "1", POSITIVE, DBL_MAX, "mD", "The geometric mean of the permeability."),
    REAL("Contrast", contrast, 1, "1e6", 1, 1e16, "", "The largest permeability over the smallest."),
    INTEGER("Seed", seed, 1, "1", 0, INT_MAX, "Chooses the random field, which is the same on every platform."),
#undef GROUP
#define GROUP MRCM_GROUP_FILE
    PATH("FileName", file_name, "The rock file: Eclipse, GSLIB, ESRI ASCII, plain numbers, CSV, NumPy or HDF5."),
    PATH("PorosityFileName", porosity_file_name,
         "A second file with the porosity, of the whole grid or of the window. Optional."),
    INTEGER("FileCells", file_cells, 3, "0 0 0", 0, INT_MAX,
            "The file's number of cells along x, y and z. Zeros take them from the file."),
    REAL("FileCellSize", file_cell_size, 3, "0 0 0", 0, DBL_MAX, LENGTH,
         "The size of a cell along the output's x, y and z. Zero takes it from the file, or is 1 if it has none."),
    INTEGER("FileWindow", file_window, 6, "0 0 0 0 0 0", 0, INT_MAX,
            "The part to keep: i1 i2 j1 j2 k1 k2 of the file, from 1, inclusive. Zeros keep everything."),
    SWITCH("FileSwapXY", file_swap_xy, "0", "Swaps the x and y axes, and Kx with Ky, after the window is taken."),
    TEXT("FileArray", file_array,
         "The data set, column or keyword to read, where the file has several. 'Porosity' reads unnamed numbers as "
         "porosity."),
    CHOICE("FileTransform", file_transform, "None", transforms,
           "For files that hold the natural (Exp) or decimal (Pow10) logarithm of permeability."),
    REAL("FileScale", file_scale, 1, "1", POSITIVE, DBL_MAX, "",
         "Multiplies the file's permeability, after the transform; or its porosity, if there is no permeability."),
    REAL("FilePorosityScale", file_porosity_scale, 1, "1", POSITIVE, DBL_MAX, "",
         "Multiplies the porosity that is read: 0.01 for a file in per cent."),
#undef GROUP
#define GROUP MRCM_GROUP_MODEL
    CHOICE("Units", units, "Consistent", unit_systems,
           "Consistent: dimensionless or SI. Metric: m, mD, cP, bar, day, m3/day, kg/m3, m/s2. "
           "Field: ft, mD, cP, psi, day, bbl/day, lb/ft3, ft/s2. Lab: cm, mD, cP, atm, hour, cm3/hour, g/cm3, cm/s2."),
    REAL("Porosity", porosity, 1, "1", POSITIVE, 1, "", "The porosity, as a fraction, where no array gives it."),
    REAL("InitialSaturation", initial_saturation, 1, "0", 0, 1, "",
         "The water saturation at the start, where no array gives it."),
    REAL("WaterViscosity", water_viscosity, 1, "1", POSITIVE, DBL_MAX, "cP", "The viscosity of water."),
    REAL("OilViscosity", oil_viscosity, 1, "10", POSITIVE, DBL_MAX, "cP", "The viscosity of oil."),
    REAL("WaterDensity", water_density, 1, "1000", 0, DBL_MAX, DENSITY, "The density of water. Used with gravity."),
    REAL("OilDensity", oil_density, 1, "800", 0, DBL_MAX, DENSITY, "The density of oil. Used with gravity."),
    REAL("Gravity", gravity, 3, "0 0 0", -DBL_MAX, DBL_MAX, "m/s2; ft/s2",
         "The acceleration of gravity, pointing down. In Eclipse files z is depth, so it points along +z."),
    CHOICE("RelativePermeability", relative_permeability, "Corey", curves, "Power-law curves, or a table in a file."),
    PATH("TableFileName", table_file_name, "Eclipse's SWOF, or SWFN with SOF2; or columns Sw, krw and kro."),
    SWITCH("WholeTable", whole_table, "0",
           "Also takes from TableFileName its capillary pressure, its further tables, and the keywords that Tables "
           "knows."),
    REAL("WaterExponent", water_exponent, 1, "2", 1, 20, "", "The Corey exponent of water."),
    REAL("OilExponent", oil_exponent, 1, "2", 1, 20, "", "The Corey exponent of oil."),
    REAL("ResidualWater", residual_water, 1, "0", 0, 1, "", "The saturation below which water does not move."),
    REAL("ResidualOil", residual_oil, 1, "0", 0, 1, "", "The oil saturation below which oil does not move."),
    REAL("WaterEndPoint", water_end_point, 1, "1", POSITIVE, DBL_MAX, "",
         "The relative permeability of water at residual oil."),
    REAL("OilEndPoint", oil_end_point, 1, "1", POSITIVE, DBL_MAX, "",
         "The relative permeability of oil at residual water."),
    REAL("EntryPressure", entry_pressure, 1, "0", 0, 1e30, PRESSURE,
         "The capillary pressure at residual oil, in Brooks and Corey's curve. Zero leaves capillarity out."),
    REAL("PoreSizeIndex", pore_size_index, 1, "2", 0.2, 100, "",
         "Brooks and Corey's lambda: the capillary pressure goes as the normalised saturation to the power -1/lambda."),
    REAL("WaterCompressibility", compressibility[0], 1, "0", 0, 1e30, PER_PRESSURE,
         "The share by which water shrinks for each unit of pressure."),
    REAL("OilCompressibility", compressibility[1], 1, "0", 0, 1e30, PER_PRESSURE,
         "The share by which oil shrinks for each unit of pressure."),
    REAL("RockCompressibility", rock_compressibility, 1, "0", 0, 1e30, PER_PRESSURE,
         "The share by which the pores grow for each unit of pressure."),
    REAL("WaterVolumeFactor", volume_factor[0], 1, "1", 1e-6, 1e6, "",
         "Water's volume at ReferencePressure, over its volume at the surface, where rates and densities are given."),
    REAL("OilVolumeFactor", volume_factor[1], 1, "1", 1e-6, 1e6, "",
         "Oil's volume at ReferencePressure, over its volume at the surface, where rates and densities are given."),
    REAL("ReferencePressure", reference_pressure, 1, "0", -1e30, 1e30, PRESSURE,
         "The pressure at which the porosity and the volume factors hold."),
    REAL("InitialPressure", initial_pressure, 1, "0", 0, 1e30, PRESSURE,
         "The pressure at the start: in every cell, or with Equilibrium at DatumDepth. A compressible case needs one."),
    SWITCH("Equilibrium", equilibrium, "0",
           "Starts with oil at rest on water, and between them the transition zone of the capillary pressure."),
    REAL("DatumDepth", datum_depth, 1, "0", -1e30, 1e30, LENGTH,
         "Where InitialPressure holds. A grid without depths of its own has its coordinate along Gravity."),
    REAL("ContactDepth", contact_depth, 1, "0", -1e30, 1e30, LENGTH,
         "The free water level, where the two phases have the same pressure."),
    TEXT("Tables", tables,
         "Eclipse's keywords, as in a deck: SWOF, or SWFN with SOF2; PVTW, PVCDO or PVDO, DENSITY and ROCK; EQUIL. "
         "Each has a record for every rock type or region, and overrules the properties that say the same."),
    SIDE("XMin", 0, "Flux", "-1", "lowest x"),
    SIDE("XMax", 1, "Flux", "1", "highest x"),
    SIDE("YMin", 2, "NoFlow", "0", "lowest y"),
    SIDE("YMax", 3, "NoFlow", "0", "highest y"),
    SIDE("ZMin", 4, "NoFlow", "0", "lowest z"),
    SIDE("ZMax", 5, "NoFlow", "0", "highest z"),
    REAL("InjectedSaturation", injected_saturation, 1, "1", 0, 1, "", "The water saturation of whatever flows in."),
    TEXT("Wells", wells,
         "One well a line, such as 'INJ i=1 j=1 rate=79.5 radius=0.1' or 'PROD i=60 j=60 k=1:7 bhp=395 radius=0.1'. "
         "Cells count from 1; x= and y= may replace i and j. A positive rate injects (m3/day; bbl/day). Without a "
         "radius the well is a point source. A later line such as 'INJ from=365 rate=40' changes the control. "
         "Several limits hold at once, as in 'kind=producer oil=500 liquid=900 bhp=120 max_cut=0.95', and such a well "
         "never flows against its kind. path=x,y,z;x,y,z places a deviated well."),
    TEXT("Aquifers", aquifers,
         "Bodies of water outside the grid, and the faces that they feed, one statement a line: 'A fetkovich "
         "volume=2e8 compressibility=1e-4 index=50' or 'A carter-tracy permeability=100 porosity=0.3 "
         "compressibility=1e-4 radius=500 thickness=20', and then 'A connect face=I- k=3:10'."),
    CHOICE("Upwinding", upwinding, "Hybrid", upwindings,
           "Hybrid is the paper's discretisation. PhasePotential takes each phase's mobility from the cell that it "
           "leaves, in flow and transport, as Eclipse and OPM Flow do."),
#undef GROUP
#define GROUP MRCM_GROUP_FLOW
    CHOICE("FlowSolver", flow_solver, "MRCM", flow_solvers,
           "The multiscale method, or a full solve on the fine grid at every update."),
    INTEGER("Subdomains", subdomains, 3, "0 0 0", 0, INT_MAX,
            "The number of subdomains along x, y and z, which need not divide the grid. Zero chooses it."),
    CHOICE("PressureSpace", pressure_space, "Linear", spaces,
           "The functions that pressure may take on each interface. Physics follows the channels that cross it."),
    CHOICE("FluxSpace", flux_space, "Linear", spaces,
           "The functions that flux may take on each interface. Physics follows the barriers that cross it."),
    SWITCH("FlowInformed", flow_informed, "1",
           "Adds fine-grid solutions to the interface spaces, and solves anew when their error passes "
           "FlowTolerance. Off gives the published method."),
    REAL("FlowTolerance", flow_tolerance, 1, "0.02", 0, DBL_MAX, "",
         "The largest relative error of the flux that informed spaces may leave: bounded in the energy norm, and "
         "estimated in the 1-norm."),
    CHOICE("Robin", robin, "Constant", robins, "One Robin parameter, or one for channels and one for the rest."),
    REAL("Alpha", alpha, 1, "1", 1e-8, 1e8, "",
         "The Robin parameter. Small values favour continuous pressure, and large ones continuous flux."),
    REAL("AlphaChannel", alpha_channel, 1, "0.01", 1e-8, 1e8, "", "The Robin parameter on faces in channels."),
    REAL("AlphaBackground", alpha_background, 1, "100", 1e-8, 1e8, "", "The Robin parameter on other faces."),
    REAL("HighPermeability", high_permeability, 1, "0", 0, DBL_MAX, "mD",
         "Rock above this is a channel. Zero chooses it from the field."),
    REAL("LowPermeability", low_permeability, 1, "0", 0, DBL_MAX, "mD",
         "Rock below this is a barrier. Zero chooses it from the field."),
    CHOICE("Downscaling", downscaling, "Stitch", downscalings,
           "How the two fluxes on an interface become one: by solving on a patch across it, or by their mean."),
    INTEGER("PatchWidth", patch_width, 1, "4", 1, INT_MAX,
            "The cells that a stitch patch takes on either side of an interface; at most half a subdomain."),
    INTEGER("Threads", threads, 1, "0", 0, 1024,
            "The number of threads, which never changes the result. Zero takes OpenMP's default."),
#undef GROUP
#define GROUP MRCM_GROUP_TRANSPORT
    CHOICE("TransportSolver", transport_solver, "Reordered", transport_solvers,
           "Reordered solves cell by cell in flow order, and is the fastest. The next four are global Newton methods "
           "for the same equations. Explicit takes as many small steps as stability needs."),
    REAL("NewtonTolerance", newton_tolerance, 1, "1e-6", 1e-14, 0.1, "",
         "Newton's method stops when the 2-norm of its saturation update is below this, and the update conserves "
         "water."),
    CHOICE("Scheme", scheme, "SI", schemes,
           "SI solves flow, then transport, once a step. SFI repeats the two until they agree. Automatic steps choose "
           "for themselves."),
    REAL("OuterTolerance", outer_tolerance, 1, "1e-4", 1e-12, 1, "",
         "SFI stops when an outer iteration changes no cell's saturation by more than this."),
    CHOICE("Acceleration", acceleration, "Anderson", accelerations, "How SFI's outer iterations are extrapolated."),
#undef GROUP
#define GROUP MRCM_GROUP_TIME
    REAL("EndTime", end_time, 1, "0.2", POSITIVE, DBL_MAX, "PVI or day", "When the run ends, in TimeUnit."),
    CHOICE("TimeUnit", time_unit, "PVI", time_units, "Pore volumes injected, or the time of the unit system."),
    INTEGER("ReportSteps", report_steps, 1, "20", 1, 1000000, "The number of equally spaced frames after the first."),
    TEXT("ReportTimes", report_times,
         "The times of the frames after the first, in place of ReportSteps: rising numbers such as '30 90 365', or "
         "dates if there is a StartDate. The run still ends at EndTime, with a frame there."),
    TEXT("StartDate", start_date,
         "The date of time 0, such as '2025-01-31' or '2025-01-31T06:00:00', which gives frames and History their "
         "dates. Optional; it needs TimeUnit=Time."),
    CHOICE("StepControl", step_control, "Fixed", step_controls,
           "Equal steps, a multiple of the explicit stability limit, steps that follow the change in saturation, or "
           "whatever steps and flow accuracy meet Tolerance."),
    INTEGER("StepsPerReport", steps_per_report, 1, "1", 1, 1000000, "The equal steps from one frame to the next."),
    REAL("CFLMultiple", cfl_multiple, 1, "10", POSITIVE, DBL_MAX, "", "The step, over the explicit stability limit."),
    REAL("SaturationChange", saturation_change, 1, "0.2", 1e-6, 1, "",
         "The change in saturation that an adaptive step aims at."),
    REAL("Tolerance", tolerance, 1, "0.01", 1e-5, 0.5, "",
         "The error that Automatic steps aim to stay under: that of a frame's saturation, in the relative 1-norm, "
         "against the fine grid in vanishing steps."),
#undef GROUP
#define GROUP MRCM_GROUP_OUTPUT
    SWITCH("OutputFaceFlux", output_face_flux, "0",
           "Adds the array FaceFlux: the volume rate out of each cell through -x, +x, -y, +y, -z and +z."),
    PATH("ResultFileName", result_file_name, "An HDF5 file that receives each frame as it is finished. Optional."),
    PATH("SummaryFileName", summary_file_name,
         "A CSV file that receives History under the names of Eclipse's summary vectors, such as FOPT and WBHP:P1. "
         "Optional."),
    SWITCH("Resume", resume, "0", "Continues from the last complete frame of ResultFileName."),
    REAL("MemoryLimit", memory_limit, 1, "2048", 0, DBL_MAX, "MB", "Frames past this much memory are kept on disk."),
#undef GROUP
#define GROUP MRCM_GROUP_DECK
    TEXT("ExtraWells", extra_wells,
         "Lines as in Wells, read after the deck's own. They add wells, or take over the control of the deck's."),
    REAL("StopTime", stop_time, 1, "0", 0, DBL_MAX, "day",
         "Ends the run at this time, if the deck's schedule goes on longer. Zero runs all of it."),
    SWITCH("IgnoreUnsupported", ignore_unsupported, "0",
           "Runs the deck without the keywords that are not modelled or not known, and warns of each. The answer is "
           "then that of another model."),
#undef GROUP
};

const mrcm_option_info *mrcm_option_at(int index)
{
    return index >= 0 && index < (int)(sizeof table / sizeof *table) ? &table[index].info : NULL;
}

const mrcm_option_info *mrcm_option_named(const char *name)
{
    const mrcm_option_info *info;
    for (int index = 0; name && (info = mrcm_option_at(index)); index++)
        if (strcmp(info->name, name) == 0)
            return info;
    return NULL;
}
