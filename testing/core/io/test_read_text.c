/* Rock in lists, matrices, columns and GSLIB files, as programs and people write them. */
#include "base/text.h"
#include "io/text/span.h"
#include "support/reading.h"

#include <iconv.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static void lists_keep_their_axes(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){{"<$v\n>", CODED_CELLS, NULL},
                                   {"<$v >", CODED_CELLS, NULL},
                                   {"<$v,>", CODED_CELLS, NULL},
                                   {"<  $v.000   \t\r\n>\r\n\x1a", CODED_CELLS, NULL},
                                   {"<$v\r>", CODED_CELLS, NULL},
                                   {"<+0.$vD+03\n\n>", CODED_CELLS, NULL},
                                   {"<$v0e-1 # cell $n\n>", CODED_CELLS, NULL},
                                   {"<$v,0\n>", CODED_CELLS, NULL},
                                   {"<\"$v\"\n>", CODED_CELLS, NULL},
                                   {"<$v\xc2\xa0>", CODED_CELLS, NULL},
                                   {"\xef\xbb\xbf<$v\n>", CODED_CELLS, NULL},
                                   {"Champ de perm\xe9"
                                    "abilit\xe9, 12/03/2021\n\n% by layer\n<$v\n>",
                                    CODED_CELLS, NULL},
                                   {"Permeability\nmD\n<$v\n>", CODED_CELLS, NULL},
                                   {"Permeability Kx\n<$v >", CODED_CELLS, NULL},
                                   {"2 3 4\n<$v\n>", "", NULL},
                                   {0}});
}

static void columns_keep_their_axes(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){{"perm poro\n<$v 0.$v\n>", CODED_CELLS, NULL},
                                   {"# Porosity Permeability\n<0.$v $v\n>", CODED_CELLS, NULL},
                                   {"Run 3;;\n;;\nK (mD);Phi [-];\n<$v,0;0,$v;\n>;;\n", CODED_CELLS, NULL},
                                   {"sep=;\nperm;poro\n<$v;0,$v\n>", CODED_CELLS, NULL},
                                   {"\"perm\",\"poro\"\n<\"$v,0\",\"0,$v\"\n>", CODED_CELLS, NULL},
                                   {"perm\tporo\nmD\tfraction\n<$v,0\t0,$v\n>", CODED_CELLS, NULL},
                                   {",perm,poro\n<$n,$v,0.$v\n>", CODED_CELLS, NULL},
                                   {"\tperm\tporo\n<$n\t$v\t0.$v\n>", CODED_CELLS, NULL},
                                   {"\"perm\" \"poro\"\n<\"$n\" $v 0.$v\n>", CODED_CELLS, NULL},
                                   {"facies,perm,note\n<\"sand, fine\",$v,\n>", CODED_CELLS, NULL},
                                   {"facies\tnote\tperm\tporo\n<fine sand\t\t$v\t0.$v\n>", CODED_CELLS, NULL},
                                   {"a,b\n<1.5,$v\n>", CODED_CELLS "FileArray = B", NULL},
                                   {"<1.5 $v\n>", CODED_CELLS "FileArray = 2", NULL},
                                   {"x,y,z,perm\n{$i,$j,$k,$v\n}", "", NULL},
                                   {"i j k K\n{$i $j $k $v\n}", "", NULL},
                                   {"Kx,k,j,i\n{$v,$k,$j,$i\n}", "", NULL},
                                   {"{$i $j $k $v\n}", "", NULL},
                                   {"x y z perm\n<$n $j $k $v\n>", CODED_CELLS, "rows are taken in their order"},
                                   {0}});
    assert_ok(read_pattern("x y depth perm\n{$i0 $j.5 $k00 $v\n}", "", &error));
    assert_memory_equal(last_read.spacing, ((double[]){10, 1, 100}), sizeof last_read.spacing);
}

static void gslib_keeps_its_axes(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){
        {"A field\n1\nvalue\n<$v\n>", CODED_CELLS, NULL},
        {"grid (2x3x4)\n2\nporosity\npermeability\n<0.$v $v\n>", "", NULL},
        {"\n1 2 3 4\nvalue\n<$v >\n", "", NULL},
        {"Two fields\r\n2 2 3 4\r\nreal 1\r\nreal 2\r\n<1 $v\r\n>", "FileArray = real 2", NULL},
        {"Points\n4\nX\nY\nZ\nPERMX\n{$i $j $k $v\n}", "", NULL},
        {"PETREL: Properties\n5\ni_index unit1 scale1\nj_index unit1 scale1\nk_index unit1 scale1\n"
         "Porosity unit1 scale1\nPERMX unit1 scale1\n{$i $j $k 0.$v $v\n}",
         "", NULL},
        {"SGSIM\n1 2 3 4 0.5 0.5 0.5 10 20 3 2\nvalue\n<$v\n><7\n>", "", "2 realisations, and the first is read"},
        {0}});
    assert_memory_equal(last_read.spacing, ((double[]){10, 20, 3}), sizeof last_read.spacing);
}

static void a_matrix_has_x_along_its_rows(void **state)
{
    (void)state;
    const char *const matrices[] = {"1 2.5 3\n4 5 6\n",           "1,2.5,3\r\n4,5,6", "Layer 7;;\n1;2,5;3\n\n4;5;6\n",
                                    "V1,V2,V3\n1,2.5,3\n4,5,6\n", "1 2,5 3\n4 5 6\n", ",0,1,2\n0,1,2.5,3\n1,4,5,6\n"};
    for (size_t index = 0; index < sizeof matrices / sizeof *matrices; index++) {
        assert_ok(read_pattern(matrices[index], "", &error));
        assert_memory_equal(last_read.cells, ((int[]){3, 2, 1}), sizeof last_read.cells);
        assert_memory_equal(last_read.permeability, ((double[]){1, 2.5, 3, 4, 5, 6}), sizeof(double[6]));
    }
    for (int index = 0; index < 2; index++) {
        assert_ok(
            read_pattern(index ? "Layer 7\n1 2\n3 4\n" : "2 2\n1 2\n3 4\n", index ? "" : "FileCells = 2 2 1", &error));
        assert_memory_equal(last_read.permeability, ((double[]){1, 2, 3, 4}), sizeof(double[4]));
    }
    assert_ok(read_pattern(matrices[0], "FileCells = 2 3 1", &error));
    assert_non_null(strstr(last_read.warnings, "FileSwapXY"));
    assert_ok(read_pattern("1,250 2,500\n3,750 4,000\n", "", &error));
    assert_non_null(strstr(last_read.warnings, "'1,250' is read as a decimal number, not as thousands"));
}

static void three_components_come_in_blocks_or_columns(void **state)
{
    (void)state;
    const char *const files[] = {"<$v ><$v0 ><$v00 >", "<$v $v0 $v00\n>", "Kz,Ky,Kx\n<$v00,$v0,$v\n>"};
    for (int index = 0; index < 3; index++) {
        assert_ok(read_pattern(files[index], CODED_CELLS, &error));
        assert_int_equal(last_read.components, 3);
        for (int axis = 0; axis < 3; axis++)
            assert_true(is_coded(last_read.permeability + axis, 3, pow(10, axis)));
    }
}

static void wide_encodings_read_as_ascii_does(void **state)
{
    (void)state;
    const char *const encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-16", "UTF-32"}; /* the last two have a mark */
    for (int index = 0; index < 4; index++) {
        char wide[4096], *to = wide,
                         *from = (char *)expand("Perm\xc3\xa9"
                                                "abilit\xc3\xa9\r\n<$v\r\n>");
        size_t unread = strlen(from), room = sizeof wide;
        iconv_t converter = iconv_open(encodings[index], "UTF-8");
        assert_int_equal(iconv(converter, &from, &unread, &to, &room), 0);
        iconv_close(converter);
        write_bytes("mod\xc3\xa8le 1.txt", wide, to - wide);
        assert_ok(read_file("mod\xc3\xa8le 1.txt", CODED_CELLS, &error));
        assert_true(is_coded(last_read.permeability, 1, 1.0));
    }
}

static void the_locale_changes_nothing(void **state)
{
    write_text("definition", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    const int ignored = system("localedef --force --inputfile=definition ./comma >/dev/null 2>&1");
    (void)ignored; /* it complains of the categories that are left out */
    setenv("LOCPATH", *state, 1);
    const bool is_set = setlocale(LC_NUMERIC, "comma");
    unsetenv("LOCPATH");
    if (!is_set) {
        print_message("localedef could not make a locale with a decimal comma\n");
        skip();
    }
    assert_true(strtod("0,5", NULL) == 0.5);
    assert_all_coded(
        (file_case[]){{"perm poro\n<$v.00000000000000000000 0.$v00000000000000000000\n>", CODED_CELLS, NULL}, {0}});
    assert_refused(read_pattern("1 2\n3 -0.5", "", &error), "value -0.5");
    setlocale(LC_NUMERIC, "C");
}

static void numbers_are_rounded_as_strtod_does(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 50000; trial++) {
        char text[400];
        const int digits = (int)(21 * random_uniform(&seed));
        const double number =
            (random_uniform(&seed) - 0.5) * pow(trial % 4 ? 1.1 : 10, 600 * random_uniform(&seed) - 300);
        mrcm_format(text, sizeof text, trial % 2 ? "%.*f" : "%.*e", digits, number);
        double value;
        if (!mrcm_span_to_number(mrcm_span_of(text), &value) || value != strtod(text, NULL))
            stop_test("%s is read as %.17g", text, value);
    }
}

static void faults_are_named_with_their_line(void **state)
{
    (void)state;
    assert_all_refused((file_case[]){
        {"\n \n", "", "rock: expected rows of numbers, found an empty file"},
        {"perm,poro\n", "", "line 1: expected rows of numbers"},
        {"<$v\n>", "", "has 24 values, but the file does not give the grid's dimensions: set FileCells"},
        {"<$v\n>5\n", CODED_CELLS,
         "line 25: expected 24 values (or three times as many for Kx, Ky and Kz), since FileCells gives 2 x 3 x 4 "
         "cells; found 25"},
        {"1 2 3\n4 5\n6 7 8\n", "", "line 2: expected 3 values as on line 1, found 2"},
        {"x,y,perm\n1,1\n2,1,5\n", "", "line 2: expected 3 values as the header has names, found 2"},
        {"1 2\n3 4O\n", "", "line 2: expected a number, found '4O'"},
        {"1,2,3\n4,,6\n", "", "line 2: expected a number, found an empty field"},
        {"#DIV/0!,2,3\n4,5,6\n", "", "line 1: expected a number, found '#DIV/0!'"},
        {"1.5;2\n3;4,5\n", "", "line 2: expected one decimal mark"},
        {"1 2\n3 NaN\n", "", "line 2: cell (2, 2, 1): expected permeability of 0 or more, found no value, or NaN"},
        {"1 2\n3 1e999\n", "", "found inf"},
        {"1 2\n\xe2\x88\x92"
         "3 4\n",
         "",
         "line 2: cell (1, 2, 1): expected permeability of 0 or more, found the negative value -3. If the file "
         "holds logarithms, set FileTransform"},
        {"ln(K)\n<$i\n>", CODED_CELLS, "found its logarithm 'ln(K)': set FileTransform"},
        {"Porosity\n<$j$i\n>", CODED_CELLS, "found 11. If it is in per cent, set FileScale to 0.01"},
        {"perm,poro\n<$v,$j$i\n>", CODED_CELLS, "If it is in per cent, set FilePorosityScale to 0.01"},
        {"Kxx,Kxy,Kyy\n<$v,0,$v\n>", CODED_CELLS, "'Kxy': off-diagonal permeability is not supported"},
        {"a,b\n<1.5,$v\n>", CODED_CELLS, "the file has 'a', 'b': set FileArray"},
        {"perm,poro\n<$v,0.$v\n>", CODED_CELLS "FileArray = sand", "expected one array named 'sand'"},
        {"x y perm\n1 1 5\n2 1 5\n1 2 5\n", "", "found 3 rows that do not fill them"},
        {"A field\n2\na\nb\n<$v\n>", CODED_CELLS, "line 5: expected a value for each of 2 variables, found 1"},
        {"A field\n1 2 3 4\nperm\n<$v\n>", "FileCells = 4 3 2", "the header gives 2 x 3 x 4 cells, but FileCells"},
        {"\x1f\x8b\x08", "", "gzip archive"},
        {"PK\3\4", "", "zip archive"},
        {0}});
    write_bytes("rock", "\1\2\3\0\0\0\4\5", 8);
    assert_refused(read_file("rock", "", &error), "found binary data");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(lists_keep_their_axes),
        test_in_folder(columns_keep_their_axes),
        test_in_folder(gslib_keeps_its_axes),
        test_in_folder(a_matrix_has_x_along_its_rows),
        test_in_folder(three_components_come_in_blocks_or_columns),
        test_in_folder(wide_encodings_read_as_ascii_does),
        cmocka_unit_test(numbers_are_rounded_as_strtod_does),
        test_in_folder(faults_are_named_with_their_line),
        test_in_folder(the_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
