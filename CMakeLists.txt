cmake_minimum_required(VERSION 3.25)
project(cclp VERSION 0.1.0 LANGUAGES C)

option(CCLP_CUDA "Build the CUDA back end if nvcc is found" ON)
option(CCLP_TESTS "Build the tests and benchmarks" OFF)
option(CCLP_WERROR "Treat warnings in the source as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/Library.cmake)

cclp_add_library(cclp_library)
set_target_properties(cclp_library PROPERTIES OUTPUT_NAME cclp)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(cclp ${cli_sources})
target_link_libraries(cclp PRIVATE cclp_library cclp_warnings)

if(CCLP_CUDA)
  include(cmake/Cuda.cmake)
endif()
if(CCLP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
