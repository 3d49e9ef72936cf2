set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The error bounds assume that each operation is rounded once, as written.
if(CMAKE_C_FLAGS MATCHES "-ffast-math|-Ofast|-funsafe-math|-ffinite-math")
  message(FATAL_ERROR "ellcover's proofs need IEEE arithmetic: remove the fast-math flags")
endif()
add_compile_options(-ffp-contract=off -fno-math-errno -fno-semantic-interposition -Wall -Wextra)
add_compile_definitions(_XOPEN_SOURCE=700)

if(ELLCOVER_SANITIZE OR ELLCOVER_FUZZ)
  add_compile_options(-g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(ELLCOVER_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(ellcover_strict target)
  if(ELLCOVER_STRICT)
    target_compile_options(${target} PRIVATE -Werror -Wpedantic -Wconversion -Wshadow -Wformat=2
                           -Wstrict-prototypes -Wmissing-prototypes -Wundef -Wvla -Wwrite-strings)
  endif()
endfunction()

set(ELLCOVER_ISAS portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND ELLCOVER_ISAS avx2 avx512)
  add_compile_definitions(ELL_HAVE_X86_KERNELS)
endif()
set(ELLCOVER_FLAGS_avx2 -mavx2 -mfma -mpopcnt)
set(ELLCOVER_FLAGS_avx512 ${ELLCOVER_FLAGS_avx2} -mavx512f -mavx512dq)

# A shared library of every C file under the current folder. A file named *_kernel.c is compiled
# once for each instruction set, and the library chooses among them at run time.
function(ellcover_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  set(kernels ${sources})
  list(FILTER kernels INCLUDE REGEX "_kernel\\.c$")
  list(FILTER sources EXCLUDE REGEX "_kernel\\.c$")
  set(library ellcover_${name})
  add_library(${library} SHARED ${sources})
  add_library(ellcover::${name} ALIAS ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name} OUTPUT_NAME ellcover-${name}
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(${library}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE . ${PROJECT_SOURCE_DIR}/solver)
  ellcover_strict(${library})
  foreach(isa ${ELLCOVER_ISAS})
    add_library(${library}_${isa} OBJECT ${kernels})
    target_include_directories(${library}_${isa} PRIVATE . include ${PROJECT_SOURCE_DIR}/solver
                               ${PROJECT_SOURCE_DIR}/solver/include)
    target_compile_definitions(${library}_${isa} PRIVATE ELL_KERNEL_${isa})
    target_compile_options(${library}_${isa} PRIVATE ${ELLCOVER_FLAGS_${isa}})
    ellcover_strict(${library}_${isa})
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:${library}_${isa}>)
  endforeach()
endfunction()
