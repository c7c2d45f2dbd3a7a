/* No reader guesses, or passes over what could change the answer, in silence; and none nags about a plain file. */
#include "support/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define DIMENS "DIMENS\n 2 3 4 /\n"
#define PERMX "PERMX\n<$v >/\n"

/* Each is read, and its warnings have `words`, or are none if that is NULL. */
static void assert_all_warned(const file_case *cases)
{
    for (; cases->pattern; cases++) {
        assert_ok(read_pattern(cases->pattern, cases->settings, &error));
        if (cases->words ? !strstr(last_read.warnings, cases->words) : *last_read.warnings != '\0')
            stop_test("%s\ngives the warnings '%s'", cases->pattern, last_read.warnings);
    }
}

static void names_that_only_resemble_are_not_taken(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){
        {"KLOGH,PHIT,Kv/Kh\n<$v,0.$v,0.1\n>", CODED_CELLS, "'Kv/Kh' is passed over"},
        {"perm,perm_2\n<$v,1\n>", CODED_CELLS, "'perm_2' is passed over"},
        {"perm,poro_eff\n<$v,0.5\n>", CODED_CELLS, "'poro_eff' is passed over"},
        {"perm,perm_std,pressure,Tortuosity\n<$v,1,2,3\n>", CODED_CELLS, NULL},
        {"perm,perm_2\n<$v,1\n>", CODED_CELLS "FileArray = perm", NULL},
        {"kx,kz\n<$v,1\n>", CODED_CELLS "FileArray = kx", "'kz' is passed over"},
        {"Permeability (upscaled)\n<$v\n>", CODED_CELLS, "whatever its brackets say"},
        {"Pressure\n<$v\n>", CODED_CELLS, "'Pressure' is read as permeability"},
        {"Pressure\n<$v\n>", CODED_CELLS "FileArray = Permeability", NULL},
        {"x,y,z,Kz\n{$i,$j,$k,$v\n}", "", "has only Kz"},
        {"K (vertical),Horizontal permeability [mD],phi (v/v)\n<1,$v,0.$v\n>", CODED_CELLS, NULL},
        {"x,y,z,depth,perm\n{$i,$j,-$k,$k,$v\n}", "", "'z' is passed over"},
        {DIMENS "PERMEABILITY_X\n<$v >/\nPERMEABILITY_Z\n24*1 /\nPOROSITY\n<0.$v >/\nPOROSITY_STD\n24*.5 /\n", "",
         NULL},
        {DIMENS "PERMEABILITY_X\n<$v >/\nPERMEABILITY_Z\n24*1 /\n", "FileArray = PERMEABILITY_X",
         "PERMEABILITY_Z is passed over"},
        {DIMENS "PERMX\n24*1 /\nPERMEABILITY\n<$v >/\n", "", "line 5: PERMEABILITY replaces PERMX"},
        {DIMENS "PERM\n<$v >/\nPERMX\n24*1 /\n", "FileArray = PERM", NULL},
        {DIMENS PERMX "PERMX_NEW\n24*1 /\n", "", "line 5: PERMX_NEW is ignored"},
        {0}});
    assert_refused(read_pattern("sand,Kv/Kh\n<$v,0.1\n>", CODED_CELLS, &error), "the file has 'sand', 'Kv/Kh'");
}

static void units_are_held_against_the_options(void **state)
{
    (void)state;
    assert_all_warned(
        (file_case[]){{"perm (log10 mD)\n<$i\n>", CODED_CELLS, "set FileTransform to Pow10"},
                      {"K_ln\n<$i\n>", CODED_CELLS, "set FileTransform to Exp"},
                      {"log10(K)\n<$i\n>", CODED_CELLS "FileTransform = Exp", "set FileTransform to Pow10"},
                      {"log10(K)\n<$i\n>", CODED_CELLS "FileTransform = Pow10", NULL},
                      {"lnKx,Kz\n<$i,$i\n>", CODED_CELLS "FileTransform = Exp", "stated differently"},
                      {"Field of ln K, second try\n<$i\n>", CODED_CELLS, "If it holds logarithms"},
                      {"A log-normal field\n<$i\n>", CODED_CELLS, NULL},
                      {"perm [D]\n<$i\n>", CODED_CELLS, "set FileScale to 1000"},
                      {"perm [D]\n<$i\n>", CODED_CELLS "FileScale = 1000", NULL},
                      {"perm (m^2)\n<$ie-13\n>", CODED_CELLS, NULL},
                      {"perm (m^2)\n<$ie-13\n>", CODED_CELLS "Units = Metric", "set FileScale to 1.01325e15"},
                      {"K (m/day)\n<$i\n>", CODED_CELLS, "is not in mD"},
                      {"kh (mD.ft)\n<$i\n>", CODED_CELLS, "is not in mD"},
                      {"perm,poro\nD,-\n<$i,0.2\n>", CODED_CELLS, "set FileScale to 1000"},
                      {"perm,poro\nlog10 mD,-\n<$i,0.2\n>", CODED_CELLS, "set FileTransform to Pow10"},
                      {"perm,poro (%)\n<$i,0.$i\n>", CODED_CELLS, "set FilePorosityScale to 0.01"},
                      {"perm,poro,NTG\n<$i,0.01,$i0\n>", CODED_CELLS, "not as per cent"},
                      {"x (m),y (m),z (ft),perm\n<$i,$j,$k,1\n>", "", "the unit of 'z (ft)' is not converted"},
                      {"x (m),y (m),z (m),perm\n<$i,$j,$k,1\n>", "", NULL},
                      {"1 2\n3 1e30\n", "", "marks a cell with no rock"},
                      {0}});
}

static void lines_are_not_lost(void **state)
{
    (void)state;
    assert_all_warned((file_case[]){
        {"1,2,3\n--,5,6\n7,8,9\n", "", "line 2: '--,5,6' is passed over"},
        {"well,i,j,perm\n#1,1,1,5\nB,2,1,5\nC,1,2,5\nD,2,2,5\n", "", "line 2: '#1,1,1,5' is passed over"},
        {"i j perm\nsample 7 was lost\n1 1 5\n2 1 5\n", "", "line 2: 'sample 7 was lost' is passed over"},
        {"dx = 25 metres\n1 2 3\n4 5 6\n", "", "line 1: 'dx = 25 metres' is passed over"},
        {"# dx = 25\n1 2 3\n# the second row\n4 5 6\n", "", NULL},
        {"3 2 1\n1 2 3\n4 5 6\n", "", "If it gives the numbers of cells, set FileCells to 3 2 1"},
        {"1 2\n4 3\n\n9 6\n7 8\n", "", "set FileCells to 2 2 2"},
        {"{$i0 $j0 $k $v\n}", "", "has no header, and its first columns are taken as x y z. Set FileCells to 2 3 4"},
        {"{$i0 $j0 $k $v\n}", CODED_CELLS, NULL},
        {"5 5 1\n15 5 2\n25 5 3\n5 15 4\n25 15 6\n", "", "the first look like coordinates"},
        {"i,j,k\n1,1,1\n2,1,1\n", "", "'k' is read as permeability"},
        {"a,b,perm\n5,5,1\n5,15,2\n15,5,3\n15,15,4\n", "FileCells = 2 2 1", "a coordinate in another order"},
        {"i,j,dx,perm\n1,1,50,1\n2,1,50,2\n", "", "'dx' is passed over"},
        {"5 71\n15 12\n25 93\n35 44\n", "", "the first look like coordinates"},
        {"1 2 3\n4 5 6\n7 8 9\n10 11 12\n", "", NULL},
        {"2 3 4 10 10 1 0 0 0\n1\nperm\n<$v\n>", "", "If it gives the size of the cells, set FileCellSize"},
        {0}});
    assert_all_refused(
        (file_case[]){{"NA,NA,3\n4,5,6\n", "", "line 1: expected a number, found 'NA'"},
                      {"x,y,perm\n1,1,5\nnan,1,5\n", "", "line 3: expected a coordinate under 'x', found nan"},
                      {"DSAA\n2 2\n", "", "a Surfer grid"},
                      {0}});
}

static void text_columns_may_hold_any_punctuation(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){{"x\ty\tz\tperm\tnote\n{$i\t$j\t$k\t$v.000\tsand, fine; wet\n}", "", NULL},
                                   {"note\tperm\tporo\n<a; b, c\t$v,0\t0,$v\n>", CODED_CELLS, NULL},
                                   {"zone\tnote\tperm\n<zone 1\t\t$v\n>", CODED_CELLS, NULL},
                                   {"x,y,z,perm,note\n{$i,$j,$k,$v,sand; fine\n}", "", NULL},
                                   {"x,y,z,perm,note\n{$i,$j,$k,$v,\"sand,\nfine\"\n}", "", NULL},
                                   {"x\ty\tz\tperm\tnote\n{$i\t$j\t$k\t$v\t\"sand\tfine\"\n}", "", NULL},
                                   {"perm;note\n<$v,0;sand, fine, wet\n>", CODED_CELLS, NULL},
                                   {"perm poro note\n<$v 0.$v sand,fine\n>", CODED_CELLS, NULL},
                                   {0}});
}

static void a_keyword_is_the_first_word_of_its_line(void **state)
{
    (void)state;
    write_text("perm.inc", expand(PERMX));
#define TENFOLD DIMENS "PERMX\n<$v0 >/\n"
    assert_all_coded((file_case[]){
        {TENFOLD "MULTIPLY    METRIC 14:02  3 MAR 98\n'PERMX' 0.1 /\n/\n", "", NULL},
        {TENFOLD "Multiply METRIC\nPERMX 0.1 /\n/\n", "", NULL},
        {TENFOLD "MULTIPLY 14:02 3 MAR 98\nPERMX 0.1 /\n/\n", "", NULL},
        {TENFOLD "multiply on 3/3/98\nPERMX 0.1 /\n/\n", "", NULL},
        {"SPECGRID  Generated : Petrel\n2 3 4 /\nPERMX (mD)\n<$v >/\n", "", NULL},
        {DIMENS "INCLUDE the rock\n'perm.inc' /\n", "", NULL},
        {DIMENS "INCLUDE perm.inc\n/\n", "", NULL},
        {"TITLE on its line\n" DIMENS PERMX, "", NULL},
        {"Exported for the study\n" DIMENS "End of the grid\n" PERMX "FACIES\n24*1 /\n", "", NULL},
        {"GRID\nGDORIENT\nINC INC INC DOWN RIGHT\n/\n" DIMENS PERMX, "", NULL},
        {DIMENS PERMX "MULTZ from the study\n24*0 /\n", "", "line 5: MULTZ is ignored"},
        {DIMENS PERMX "Multiply by ten\nPERMZ\n24*1 /\n", "", "line 5: 'Multiply by ten' is passed over"},
        {DIMENS PERMX "24*0.2 /\n", "", "line 5: '24*0.2 /' is passed over, since it belongs to no keyword"},
        {DIMENS "PERMX <$v >/ PORO 24*0.2 /\n", "", "'PORO 24*0.2 /' is passed over"},
        {DIMENS "INCLUDE\n'perm.inc' 'poro.inc' /\n", "", "INCLUDE takes one file"},
        {DIMENS "INCLUDE\n'perm.inc' /\n'poro.inc' /\n", "", "line 5: ''poro.inc' /' is passed over"},
        {DIMENS PERMX "PROO\n24*0.2 /\n", "", "PROO is ignored, but may be a misspelt keyword"},
        {"GRID\n" DIMENS PERMX "NEWTHING\n24*0.2 /\n", "", "NEWTHING is ignored, since it is not known"},
        {DIMENS PERMX "END OF PERMX\nPORO\n24*0.2 /\n", "", "line 5 starts with END"},
        {DIMENS PERMX "SKIP\nPORO\n24*0.2 /\n", "", "line 5: SKIP has no ENDSKIP"},
        {0}});
}

/* OPM Flow 2022.10 gives the same values, but refuses the sixth, where EQUALS sets only the top layer. */
static void boxes_and_layers_are_filled_as_in_opm(void **state)
{
    (void)state;
#define TOP "BOX\n1 2 1 1 1 1 /\nPERMX\n1 2 /\nENDBOX\n"
    const struct {
        const char *keywords;
        double values[6];
    } decks[] = {{TOP, {1, 2, 1, 2, 1, 2}},
                 {TOP "MULTIPLY\nPERMX 10 4* 2 2 /\n/\n", {1, 2, 10, 20, 1, 2}},
                 {"EQUALS\nPERMX 7 4* 2 2 /\n/\n" TOP, {1, 2, 7, 7, 1, 2}},
                 {"BOX\n4* 1 2 /\nPERMX\n1 2 3 4 /\n", {1, 2, 3, 4, 1, 2}},
                 {"PERMX\n1 2 4* /\n", {1, 2, 1, 2, 1, 2}},
                 {"EQUALS\nPERMX 5 4* 1 1 /\n/\n", {5, 5, 5, 5, 5, 5}},
                 {"PERMX\n6*1 /\nBOX\n2 2 1 1 2 2 /\nEQUALS\nPERMX 5 /\nPERMX 7 4* 3 3 /\n/\n", {1, 1, 1, 5, 7, 7}},
                 {"PERMX\n6*1 /\nBOX\n2 2 1 1 2 3 /\nBOX\n6* /\nPERMX\n1* 5 /\n", {1, 1, 1, 1, 1, 5}}};
    for (size_t index = 0; index < sizeof decks / sizeof *decks; index++) {
        assert_ok(read_pattern(decks[index].keywords, "FileCells = 2 1 3", &error));
        assert_memory_equal(last_read.permeability, decks[index].values, sizeof decks->values);
        assert_string_equal(last_read.warnings, "");
    }
    assert_all_warned(
        (file_case[]){{"PERMX\n1 2 /\n", "FileCells = 2 1 3", "one layer of 3, and they are copied down"}, {0}});
    assert_refused(read_pattern("EQUALS\nPERMX 5 4* 1 2 /\n/\n", "FileCells = 2 1 3", &error), "cell (1, 1, 3)");
}

static double peak_megabytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1e3;
}

/* Each of the deck's arrays would fit alone, and so would the rock. */
static void a_large_grid_is_refused_before_memory_is_taken(void **state)
{
    (void)state;
    char pages[64];
    FILE *file = fopen("/proc/self/statm", "r");
    assert_true(file && fgets(pages, sizeof pages, file));
    fclose(file);
    struct rlimit before;
    getrlimit(RLIMIT_AS, &before);
    const struct rlimit tight = {strtol(pages, NULL, 10) * sysconf(_SC_PAGESIZE) + 1000000000, before.rlim_max};
    const double peak = peak_megabytes();
    mrcm_error of_deck = {0}, of_table = {0};
    assert_int_equal(setrlimit(RLIMIT_AS, &tight), 0);
    read_pattern(
        "DIMENS\n1000 1000 9 /\nPERMX\n9000000*1 /\nCOPY\nPERMX PERMY /\nPERMX PERMZ /\n/\nPORO\n9000000*.1 /\n", "",
        &of_deck);
    read_pattern("i,j,k,perm\n1,1,1,1\n2,2,2,1\n1000,1000,12,1\n", "", &of_table);
    setrlimit(RLIMIT_AS, &before);
    assert_non_null(strstr(of_deck.message, "rock: reading 1000 x 1000 x 9 cells needs about 1.17 GB"));
    assert_non_null(strstr(of_table.message, "needs about"));
    assert_at_most(peak_megabytes() - peak, 20.0);

    mrcm_options *options = options_with("Cells = 2147483647 1 1");
    mrcm_layout *layout;
    mrcm_rock *rock;
    assert_refused(mrcm_rock_part_from_options(NULL, options, NULL, &layout, &rock, &error),
                   "the limit is 250000000 cells");
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(names_that_only_resemble_are_not_taken),
        test_in_folder(units_are_held_against_the_options),
        test_in_folder(lines_are_not_lost),
        test_in_folder(text_columns_may_hold_any_punctuation),
        test_in_folder(a_keyword_is_the_first_word_of_its_line),
        test_in_folder(boxes_and_layers_are_filled_as_in_opm),
        test_in_folder(a_large_grid_is_refused_before_memory_is_taken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
