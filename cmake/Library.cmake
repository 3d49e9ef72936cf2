set(ELLCOVER_ISAS portable)
if(ELLCOVER_X86_KERNELS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND ELLCOVER_ISAS avx2 avx512)
  add_compile_definitions(ELL_HAVE_X86_KERNELS)
endif()
set(ELLCOVER_FLAGS_avx2 -mavx2 -mfma -mpopcnt)
set(ELLCOVER_FLAGS_avx512 ${ELLCOVER_FLAGS_avx2} -mavx512f -mavx512dq)

# The kernels have long chains that depend on each other. Clang interleaves them, and GCC if asked.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  list(APPEND ELLCOVER_FLAGS_avx512 -fschedule-insns -fsched-pressure)
endif()

# ellcover_library(NAME DEPENDENCY...) makes two libraries of the C files under the current folder.
# The shared one exports what the public headers declare. The static one, ellcover_NAME_internals,
# is for the tests. A file named *_kernel.c is compiled once for each instruction set.
function(ellcover_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  set(kernels ${sources})
  list(FILTER kernels INCLUDE REGEX "_kernel\\.c$")
  list(FILTER sources EXCLUDE REGEX "_kernel\\.c$")
  set(library ellcover_${name})
  set(objects)
  foreach(part common ${ELLCOVER_ISAS})
    if(part STREQUAL "common")
      add_library(${library}_${part} OBJECT ${sources})
    else()
      add_library(${library}_${part} OBJECT ${kernels})
      target_compile_definitions(${library}_${part} PRIVATE ELL_KERNEL_${part})
      target_compile_options(${library}_${part} PRIVATE ${ELLCOVER_FLAGS_${part}})
    endif()
    set_target_properties(${library}_${part} PROPERTIES C_VISIBILITY_PRESET hidden)
    target_include_directories(${library}_${part} PRIVATE . include ${PROJECT_SOURCE_DIR}/solver
                               ${PROJECT_SOURCE_DIR}/solver/include)
    target_link_libraries(${library}_${part} PRIVATE ${ARGN})
    ellcover_strict(${library}_${part})
    list(APPEND objects $<TARGET_OBJECTS:${library}_${part}>)
  endforeach()

  set(ELLCOVER_${name}_OBJECTS ${objects} CACHE INTERNAL "")
  set(ELLCOVER_${name}_NEEDS ${ARGN} CACHE INTERNAL "")
  add_library(${library} SHARED ${objects})
  add_library(ellcover::${name} ALIAS ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name} OUTPUT_NAME ellcover-${name}
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${ARGN})

  add_library(${library}_internals STATIC EXCLUDE_FROM_ALL ${objects})
  target_include_directories(${library}_internals PUBLIC . include)
  target_link_libraries(${library}_internals PUBLIC ${ARGN})
endfunction()
