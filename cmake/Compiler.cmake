set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "ellcover needs GCC 11 or later")
endif()

# The error bounds assume that each operation is rounded once, as written. Flags that break this may
# come from the cache or from a parent project. They are taken out, for this folder alone, since on
# a link line they would also turn on flush-to-zero in every program that loads the libraries.
set(unsafe "-f(fast-math|unsafe-math-optimizations|finite-math-only|associative-math")
string(APPEND unsafe "|reciprocal-math|no-signed-zeros|cx-limited-range|single-precision-constant)")
string(APPEND unsafe "|-ffp-model=fast|-mdaz-ftz")
macro(ellcover_make_safe variable)
  string(REGEX REPLACE "${unsafe}" "" ${variable} "${${variable}}")
  string(REPLACE "-Ofast" "-O3" ${variable} "${${variable}}")
endmacro()
foreach(flags C_FLAGS CXX_FLAGS EXE_LINKER_FLAGS SHARED_LINKER_FLAGS MODULE_LINKER_FLAGS)
  ellcover_make_safe(CMAKE_${flags})
  foreach(configuration ${CMAKE_BUILD_TYPE} ${CMAKE_CONFIGURATION_TYPES})
    string(TOUPPER ${configuration} configuration)
    ellcover_make_safe(CMAKE_${flags}_${configuration})
  endforeach()
endforeach()
# Assertions guard invariants and cost next to nothing, so they stay on in every build.
foreach(configuration ${CMAKE_BUILD_TYPE} ${CMAKE_CONFIGURATION_TYPES})
  string(TOUPPER ${configuration} configuration)
  string(REPLACE "-DNDEBUG" "" CMAKE_C_FLAGS_${configuration} "${CMAKE_C_FLAGS_${configuration}}")
endforeach()
foreach(property COMPILE_OPTIONS LINK_OPTIONS)
  get_directory_property(options ${property})
  ellcover_make_safe(options)
  set_directory_properties(PROPERTIES ${property} "${options}")
endforeach()
# These undo what arrives in other ways. SHELL keeps CMake from dropping them as repeats.
add_compile_options("SHELL:-fno-fast-math -ffp-contract=off -fno-math-errno")
add_compile_options(-fno-semantic-interposition -Wall -Wextra)
add_compile_definitions(_XOPEN_SOURCE=700 $<$<PLATFORM_ID:Darwin>:_DARWIN_C_SOURCE>)

if(ELLCOVER_SANITIZE OR ELLCOVER_FUZZ)
  add_compile_options(-g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(ELLCOVER_SANITIZE)
  # Undefined behaviour traps, and ASAN_OPTIONS=handle_sigill=1 names its line. The tables for
  # UBSan's own messages take megabytes, which each of the tests' thousands of processes would load.
  add_compile_options(-fsanitize-undefined-trap-on-error)
  add_link_options(-fsanitize-undefined-trap-on-error)
endif()
if(ELLCOVER_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(ellcover_strict target)
  if(ELLCOVER_STRICT)
    target_compile_options(${target} PRIVATE -Werror -Wpedantic -Wconversion -Wshadow -Wformat=2
                           -Wundef -Wvla -Wwrite-strings
                           $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>)
  endif()
endfunction()
