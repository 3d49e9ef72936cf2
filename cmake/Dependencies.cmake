set(ELLCOVER_SETUP_HINT "On Debian, scripts/install-packages installs it.")

# Defines the imported target dep::<name>.
function(ellcover_find name)
  cmake_parse_arguments(ARG "" "" "HEADERS;LIBRARIES;FOLDERS" ${ARGN})
  find_path(${name}_INCLUDE_DIR NAMES ${ARG_HEADERS} PATH_SUFFIXES ${ARG_FOLDERS})
  find_library(${name}_LIBRARY NAMES ${ARG_LIBRARIES})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "The library ${name} was not found. ${ELLCOVER_SETUP_HINT}")
  endif()
  add_library(dep::${name} UNKNOWN IMPORTED)
  set_target_properties(dep::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

find_package(OpenMP REQUIRED)
ellcover_find(lapacke HEADERS lapacke.h LIBRARIES lapacke)
ellcover_find(clp HEADERS Clp_C_Interface.h LIBRARIES Clp FOLDERS coin coin-or)
ellcover_find(gmp HEADERS gmp.h LIBRARIES gmp)
ellcover_find(mpfr HEADERS mpfr.h LIBRARIES mpfr)
ellcover_find(mpc HEADERS mpc.h LIBRARIES mpc)
ellcover_find(flint HEADERS flint/flint.h LIBRARIES flint)
ellcover_find(jansson HEADERS jansson.h LIBRARIES jansson)
ellcover_find(csv HEADERS csv.h LIBRARIES csv)

# The libraries whose types <ellcover/precise.h> uses. Before FLINT 3, Arb is a library of its own.
set(ELLCOVER_BALL_LIBRARIES ${flint_LIBRARY} ${mpfr_LIBRARY} ${gmp_LIBRARY})
if(NOT EXISTS ${flint_INCLUDE_DIR}/flint/arb.h)
  ellcover_find(arb HEADERS arb.h LIBRARIES flint-arb arb)
  list(PREPEND ELLCOVER_BALL_LIBRARIES ${arb_LIBRARY})
endif()

if(ELLCOVER_MPI)
  find_package(MPI COMPONENTS C QUIET)
  if(NOT MPI_C_FOUND)
    message(STATUS "MPI was not found: campaigns will run on one machine only")
  endif()
endif()
