# The CUDA back end is a module loaded at run time, so the tool starts without NVIDIA's libraries.
if(NOT CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
  find_program(CCLP_NVCC nvcc PATHS /usr/local/cuda/bin)
  set(nvcc ${CCLP_NVCC})
else()
  set(nvcc ${CMAKE_CUDA_COMPILER} $ENV{CUDACXX})
  list(GET nvcc 0 nvcc)
endif()

# enable_language() ends the whole build if the compiler is broken, so a project of its own tries it.
set(probe ${PROJECT_BINARY_DIR}/cuda-probe)
if(nvcc AND NOT CCLP_WORKING_NVCC STREQUAL nvcc)
  file(REMOVE_RECURSE ${probe})
  file(WRITE ${probe}/CMakeLists.txt "cmake_minimum_required(VERSION 3.25)
project(probe CUDA)
")
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${probe} -B ${probe} -G ${CMAKE_GENERATOR}
    -DCMAKE_CUDA_COMPILER=${nvcc} -DCMAKE_CUDA_HOST_COMPILER=${CMAKE_CUDA_HOST_COMPILER}
    -DCMAKE_CUDA_FLAGS=${CMAKE_CUDA_FLAGS} RESULT_VARIABLE failure OUTPUT_QUIET ERROR_QUIET)
  if(NOT failure)
    set(CCLP_WORKING_NVCC ${nvcc} CACHE INTERNAL "")
  endif()
endif()
if(NOT nvcc OR NOT CCLP_WORKING_NVCC STREQUAL nvcc)
  message(STATUS "no nvcc that works was found: building for the CPU only")
  return()
endif()
set(CMAKE_CUDA_COMPILER ${nvcc})

if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND "$ENV{CUDAARCHS}" STREQUAL "")
  # Machine code for each of these that this nvcc knows, and PTX for the newest.
  execute_process(COMMAND ${nvcc} --list-gpu-arch OUTPUT_VARIABLE known)
  foreach(architecture 75 80 86 89 90 100 120)
    if(known MATCHES "compute_${architecture}\n")
      list(APPEND architectures ${architecture}-real)
      set(newest ${architecture})
    endif()
  endforeach()
  set(CMAKE_CUDA_ARCHITECTURES ${architectures} ${newest}-virtual CACHE STRING "CUDA architectures")
endif()
enable_language(CUDA)
find_package(CUDAToolkit 12.6.77) # the nvcc of CUDA 12.6.2, whose cuSOLVER first has XsyevBatched
if(NOT CUDAToolkit_FOUND OR NOT TARGET CUDA::cublas OR NOT TARGET CUDA::cusolver)
  message(STATUS "cuBLAS and cuSOLVER of CUDA 12.6.2 or later not found: building for the CPU only")
  return()
endif()

file(GLOB cuda_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cuda/*.cu)
add_library(cclp_cuda MODULE ${cuda_sources})
set_target_properties(cclp_cuda PROPERTIES CUDA_STANDARD 17 CUDA_VISIBILITY_PRESET hidden)
# It loads cuBLAS and cuSOLVER itself, from the folder that its RUNPATH names.
get_filename_component(libraries ${CUDA_cublas_LIBRARY} DIRECTORY)
set_target_properties(cclp_cuda PROPERTIES BUILD_RPATH ${libraries} INSTALL_RPATH ${libraries})
target_link_libraries(cclp_cuda PRIVATE cclp_settings CUDA::toolkit ${CMAKE_DL_LIBS})
target_include_directories(cclp_cuda SYSTEM PRIVATE ${CCLP_INCLUDE_Random123_threefry_h})
target_compile_options(cclp_cuda PRIVATE --fmad=false --threads=0 -Xptxas=-warn-spills
  -Xcompiler=-Wall,-Wextra $<$<BOOL:${CCLP_WERROR}>:-Werror=all-warnings>)

target_compile_definitions(cclp_library PRIVATE CCLP_CUDA_MODULE="libcclp_cuda.so")
add_dependencies(cclp cclp_cuda)
