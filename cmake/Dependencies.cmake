find_package(PkgConfig QUIET)

# Homebrew keeps these three out of its main prefix.
foreach(prefix $ENV{HOMEBREW_PREFIX} /opt/homebrew /usr/local /home/linuxbrew/.linuxbrew)
  if(IS_DIRECTORY ${prefix}/opt)
    list(APPEND CMAKE_PREFIX_PATH ${prefix}/opt/lapack ${prefix}/opt/openblas ${prefix}/opt/libomp
         ${prefix})
  endif()
endforeach()

# Defines the imported target ellcover_dep::<name>, unless it is OPTIONAL and absent. Each of
# HEADERS is looked for by itself, also in FOLDERS and where pkg-config says that MODULE lies.
function(ellcover_find name)
  cmake_parse_arguments(ARG "OPTIONAL" "MODULE" "HEADERS;LIBRARIES;FOLDERS" ${ARGN})
  if(PKG_CONFIG_FOUND AND ARG_MODULE)
    pkg_check_modules(ellcover_pc_${name} QUIET ${ARG_MODULE})
  endif()
  set(variable ${name}_INCLUDE_DIR)
  set(folders)
  foreach(header ${ARG_HEADERS})
    find_path(${variable} NAMES ${header} PATH_SUFFIXES ${ARG_FOLDERS}
              HINTS ${ellcover_pc_${name}_INCLUDE_DIRS})
    list(APPEND folders ${${variable}})
    set(variable ${name}_SECOND_INCLUDE_DIR)
  endforeach()
  find_library(${name}_LIBRARY NAMES ${ARG_LIBRARIES} HINTS ${ellcover_pc_${name}_LIBRARY_DIRS})
  if(${name}_LIBRARY AND NOT folders MATCHES "-NOTFOUND")
    add_library(ellcover_dep::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(ellcover_dep::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                          INTERFACE_INCLUDE_DIRECTORIES "${folders}")
  elseif(ARG_OPTIONAL)
    message(STATUS "The optional library ${name} was not found")
  else()
    message(FATAL_ERROR "The library ${name} was not found. On Debian, scripts/install-packages "
                        "installs it.")
  endif()
endfunction()

find_package(OpenMP REQUIRED COMPONENTS C)
ellcover_find(lapacke MODULE lapacke HEADERS lapacke.h LIBRARIES lapacke openblas)
ellcover_find(clp MODULE clp HEADERS Clp_C_Interface.h Coin_C_defines.h LIBRARIES Clp
              FOLDERS coin coin-or clp/coin coinutils/coin)
ellcover_find(gmp MODULE gmp HEADERS gmp.h LIBRARIES gmp)
ellcover_find(mpfr MODULE mpfr HEADERS mpfr.h LIBRARIES mpfr)
ellcover_find(mpc HEADERS mpc.h LIBRARIES mpc)
ellcover_find(flint MODULE flint HEADERS flint/flint.h LIBRARIES flint)

# The libraries whose types <ellcover/precise.h> uses. Before FLINT 3, Arb is a library of its own.
set(ELLCOVER_BALL_LIBRARIES ${flint_LIBRARY} ${mpfr_LIBRARY} ${gmp_LIBRARY})
set(ELLCOVER_BALL_HEADERS ${flint_INCLUDE_DIR} ${mpfr_INCLUDE_DIR} ${gmp_INCLUDE_DIR})
if(NOT EXISTS ${flint_INCLUDE_DIR}/flint/arb.h)
  ellcover_find(arb HEADERS arb.h LIBRARIES flint-arb arb)
  list(PREPEND ELLCOVER_BALL_LIBRARIES ${arb_LIBRARY})
  list(APPEND ELLCOVER_BALL_HEADERS ${arb_INCLUDE_DIR})
endif()
add_library(ellcover_dep::balls INTERFACE IMPORTED GLOBAL)
set_target_properties(ellcover_dep::balls PROPERTIES
                      INTERFACE_INCLUDE_DIRECTORIES "${ELLCOVER_BALL_HEADERS}"
                      INTERFACE_LINK_LIBRARIES "${ELLCOVER_BALL_LIBRARIES}")

if(ELLCOVER_PROGRAM)
  find_package(Iconv REQUIRED)
  find_package(Threads REQUIRED)
  ellcover_find(jansson MODULE jansson HEADERS jansson.h LIBRARIES jansson)
  ellcover_find(csv HEADERS csv.h LIBRARIES csv)
  ellcover_find(gsl OPTIONAL MODULE gsl HEADERS gsl/gsl_poly.h LIBRARIES gsl)
  ellcover_find(proj OPTIONAL MODULE proj HEADERS proj.h LIBRARIES proj)
  if(ELLCOVER_MPI)
    find_package(MPI COMPONENTS C QUIET)
    if(NOT MPI_C_FOUND)
      message(STATUS "MPI was not found: campaigns will run on one machine only")
    endif()
  endif()
endif()
