if(ELLCOVER_FUZZ)
  file(GLOB readers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs fuzz/inputs/*)
  foreach(reader ${readers})
    add_executable(fuzz-${reader} fuzz/readers.c)
    target_include_directories(fuzz-${reader} PRIVATE .)
    target_compile_definitions(fuzz-${reader} PRIVATE FUZZ_READER="${reader}")
    target_link_libraries(fuzz-${reader} PRIVATE ellcover_experiments ellcover_oracle -fsanitize=fuzzer)
  endforeach()
  return()
endif()

find_path(criterion_INCLUDE_DIR criterion/criterion.h)
find_library(criterion_LIBRARY criterion)
if(NOT criterion_INCLUDE_DIR OR NOT criterion_LIBRARY)
  message(STATUS "Criterion was not found, so there are no tests. scripts/test installs it.")
  return()
endif()

# Debian's own Python, which has the packages that scripts/test installs.
find_program(ELLCOVER_PYTHON python3 HINTS /usr/bin)

add_library(test_support STATIC support/support.c support/covering.c support/effort.c fuzz/readers.c)
target_include_directories(test_support PUBLIC .)
target_include_directories(test_support SYSTEM PUBLIC ${criterion_INCLUDE_DIR})
target_link_libraries(test_support PUBLIC ellcover_experiments ellcover_oracle_internals
                      ${criterion_LIBRARY})
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           PROGRAM_DIR="${PROJECT_BINARY_DIR}" PYTHON="${ELLCOVER_PYTHON}")
if(ELLCOVER_MPI AND MPI_C_FOUND AND MPIEXEC_EXECUTABLE)
  target_compile_definitions(test_support PUBLIC MPI_LAUNCHER="${MPIEXEC_EXECUTABLE}")
endif()

add_library(example-plugin MODULE ../examples/plugin.c)
add_library(test-plugin MODULE plugins/methods.c)
foreach(plugin example-plugin test-plugin)
  set_target_properties(${plugin} PROPERTIES PREFIX "" SUFFIX .so)
  target_link_libraries(${plugin} PRIVATE ellcover_oracle m)
endforeach()

add_executable(benchmark-exact-roots ../benchmarks/exact_roots.c)
target_link_libraries(benchmark-exact-roots PRIVATE ellcover_experiments ellcover_oracle_internals)

add_library(benchmark-native-call MODULE ../benchmarks/native_call.c)
target_link_libraries(benchmark-native-call PRIVATE ellcover_oracle OpenMP::OpenMP_C)
set_target_properties(benchmark-native-call PROPERTIES PREFIX "" SUFFIX .so)

set(suites solver oracle io experiments cli)
foreach(suite ${suites} published)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.c)
  add_executable(test-${suite} ${sources})
  target_link_libraries(test-${suite} PRIVATE test_support)
  target_compile_options(test-${suite} PRIVATE $<$<CONFIG:Release,Sanitize>:-O1>) # more is slow to compile
  set_target_properties(test-${suite} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(NOT suite MATCHES "solver|oracle") # those two only call the libraries
    add_dependencies(test-${suite} ellcover example-plugin test-plugin)
  endif()
endforeach()
target_sources(test-oracle PRIVATE oracle/wide/four.c oracle/wide/eight.c)
set_source_files_properties(oracle/wide/eight.c PROPERTIES COMPILE_DEFINITIONS ELL_KERNEL_avx512
                            INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/oracle/wide
                            COMPILE_OPTIONS "-O0;-Wno-psabi") # optimising it takes longer than running it
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(oracle/wide/four.c PROPERTIES COMPILE_DEFINITIONS ELL_KERNEL_avx2
                              COMPILE_OPTIONS "${ELLCOVER_FLAGS_avx2}")
endif()

# Criterion passes a test that leaks or has undefined behaviour unless the sanitizer aborts. Stacks are
# slow to keep, so an allocation keeps two frames. Run a test by itself to see them all.
set(asan_options abort_on_error=1:handle_sigill=1:malloc_context_size=2)
foreach(suite ${suites})
  add_test(NAME ${suite} COMMAND test-${suite})
endforeach()
add_test(NAME published COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/published/run $<TARGET_FILE:test-published>)
add_test(NAME layout COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layout/run ${PROJECT_BINARY_DIR})
set(first_pages ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/tutorial.md)
file(GLOB other_pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
list(REMOVE_ITEM other_pages ${first_pages})
add_test(NAME tutorial COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/docs/run ${PROJECT_BINARY_DIR} ${first_pages})
add_test(NAME docs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/docs/run ${PROJECT_BINARY_DIR} ${other_pages})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT ELLCOVER_SANITIZE)
  add_test(NAME release COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/run ${PROJECT_BINARY_DIR} ${CMAKE_C_COMPILER})
  set_tests_properties(release PROPERTIES COST 20)
endif()
if(ELLCOVER_NATIVE_MODULE)
  add_test(NAME python COMMAND ${ELLCOVER_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python ELLCOVER_PROGRAM=${PROJECT_BINARY_DIR}/ellcover
      OMP_WAIT_POLICY=passive)
  if(ELLCOVER_MPI AND MPI_C_FOUND)
    list(APPEND environment ELLCOVER_HAS_MPI=1)
  endif()
  if(ELLCOVER_SANITIZE) # the sanitizer must be loaded first, and the interpreter frees little at its end
    execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so OUTPUT_VARIABLE asan
                    OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND environment "LD_PRELOAD=${asan} libstdc++.so.6" ASAN_OPTIONS=${asan_options}:detect_leaks=0)
  endif()
  set_tests_properties(python PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600 COST 100)
endif()
set_tests_properties(published PROPERTIES SKIP_RETURN_CODE 77)
# Suites that use one core start first, then those that often wait, and those of short tests last. So
# no core is idle at the end.
set_tests_properties(docs tutorial PROPERTIES COST 100)
set_tests_properties(experiments cli PROPERTIES COST 50)
set_tests_properties(published solver layout PROPERTIES COST 20)

# Tests run side by side, so idle threads must sleep.
set_tests_properties(${suites} published docs tutorial PROPERTIES ENVIRONMENT
                     "ASAN_OPTIONS=${asan_options};OMP_WAIT_POLICY=passive")
