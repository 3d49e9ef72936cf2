#include "maps/local_map.h"
#include "support/globe.h"

#include <ellcover/random.h>

#ifdef ELL_PROJ_LIBRARY
SUITE(maps);

/* Solves p.txt, proves it, and has GDAL say that each point is in an outline exactly if it is
 * covered. */
static double solve_places(const char *options) {
    expect_run(
        0,
        "ellcover cover p.txt --columns 1,2,3 --lonlat %s --json -o s.json --certificate c.json "
        "--geojson e.geojson --assignments a.csv && ellcover verify p.txt s.json --certificate "
        "c.json",
        options);
    expect_text(run_out, "verdict    optimal");
    expect_run(0,
               "awk -F, 'NR > 1 { print $4, $5, ($7 != \"\") }' a.csv | while read x y covered; do "
               "ogrinfo -q -al e.geojson -where \"part = 'outline'\" -spat $x $y $x $y | "
               "grep -c -m1 OGRFeature | grep -qx $covered || exit 1; done");
    expect_run(
        0, "ogrinfo -q e.geojson -dialect sqlite -sql 'select min(ST_IsValid(geometry) and "
           "ST_IsPolygonCCW(geometry) and MbrMinX(geometry) >= -180 and MbrMaxX(geometry) <= 180) "
           "as sound from e'");
    cr_assert_eq(number_after("sound (Integer) = "), 1);
    expect_run(0, "cat s.json");
    return recount_on_globe(run_out, open_in_run("p.txt"));
}

/* At this latitude 0.01 degrees of longitude are 1,065 m, so only the pair across the line fits. */
Test(maps, a_disk_covers_both_sides_of_the_antimeridian) {
    static const char *const east[] = {"-179.995", "180.005"};
    for (size_t i = 0; i < 2; i++) {
        expect_run(0, "printf '179.995 -16.8 2\\n%s -16.8 3\\n179.9 -16.8 4\\n' > p.txt", east[i]);
        if (i == 0)
            cr_assert_eq(solve_places("--shape 540"), 5);
        expect_run(
            0, "ellcover cover p.txt --columns 1,2,3 --lonlat --shape 540 --geojson e.geojson && "
               "grep -q MultiPolygon e.geojson");
        cr_assert_eq(number_after("value "), 5);
        expect_run(0, "ellcover cover p.txt --columns 1,2,3 --lonlat --shape 530");
        cr_assert_eq(number_after("value "), 4);
    }
    expect_run(
        2,
        "ellcover cover p.txt --columns 1,2,3 --projection '+proj=merc +lat_ts=-16.8' --shape 540");
    expect_text(run_err, "has an edge");
}

/* 0.01 degrees from a pole are 1,117 m. */
Test(maps, a_disk_covers_a_ring_round_either_pole) {
    for (int side = -1; side <= 1; side += 2) {
        expect_run(0,
                   "printf '%%s %s89.99 1\\n' 10 130 -110 > p.txt && echo 50 %s89.9 2.5 >> p.txt",
                   side < 0 ? "-" : "", side < 0 ? "-" : "");
        cr_assert_eq(solve_places("--shape 1120"), 3);
        expect_run(0, "ellcover cover p.txt --columns 1,2,3 --lonlat --shape 1114");
        cr_assert_eq(number_after("value "), 2.5);
    }
    expect_run(0, "printf '0 90 1\\n180 89.995 1\\n' > p.txt");
    expect_run(0, "ellcover cover p.txt --columns 1,2,3 --lonlat --shape 280");
    cr_assert_eq(number_after("value "), 2);
}

/* Round, tall and wide areas anywhere. The places come in pairs a few kilometres apart. */
Test(maps, no_length_is_off_by_more_than_the_stated_error_and_some_nearly_is) {
    enum { COUNT = 400 };
    for (size_t trial = 0; trial < rounds(12); trial++) {
        ell_random random = ell_random_stream(41, trial);
        ell_point middle = {ell_random_uniform(&random, -180, 180),
                            ell_random_uniform(&random, -60, 60)};
        ell_point half = {(double[]){6, 2, 40}[trial % 3], (double[]){6, 25, 2}[trial % 3]};
        ell_point places[COUNT], points[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            ell_point from = i % 2 ? places[i - 1] : middle,
                      by = i % 2 ? (ell_point){0.03, 0.03} : half;
            places[i] = (ell_point){from.x + ell_random_uniform(&random, -by.x, by.x),
                                    from.y + ell_random_uniform(&random, -by.y, by.y)};
        }
        local_map map =
            map_places(points, (map_area){places, COUNT, 5000}, NULL, USUAL_SCALE_ERROR, "trial");
        double worst = 0;
        for (size_t i = 0; i < COUNT; i += 2)
            worst = fmax(worst,
                         fabs(hypot(points[i].x - points[i + 1].x, points[i].y - points[i + 1].y) /
                                  metres_between(places[i], places[i + 1]) -
                              1));
        cr_assert(worst <= map.scale_error && worst > 0.8 * map.scale_error, "%zu: %g and %g",
                  trial, worst, map.scale_error);
        projection_close(map.projection);
    }
}

#define TOWNS                                                                                      \
    "printf 'name,lat,lon,weight\\nA,40.70,-74.0,2\\nB,40.705,-74.0,3\\nC,40.8,-73.9,4\\n' > "     \
    "t.csv"

/* A and B are 555 m apart. The second projection is in feet. */
Test(maps, a_projection_of_the_users_own_is_measured_and_recorded) {
    static const char *const own[] = {"EPSG:32618", "EPSG:2263",
                                      "'+proj=aeqd +lat_0=40 +lon_0=-74'"};
    for (size_t i = 0; i < 3; i++) {
        expect_run(0,
                   TOWNS
                   " && ellcover cover t.csv --projection %s --shape 280 --json -o s.json "
                   "--certificate c.json && ellcover verify t.csv s.json --certificate c.json",
                   own[i]);
        cr_assert_eq(number_after("value "), 5);
        if (i == 0) /* UTM has 0.9996 on its meridian, which is 85 km away */
            cr_assert_float_eq(number_after("at most "), 0.0315, 0.001);
    }
    expect_run(2, "ellcover verify t.csv s.json --projection EPSG:32618");
    expect_run(1, "sed 's/\"lat\": 40.70/\"lat\": 40.71/' s.json | ellcover verify t.csv -");
    expect_text(run_out, "not where its cx and cy are");
    expect_run(0, "printf 'index,lon,lat\\n1,-74,40.7025\\n1,-73.9,40.8\\n' | "
                  "ellcover verify t.csv - --lonlat --shape 280 -k 2");
    cr_assert_eq(number_after("value "), 9);
}

Test(maps, what_is_no_map_is_refused_with_its_cause) {
    static const char *const cases[][3] = {
        {"lon,lat\\n37.77,-122.42\\n", "",
         "p.csv:2: longitude 37.77, latitude -122.42 is no place"},
        {"lon,lat\\n1,2\\n37.77,-122.42\\n", "", "seem to be swapped"},
        {"x,y\\n40.7,-74\\n", "", "p.csv:2: this would be longitude 40.7, latitude -74"},
        {"x,y\\n583960,4507523\\n", "", "leave out --lonlat"},
        {"lon,lat\\n0,0\\n40,40\\n0,40\\n40,0\\n20,20\\n", "", "too large for one flat map"},
        {"lon,lat\\n0,0\\n180,0\\n0,90\\n0,-90\\n90,0\\n-90,0\\n", "",
         "too large for one flat map"},
        {"lon,lat\\n-74,40.7\\n", "--projection EPSG:3857", "scale error of 33%"},
        {"lon,lat\\n-74,40.7\\n", "--projection EPSG:4326", "no map projection"},
        {"lon,lat\\n-74,40.7\\n", "--projection nowhere", "cannot be used"},
        {"lon,lat\\n-74,40.7\\n", "--planar", "cannot be both"},
        {"lon,lat\\n-74,40.7\\n", "--shapes km.csv",
         "km.csv: with --lonlat the semi-axes must be in"},
        {"lon,lat\\n-74,40.7\\n", "--existing e.csv",
         "e.csv:2: no ellipse can stand at longitude 40.7"}};
    expect_run(
        0, "printf 'a,b,cx,cy\\n9,9,40.7,-74\\n' > e.csv && printf 'radius (km),cost\\n2,0\\n' > "
           "km.csv && echo kept > out");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(
            2, "printf '%s' > p.csv && ellcover cover p.csv --lonlat --shape 500 --geojson out %s",
            cases[i][0], cases[i][1]);
        expect_text(run_err, cases[i][2]);
    }
    expect_run(0, "grep -qx kept out && printf 'lon,lat\\n40.7,-74\\n' | ellcover cover - -q "
                  "--lonlat --shape 9");
    expect_text(run_err, "may be swapped");
}

/* 12.30 is twelve and a half degrees, so these two are one minute, or 1,843 m, apart. */
Test(maps, tsplib_gives_latitude_first_and_in_minutes) {
    for (int radius = 915; radius < 930; radius += 10) {
        expect_run(
            0,
            "printf 'EDGE_WEIGHT_TYPE: GEO\\nNODE_COORD_SECTION\\n1 12.59 100\\n2 13.00 100\\n' | "
            "ellcover cover - --lonlat --shape %d",
            radius);
        cr_assert_eq(number_after("value "), radius < 920 ? 1 : 2);
    }
}

/* Here the map's x axis is 17 degrees from the east. The needle lies along the parallel. */
Test(maps, an_existing_ellipse_is_turned_from_the_east_at_its_centre) {
    expect_run(
        0, "printf 'lon,lat,weight\\n20.01,60,1\\n19.99,60,2\\n20,60.005,4\\n' > p.csv && "
           "printf 'a,b,lon,lat\\n600,20,20,60\\n' > e.csv && ellcover cover p.csv --shape 5 -k 0 "
           "--existing e.csv --projection '+proj=lcc +lat_1=60 +lat_0=60'");
    cr_assert_eq(number_after("value "), 3);
    expect_run(0,
               "ellcover cover p.csv --shape 600,5 --rotate --projection '+proj=lcc +lat_1=60 "
               "+lat_0=60' --json --columns lon,lat --existing - <<E\nr,lon,lat\n9,20,60.005\nE");
    cr_assert_float_eq(sin(number_after("\"theta_from_east\": ")), 0, 0.03);
    cr_assert_float_eq(number_after("\"theta\": "), 20 * sqrt(0.75) * ELL_PI / 180, 0.03);
}

Test(maps, a_stored_solution_of_version_2_is_still_proved) {
    expect_run(0, "cd $SOURCE/tests/data/version-2 && ellcover verify town.csv town-solution.json "
                  "--existing stations.csv --certificate town-certificate.json");
    expect_text(run_out, "verdict    optimal");
}

/* The best disk for the first two has them 555 m apart on a diameter, with no other in reach. */
Test(maps, the_recount_and_the_distances_are_along_the_ellipsoid) {
    expect_run(0, TOWNS " && ellcover cover t.csv --lonlat --shape 400 --assignments a.csv --plot "
                        "p.svg && sed -n '2s/.*,/metres /p' a.csv && grep -c '74.00.*W<' p.svg");
    cr_assert_eq(number_after("globe "), 5);
    cr_assert_float_eq(number_after("metres "),
                       metres_between((ell_point){-74, 40.7}, (ell_point){-74, 40.705}) / 2, 1e-3);
    /* This map has lengths 0.5% short, so the two fit on it and not on the ground. */
    expect_run(0,
               "ellcover cover t.csv --projection '+proj=stere +lat_0=40.7 +lon_0=-74 +k_0=0.995' "
               "--shape 277 --json -o s.json && cat s.json && ellcover verify t.csv s.json");
    cr_assert(number_after("\"value\":") == 5 && number_after("\"recount_on_ellipsoid\":") == 0 &&
                  number_after("globe ") == 0,
              "%s", run_out);
}
#endif
