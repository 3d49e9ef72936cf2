# The plot scripts and reference tables are built in, so the program runs from anywhere.
file(GLOB embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plots/*.gp
     ${PROJECT_SOURCE_DIR}/reference/*-published.csv ${PROJECT_SOURCE_DIR}/reference/optima.csv
     ${PROJECT_SOURCE_DIR}/reference/field.csv)
list(FILTER embedded EXCLUDE REGEX "better-than")
add_custom_command(OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake VERBATIM)

# All but main(), for the tests and the fuzz targets too.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c *.cpp)
list(FILTER sources EXCLUDE REGEX "/experiments/program/[^/]*$")
if(TARGET ellcover_dep::proj)
  list(FILTER sources EXCLUDE REGEX "/maps/without_proj.c$")
else()
  list(FILTER sources EXCLUDE REGEX "/maps/projection.c$")
endif()
add_library(ellcover_experiments STATIC ${sources} embedded.c)
target_include_directories(ellcover_experiments PUBLIC . ../solver/include ../oracle/include)
target_link_libraries(ellcover_experiments
  PUBLIC ellcover_dep::balls ellcover_dep::jansson OpenMP::OpenMP_C Iconv::Iconv m
  PRIVATE ellcover_dep::csv ellcover_dep::lapacke ellcover_dep::clp ellcover_dep::mpc)
ellcover_strict(ellcover_experiments)
target_link_libraries(ellcover_experiments PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
if(TARGET ellcover_dep::gsl)
  target_compile_definitions(ellcover_experiments PUBLIC ELL_HAVE_GSL)
  target_link_libraries(ellcover_experiments PRIVATE ellcover_dep::gsl)
endif()
if(TARGET ellcover_dep::proj) # loaded at run time, by the name that outlasts an update
  file(REAL_PATH ${proj_LIBRARY} library)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" library ${library})
  target_compile_definitions(ellcover_experiments PUBLIC ELL_PROJ_LIBRARY="${library}")
  target_include_directories(ellcover_experiments SYSTEM PRIVATE ${proj_INCLUDE_DIR})
endif()
if(ELLCOVER_MPI AND MPI_C_FOUND)
  target_compile_definitions(ellcover_experiments PRIVATE ELL_HAVE_MPI)
  target_link_libraries(ellcover_experiments PRIVATE MPI::MPI_C)
endif()

add_executable(ellcover program/main.c program/help.c program/command_table.c)
target_link_libraries(ellcover PRIVATE ellcover_experiments ellcover_oracle)
ellcover_strict(ellcover)
