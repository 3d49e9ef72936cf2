/* Files of places, as other programs write them. Ash, Birch and Cedar weigh 10, 20 and 40, and are
 * 1,110 m apart. With their coordinates swapped they would be 290 m apart. */
#include "formats/degree_text.h"
#include "support/globe.h"

#include <string.h>

#ifdef ELL_PROJ_LIBRARY
SUITE(map_files);

#define IN_MAPS "cd \"$SOURCE\"/tests/data/faults/maps && "
#define ON_MAP " --lonlat --shape 400"

/* A value of 0 stands for a refusal. With no message, nothing may be said. */
typedef struct {
    const char *arguments;
    double value;
    const char *message;
} map_case;

static void expect_case(const char *before, map_case c) {
    expect_run(c.value > 0 ? 0 : 2, "%s ellcover cover -q %s", before, c.arguments);
    if (c.value > 0)
        cr_assert_eq(number_after("value "), c.value, "%s %s: %s", before, c.arguments, run_out);
    if (c.message)
        expect_text(run_err, c.message);
    else
        cr_assert_str_empty(run_err, "%s %s: %s", before, c.arguments, run_err);
}

Test(map_files, each_is_read_as_it_is_meant_or_says_what_settles_it) {
    static const map_case cases[] = {
        {"columns-by-number-lat-first.csv --columns 2,3,4" ON_MAP, 40, NULL},
        {"prefixed-titles-lat-first.csv" ON_MAP, 40, NULL},
        {"prefixed-titles-lat-first.csv --columns site_lat,site_lon,weight" ON_MAP, 40, NULL},
        {"radians-in-title.csv --lonlat --shape 500", 40, NULL},
        {"gdal-crs84.geojson --shape 50000", 69, "look like longitude and latitude"},
        {"gdal-crs84.geojson --shape 50000 --lonlat", 36, NULL},
        {"web-mercator-crs.geojson --shape 400", 20, "off those on the ground"},
        {"web-mercator-crs.geojson --shape 400 --planar", 20, NULL},
        {"web-mercator-crs.geojson" ON_MAP, 30, NULL},
        {"crs-ntf-paris.geojson --shape 400", 2, "has longitude and latitude"},
        {"string-weights.geojson" ON_MAP, 1, "'pop' is not used"},
        {"string-weight-thousands.geojson" ON_MAP, 800, "may be a thousands separator"},
        {"string-weight-thousands.geojson --decimal comma" ON_MAP, 1200, NULL},
        {"datum-seam.csv --projection EPSG:26718 --shape 395", 1, NULL},
        {"datum-seam-refused.csv --projection EPSG:26718 --shape 395", 1, NULL},
        {"../../../../examples/stations.csv --columns lon,lat --projection EPSG:7415 --shape 9", 1,
         NULL},
        {"failed-geocodes-at-zero.csv" ON_MAP, 50, ":4: 2 stray points"},
        {"failed-geocodes-at-zero.csv --drop-missing" ON_MAP, 30, "left out"},
        {"tab-file-with-quote-inside-cell.txt --columns 5,4,6" ON_MAP, 20, NULL},
        {"wkt.csv" ON_MAP, 40, NULL},
        {"degrees-minutes-seconds.csv" ON_MAP, 40, NULL},
        {"degrees-minutes-seconds.csv --shape 400", 0, "--lonlat reads degrees, minutes"},
        {"country-wide.csv --lonlat --shape 50000 -k 2", 0, "give --max-scale-error 0.012"},
        {"country-wide.csv --lonlat --shape 50000 -k 2 --max-scale-error 0.012", 2, NULL},
        {"missing-values.csv" ON_MAP, 0,
         ":3: 'NA' in column 'lon' is not a number (--drop-missing"},
        {"missing-values.csv --drop-missing" ON_MAP, 10, "2 of the 3 points lack"},
        {"wkt.csv --existing existing-without-radius.csv" ON_MAP, 60, NULL},
        {"wkt.csv --existing existing-as-geojson.geojson" ON_MAP, 60, NULL},
        {"wkt.csv --existing existing-without-radius.csv --shape 9" ON_MAP, 0, "no single --shape"},
        {"wkt.csv -k 0 --existing prefixed-titles-lat-first.csv" ON_MAP, 70,
         "'weight' is not used"},
        {"wkt.csv --lonlat --shape 1,200", 40, "--shape 1200 or"},
        {"wkt.csv --lonlat --shape 300,200", 40, NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_case(IN_MAPS, cases[i]);
}

/* Each has Birch and Cedar. */
Test(map_files, other_files_of_the_same_kinds_are_read_too) {
    static const struct {
        const char *text;
        map_case read;
    } cases[] = {
        {"GEOID\tINTPTLAT\tINTPTLONG  \tweight\n1\t+40.01\t-075.0\t20\n2\t+40.02\t-075.0\t40\n",
         {"", 40, NULL}},
        {"decimalLatitude,decimalLongitude,w\n40.01,-75,20\n40.02,-75,40\n", {"", 40, NULL}},
        {"lat,lon,w\ndeg,deg,-\n40.01,-75,20\n40.02,-75,40\n", {"--columns 1,2,3", 40, NULL}},
        {"lat;lon;w\n40.010;-75.000;20\n40.020;-75.000;40\n", {"", 40, NULL}},
        {"# lat lon w\n40.01 -75 20\n40.02 -75 40\n", {"--columns 1,2,3", 40, NULL}},
        {"\"lat\" \"lon\" \"w\"\n\"1\" 40.01 -75 20\n\"2\" 40.02 -75 40\n",
         {"--columns 2,3,4", 40, NULL}},
        {"40.01,-75,20\n40.02,-75,40\n", {"--columns 1,2,3", 60, "may be swapped"}},
        {"Y,X,w\n40.01,5,20\n40.02,5,40\n",
         {"--columns 1,2,3", 40, "'Y' is taken as the longitude"}},
        {"p,q,w\n40.01N,75W,20\n40.02N,75W,40\n", {"--columns p,q,w", 40, NULL}},
        {"lon,lat,w\n40.01N,75W,20\n", {"", 0, "is a latitude, but"}},
        {"n,lat,lon,w\n\"B, "
         "b\",40\302\2600'36\"N,75\302\260W,20\nC,40\302\2601'12\"N,75\302\260W,40\n",
         {"", 40, NULL}},
        {"n\tlat\tlon\tw\n\"B\" b\t40.01\t-75\t20\n5\" c\t40.02\t-75\t40\n", {"", 40, NULL}},
        {"lat_rad,lon_rad,w\n0.698306,-1.309,20\n0.698481,-1.309,40\n", {"", 40, NULL}},
        {"lat (gon),lon (gon),w\n40.01,-75,20\n40.02,-75,40\n", {"", 40, "unit of 'lon (gon)'"}},
        {"geom;w\nSRID=4326 is no point;1\n", {"", 0, "is no POINT"}},
        {"geometry,w\nPoint Z (-75 40.01 3),20\nSRID=4326;MULTIPOINT((-75 40.02)),40\n",
         {"", 40, NULL}},
        {"a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n", {"", 0, "--columns"}},
        {"lon,lat\n-75,40.01\n-75,40.02\n-75,40.03\n-75,40.04\n-75,40.05\n-75,4.006\n",
         {"", 1, ":7: longitude -75, latitude 4.006 may be a stray"}}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        FILE *file = create_in_run("p");
        fputs(cases[i].text, file);
        fclose(file);
        char arguments[100];
        snprintf(arguments, sizeof arguments, "p %s" ON_MAP, cases[i].read.arguments);
        expect_case("", (map_case){arguments, cases[i].read.value, cases[i].read.message});
    }
}

Test(map_files, degrees_minutes_and_seconds_are_parsed_strictly) {
    static const struct {
        const char *text;
        double degrees;
    } cases[] = {{"40\u00b030'36\"N", 40.51},
                 {"W 75 30", -75.5},
                 {"-0:30:00", -0.5},
                 {"12d15,5'", 12 + 15.5 / 60},
                 {"1\u00b02\u20323.6\u2033 S", -1 - 2.06 / 60},
                 {"40 75", NAN},
                 {"-40S", NAN},
                 {"40.5 30", NAN},
                 {"N", NAN},
                 {"1 2 3 4", NAN}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        double degrees = NAN;
        degree_axis axis;
        cr_assert_eq(parse_sexagesimal(&degrees, &axis, cases[i].text), !isnan(cases[i].degrees),
                     "%s", cases[i].text);
        cr_assert(!(fabs(degrees - cases[i].degrees) > 1e-12), "%s", cases[i].text);
    }
}

/* 0.015 grads east of Paris and 54.278 north are the middle of that city. */
Test(map_files, hemispheres_and_systems_give_the_right_places) {
    expect_run(0, IN_MAPS "ellcover cover south-west-in-title.csv --json" ON_MAP);
    cr_assert_float_eq(number_after("\"lon\":"), -60, 1e-9);
    cr_assert_float_eq(number_after("\"lat\":"), -20.01, 1e-9);
    expect_run(0, IN_MAPS "ellcover cover crs-ntf-paris.geojson --json --lonlat --shape 800");
    cr_assert_float_eq(number_after("\"lon\":"), 2.36, 1e-6);
    cr_assert_float_eq(number_after("\"lat\":"), 48.85, 1e-6);
    expect_run(0, "cp \"$SOURCE\"/tests/data/faults/maps/web* p && ellcover cover p --shape 400 "
                  "--geojson e.geojson && ogrinfo -so -al e.geojson");
    expect_text(run_out, "Pseudo-Mercator");
    expect_run(0, "ogr2ogr -t_srs EPSG:32632 utm.geojson p");
    expect_case("", (map_case){"utm.geojson --shape 400", 30, NULL});
    expect_case("sed s/3857/999999/ p |", (map_case){"-" ON_MAP, 0, "cannot be used"});
}

Test(map_files, our_own_geojson_can_stand_and_new_options_are_verified) {
    expect_run(0, "cp \"$SOURCE\"/tests/data/faults/maps/* . && ellcover cover wkt.csv --lonlat "
                  "--shape 600,9 --rotate --geojson e.geojson");
    expect_case("", (map_case){"wkt.csv --existing e.geojson -k 0" ON_MAP, 60, NULL});
    expect_run(
        0, "ellcover cover country-wide.csv --lonlat --shape 5e4 --max-scale-error 0.02 --json -o "
           "s.json && grep -q 'version\": 3' s.json && ellcover verify country-wide.csv s.json");
    expect_text(run_out, "taken      --max-scale-error 0.02");
    expect_run(2, "ellcover verify country-wide.csv s.json --lonlat --shape 5e4 --strict");
}

Test(map_files, an_id_is_not_guessed_from_what_repeats) {
    expect_run(
        0, IN_MAPS
        "for f in constant* feature-id*; do ellcover cover $f --assignments - -o /dev/null" ON_MAP
        "; done");
    expect_text(run_out, "\n1,,,-75,40,");
    expect_text(run_out, "\n1,T-17,");
}

Test(map_files, a_long_thin_outline_holds_its_points) {
    expect_run(0, "cp \"$SOURCE\"/tests/data/faults/maps/polygon* . && ellcover cover "
                  "polygon-points.csv --lonlat --shape 10 -k 0 --existing polygon-existing.csv "
                  "--geojson e.geojson --assignments a.csv && "
                  "awk -F, '$7 == \"E1\" { print $4, $5 }' a.csv | while read x y; do ogrinfo -q "
                  "-al e.geojson -spat $x $y $x $y | grep -c -m1 OGRFeature || exit 1; done");
    expect_text(run_out, "\n1\n");
}

Test(map_files, a_format_that_is_not_read_is_named_with_a_command_that_converts_it) {
    static const char *const cases[][3] = {
        {"ogr2ogr p.shp $p", "p.shp", "a shapefile"},
        {"ogr2ogr p.gpkg $p", "p.gpkg", "a GeoPackage"},
        {"ogr2ogr p.kml $p", "p.kml", "KML"},
        {"gzip < $p > p.gz", "p.gz", "gzip"},
        {"printf 'n,\"lat, lon\"\\nB,\"52.52, 13.405\"\\n' > p.csv", "p.csv", "both coordinates"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(2,
                   "rm -f *; p=$SOURCE/tests/data/faults/maps/gdal-crs84.geojson; %s; ellcover "
                   "cover %s" ON_MAP,
                   cases[i][0], cases[i][1]);
        expect_text(run_err, cases[i][2]);
        char command[500];
        snprintf(command, sizeof command, "%s", strstr(run_err, "it with: ") + strlen("it with: "));
        expect_run(0,
                   "%sellcover cover $(ls points.* unpacked.* split.*) --assignments - -o "
                   "/dev/null" ON_MAP,
                   command);
        expect_text(run_out, ",13.405,52.52,");
    }
}
#endif
