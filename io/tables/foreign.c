#include "tables/foreign.h"
#include "console/memory.h"

#include <string.h>

#define MARK(bytes) bytes, sizeof(bytes) - 1
#define BY_GDAL "ogr2ogr -t_srs EPSG:4326 points.geojson", ""
#define UNPACKED " > unpacked.csv"

static const struct {
    const char *mark;
    size_t length;
    const char *name, *before, *after; /* the last two go round the file's name */
} formats[] = {
    {MARK("\0\0\x27\x0a"), "a shapefile", BY_GDAL},
    {MARK("SQLite format 3"), "a GeoPackage, or another SQLite database", BY_GDAL},
    {MARK("fgb\3"), "FlatGeobuf", BY_GDAL},
    {MARK("<?xml"), "XML, such as KML, GPX or GML", BY_GDAL},
    {MARK("\xef\xbb\xbf<?xml"), "XML, such as KML, GPX or GML", BY_GDAL},
    {MARK("<kml"), "KML", BY_GDAL},
    {MARK("<gpx"), "GPX", BY_GDAL},
    {MARK("PAR1\x15"), "Parquet", "ogr2ogr points.csv", ""},
    {MARK("\x1f\x8b"), "compressed with gzip", "gzip -dc", UNPACKED},
    {MARK("BZh91AY"), "compressed with bzip2", "bzip2 -dc", UNPACKED},
    {MARK("\xfd\x37zXZ"), "compressed with xz", "xz -dc", UNPACKED},
    {MARK("\x28\xb5\x2f\xfd"), "compressed with zstd", "zstd -dc", UNPACKED},
    {MARK("PK\3\4"), "a workbook, KMZ or another zip archive",
     "ogr2ogr -lco GEOMETRY=AS_XY points.csv", ""},
    {MARK("\xd0\xcf\x11\xe0"), "an old Excel workbook", "ogr2ogr points.csv", ""},
};

char *foreign_format_advice(const char *bytes, size_t size, const char *file_name) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (size < formats[i].length || memcmp(bytes, formats[i].mark, formats[i].length) != 0)
            continue;
        return formatted("this is %s, which is not read; convert it with: %s '%.300s'%s",
                         formats[i].name, formats[i].before,
                         strchr(file_name, '\'') ? "FILE" : file_name, formats[i].after);
    }
    return NULL;
}
