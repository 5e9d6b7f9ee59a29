add_library(cclp_settings INTERFACE)
target_include_directories(cclp_settings INTERFACE include src)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(cclp_settings INTERFACE _GNU_SOURCE CCLP_VERSION="${PROJECT_VERSION}"
  CCLP_BIN_TO_LIB="${bin_to_lib}")
# Random123's unused SSE types would double the time to compile.
target_compile_definitions(cclp_settings INTERFACE R123_USE_SSE=0)
# Fused multiply-add would make a trial depend on the processor. The others only aid vectorising.
target_compile_options(cclp_settings INTERFACE
  "$<$<COMPILE_LANGUAGE:C,CXX>:-ffp-contract=off;-fno-math-errno;-fno-trapping-math>"
  $<$<COMPILE_LANG_AND_ID:C,GNU>:-fno-loop-unroll-and-jam>)

add_library(cclp_warnings INTERFACE)
target_compile_options(cclp_warnings INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
  -Wno-sign-conversion "$<$<C_COMPILER_ID:Clang>:-Wno-pass-failed;-Wno-unknown-pragmas>"
  -Wno-missing-field-initializers $<$<BOOL:${CCLP_WERROR}>:-Werror>)

set(CCLP_FLAGS_portable "")
set(CCLP_FLAGS_avx2 -mavx2 -mbmi -mbmi2)
set(CCLP_FLAGS_avx512 -mavx512vl -mavx512bw -mavx512dq -mbmi -mbmi2 -mprefer-vector-width=512)

# Builds the library under `name`. Further arguments are flags for compiling and linking.
function(cclp_add_library name)
  set(root ${PROJECT_SOURCE_DIR})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${root} ${root}/src/*.c)
  list(FILTER sources EXCLUDE REGEX "^src/(cli|backend/cpu/lanes)/")
  list(TRANSFORM sources PREPEND ${root}/)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC cclp_settings cclp_dependencies PRIVATE cclp_warnings)
  target_compile_options(${name} PUBLIC ${ARGN})
  target_link_options(${name} PUBLIC ${ARGN})

  file(GLOB lane_sources CONFIGURE_DEPENDS ${root}/src/backend/cpu/lanes/*.c)
  set(lane_flags ${ARGN})
  if(CCLP_FUZZ)
    set(lane_flags -O0) # instrumented lanes are slow to compile, and hold no parser
  endif()
  set(levels portable)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND levels avx2 avx512)
  endif()
  foreach(level IN LISTS levels)
    add_library(${name}_${level} OBJECT ${lane_sources})
    target_link_libraries(${name}_${level} PRIVATE cclp_settings cclp_dependencies cclp_warnings)
    target_compile_definitions(${name}_${level} PRIVATE LANE_LEVEL=${level})
    target_compile_options(${name}_${level} PRIVATE ${CCLP_FLAGS_${level}} ${lane_flags})
    target_sources(${name} PRIVATE $<TARGET_OBJECTS:${name}_${level}>)
  endforeach()
endfunction()
