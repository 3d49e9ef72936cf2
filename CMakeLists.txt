cmake_minimum_required(VERSION 3.18)
project(ellcover VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Benchmarking and verification of planar maximal covering with ellipses")

option(ELLCOVER_TESTS "Build the tests, if Criterion is installed" ON)
option(ELLCOVER_MPI "Run campaigns under mpirun, if MPI is installed" ON)
option(ELLCOVER_STRICT "Treat strict warnings in the source as errors" OFF)
option(ELLCOVER_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(ELLCOVER_FUZZ "Build the fuzz targets (needs Clang)" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(solver)
add_subdirectory(oracle)
add_subdirectory(experiments)
include(cmake/Install.cmake)

if(ELLCOVER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
