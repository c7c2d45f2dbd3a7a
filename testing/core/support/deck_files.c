#include "support/deck_files.h"

#include <stdio.h>

enum { LONGEST = 8192 };

mrcm_options *deck_options;
mrcm_rock *deck_rock;
complaints deck_complaints;

static const char *or_else(const char *text, const char *otherwise)
{
    return text ? text : otherwise;
}

static void break_lines(char *text)
{
    while ((text = strchr(text, ';')))
        *text = '\n';
}

mrcm_status read_deck_file(const char *path, const char *settings, mrcm_error *error)
{
    mrcm_options_destroy(deck_options);
    mrcm_rock_destroy(deck_rock);
    deck_options = options_with("FileName = %s; %s", path, settings);
    deck_complaints = (complaints){0};
    const mrcm_monitor monitor = listen_for(&deck_complaints);
    return mrcm_deck_read(deck_options, &monitor, &deck_rock, error);
}

mrcm_status read_deck_parts(deck_parts parts, mrcm_error *error)
{
    char text[LONGEST];
    const int length = snprintf(
        text, sizeof text,
        "RUNSPEC;%s;DIMENS;4 3 2 /;OIL;WATER;"
        "GRID;DX;24*10 /;DY;24*20 /;DZ;24*5 /;TOPS;12*1000 /;PERMX;24*100 /;PORO;24*0.2 /;ACTNUM;23*1 0 /;%s;"
        "PROPS;SWOF;0.2 0 0.9 2  0.3 0 0.7 1  0.8 0.5 0 0.5  1 1 0 0 /;PVTW;100 1 4e-5 0.5 /;"
        "PVCDO;100 1.2 1e-4 2 /;DENSITY;800 1000 /;%s;REGIONS;%s;SOLUTION;%s;SUMMARY;WOPR;P;/;ANYTHING;"
        "SCHEDULE;WELSPECS;P G 1 1 1* OIL /;I G 4 3 1* WATER /;/;COMPDAT;* 2* 1 2 3* 0.2 /;/;%s;TSTEP;10 /;",
        or_else(parts.runspec, ""), or_else(parts.grid, ""), or_else(parts.props, ""), or_else(parts.regions, ""),
        or_else(parts.solution, "EQUIL;1000 100 1100 /"), or_else(parts.schedule, ""));
    assert_in_range(length, 0, sizeof text - 1);
    break_lines(text);
    remove("A.DATA"); /* some file systems wait for the disk when a file is overwritten */
    write_text("A.DATA", text);
    return read_deck_file("A.DATA", or_else(parts.settings, ""), error);
}

void assert_deck_says(const char *option, const char *lines)
{
    char wanted[LONGEST];
    snprintf(wanted, sizeof wanted, "%s", lines);
    break_lines(wanted);
    if (!strstr(mrcm_options_get_text(deck_options, option), wanted))
        stop_test("expected\n%s\nin %s, which is\n%s", wanted, option, mrcm_options_get_text(deck_options, option));
}

void assert_deck_lacks(const char *option, const char *words)
{
    if (strstr(mrcm_options_get_text(deck_options, option), words))
        stop_test("expected no '%s' in %s, which is\n%s", words, option, mrcm_options_get_text(deck_options, option));
}
