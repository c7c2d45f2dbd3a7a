/* The options of the File group, and telling rock files from others. */
#include "support/reading.h"

#include <sys/stat.h>

static void the_window_is_taken_before_the_swap(void **state)
{
    (void)state;
    assert_ok(read_pattern("<$v ><$v0 ><$v00 >",
                           CODED_CELLS "FileWindow = 2 2 1 3 3 4; FileSwapXY = 1; FileCellSize = 5 6 7", &error));
    assert_memory_equal(last_read.cells, ((int[]){3, 1, 2}), sizeof last_read.cells);
    assert_memory_equal(last_read.spacing, ((double[]){5, 6, 7}), sizeof last_read.spacing);
    const double codes[] = {312, 322, 332, 412, 422, 432};
    for (int cell = 0; cell < 6; cell++)
        assert_memory_equal(&last_read.permeability[3 * cell],
                            ((double[]){10 * codes[cell], codes[cell], 100 * codes[cell]}), sizeof(double[3]));
    assert_ok(read_pattern("-1 2\n3 4\n", "FileWindow = 2 2 1 2 1 1", &error));
}

static void the_scale_follows_the_transform(void **state)
{
    (void)state;
    assert_ok(read_pattern("-1 0\n2 3\n", "FileTransform = Pow10; FileScale = 2", &error));
    assert_at_most(largest_difference(last_read.permeability, (double[]){0.2, 2, 200, 2000}, 4), 1e-15);
    assert_ok(
        read_pattern("lnK,poro\n1,25\n", "FileCells = 1 1 1; FileTransform = Exp; FilePorosityScale = 0.01", &error));
    assert_near(last_read.permeability[0], M_E, 1e-15);
    assert_near(last_read.porosity[0], 0.25, 1e-15);
}

static void a_file_may_hold_only_porosity(void **state)
{
    (void)state;
    const file_case files[] = {{"PORO\n<0.$v >/\n", CODED_CELLS, NULL},
                               {"Porosity\n<0.$v\n>", CODED_CELLS, NULL},
                               {"EffectivePorosity\n<0.$v\n>", CODED_CELLS, NULL},
                               {"<0.$v\n>", CODED_CELLS "FileArray = Porosity", NULL},
                               {"Porosity (%)\n<$k$j.$i\n>", CODED_CELLS "FileScale = 0.01", NULL},
                               {"<0.$v\n>", CODED_CELLS "FileName = ; PorosityFileName = rock", NULL}};
    for (size_t index = 0; index < sizeof files / sizeof *files; index++) {
        assert_ok(read_pattern(files[index].pattern, files[index].settings, &error));
        assert_null(last_read.permeability);
        assert_true(is_coded(last_read.porosity, 1, 1e-3));
    }
}

static void porosity_may_come_from_a_second_file(void **state)
{
    (void)state;
    write_text("whole", expand("PORO\n<0.$v >/\n"));
    assert_ok(read_pattern("2 3 4\n<$v\n>", "PorosityFileName = whole", &error));
    assert_true(is_coded(last_read.permeability, 1, 1.0) && is_coded(last_read.porosity, 1, 1e-3));

    write_text("layer", "0.211 0.212\n0.221 0.222\n0.231 0.232\n");
    for (int whole = 0; whole < 2; whole++) {
        assert_ok(read_file("rock",
                            whole ? "PorosityFileName = whole; FileWindow = 1 2 1 3 2 2; FileSwapXY = 1"
                                  : "PorosityFileName = layer; FileWindow = 1 2 1 3 2 2; FileSwapXY = 1",
                            &error));
        assert_memory_equal(last_read.porosity, ((double[]){0.211, 0.221, 0.231, 0.212, 0.222, 0.232}),
                            sizeof(double[6]));
    }
    assert_refused(read_file("rock", "PorosityFileName = layer", &error),
                   "PorosityFileName: layer, line 3: expected 24 values");
}

static void wrong_options_are_named(void **state)
{
    (void)state;
    assert_all_refused(
        (file_case[]){{"<$v\n>", "FileCells = 6 4 0", "FileCells is 6 4 0: give all three"},
                      {"<$v\n>", "FileCells = 2000000000 2000000000 2", "over the limit"},
                      {"<$v\n>", CODED_CELLS "FileWindow = 1 2 1 3 4 5",
                       "FileWindow asks for k from 4 to 5, but the file has 1 to 4"},
                      {"<$v\n>", CODED_CELLS "FileWindow = 0 1 0 2 0 3", "FileWindow asks for i from 0 to 1"},
                      {"<$v\n>", CODED_CELLS "FileArray = sand", "FileArray is 'sand', but the file has one array"},
                      {"<$v\n>", CODED_CELLS "FileTransform = Pow10", "set FileTransform to None"},
                      {0}});
    assert_refused(read_file("", "", &error), "FileName is empty");
    assert_refused(read_file("absent", "", &error), "cannot read absent");
    assert_refused(read_file(".", "", &error), "it is a folder");
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_refused(read_file("pipe", "", &error), "not a regular file");
}

static void reading_can_be_cancelled(void **state)
{
    (void)state;
    write_text("rock", "DIMENS\n1 1 1 /\nPERMX\n1 /\n");
    mrcm_options *options = options_with("FileName = rock");
    watcher user = {.cue = "Reading"};
    const mrcm_monitor monitor = watch(&user);
    mrcm_rock *rock;
    assert_int_equal(mrcm_rock_read(options, &monitor, &rock, NULL), MRCM_CANCELLED);
    assert_null(rock);
    mrcm_options_destroy(options);
}

static void other_readers_keep_their_files(void **state)
{
    (void)state;
    const struct {
        const char *name, *pattern;
        bool is_rock;
    } files[] = {{"a.txt", "PERMX\n<$v >/\n", true},
                 {"a.DATA", "RUNSPEC\nDIMENS\n2 3 4 /\n", true},
                 {"a.out", "A field\n1\nvalue\n<$v\n>", true},
                 {"a.dat", "<$v\n>", true},
                 {"a.dat", "x y z perm\n<$i $j $k $v\n>", true},
                 {"a.csv", "x,y,z,perm\n<$i,$j,$k,$v\n>", false},
                 {"a.TXT", "<$v\n>", false},
                 {"a.dat", "TITLE = \"Flow\"\nVARIABLES = \"X\" \"Y\"\nZONE I=24, F=POINT\n<$i $j\n>", false},
                 {"a.data", "LAMMPS data file\n\n24 atoms\n1 atom types\n\nAtoms\n\n<$n 1 $i $j $k\n>", false},
                 {"a.inc", "SWOF\n0 0 1 0\n1 1 0 0 /\n", false},
                 {"a.dat", "", false}};
    for (size_t index = 0; index < sizeof files / sizeof *files; index++) {
        write_text(files[index].name, expand(files[index].pattern));
        if (mrcm_rock_recognises(files[index].name) != files[index].is_rock)
            stop_test("%s is mistaken:\n%s", files[index].name, files[index].pattern);
    }
    assert_false(mrcm_rock_recognises("absent") || mrcm_rock_recognises(NULL));
    assert_ok(run_options(options_with(PLAIN_CASE "ResultFileName = run.h5"), NULL, NULL, &error));
    assert_false(mrcm_rock_recognises("run.h5"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(the_window_is_taken_before_the_swap),
        test_in_folder(the_scale_follows_the_transform),
        test_in_folder(a_file_may_hold_only_porosity),
        test_in_folder(porosity_may_come_from_a_second_file),
        test_in_folder(wrong_options_are_named),
        test_in_folder(reading_can_be_cancelled),
        test_in_folder(other_readers_keep_their_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
