enable_language(CXX)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_library(CCLP_CMOCKA cmocka REQUIRED)
set(CCLP_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
  "Public graphs; the tests that need them are skipped without them")

# The tests in C link a second build of the library, with assertions and sanitisers on.
set(checks -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
if(CMAKE_CROSSCOMPILING)
  set(checks "") # the sanitisers do not run under qemu-user
endif()
cclp_add_library(cclp_checked -UNDEBUG ${checks})
add_library(test_support STATIC unit/support.c)
target_link_libraries(test_support PUBLIC cclp_checked ${CCLP_CMOCKA})
target_include_directories(test_support PUBLIC .)

# The CUDA sources as plain C++. The emulator's headers take the place of NVIDIA's.
file(GLOB kernels CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cuda/*.cu)
file(GLOB emulator CONFIGURE_DEPENDS emulator/*.cpp)
set_source_files_properties(${kernels} PROPERTIES LANGUAGE CXX)
# The libraries check their arguments themselves, and their arithmetic is slow under the sanitisers.
set_source_files_properties(emulator/libraries.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-sanitize=all")
add_library(cuda_emulated STATIC ${kernels} ${emulator})
target_include_directories(cuda_emulated PRIVATE emulator)
target_compile_features(cuda_emulated PRIVATE cxx_std_17)
target_link_libraries(cuda_emulated PRIVATE cclp_checked)

file(GLOB c_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS c_tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
target_compile_definitions(test_analysis PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(test_cuda PRIVATE cuda_emulated)
target_link_options(test_allocation PRIVATE
  -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=strndup)

file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(source IN LISTS cli_tests)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli_${name} COMMAND Python3::Interpreter -B -m unittest ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli_${name} PROPERTIES
    ENVIRONMENT "CCLP=$<TARGET_FILE:cclp>;CCLP_DATA=${CCLP_DATA}")
endforeach()

# The Python package, laid out as in a wheel. scripts/test names an interpreter that has pytest.
set(CCLP_TEST_PYTHON "" CACHE FILEPATH "A Python with the packages of tests/python/requirements.txt")
if(CCLP_TEST_PYTHON)
  set(package ${PROJECT_BINARY_DIR}/python/cclp)
  add_library(cclp_for_python SHARED $<TARGET_OBJECTS:cclp_tool>)
  target_link_libraries(cclp_for_python PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,cclp_library>")
  set_target_properties(cclp_for_python PROPERTIES OUTPUT_NAME cclp LIBRARY_OUTPUT_DIRECTORY ${package}/native)
  file(MAKE_DIRECTORY ${package}/native)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/cclp ${package}/native/cclp SYMBOLIC)
  file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/cclp/*.py)
  foreach(source IN LISTS modules)
    get_filename_component(name ${source} NAME)
    file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
  endforeach()
  add_test(NAME python COMMAND ${CCLP_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider
    -k "not the_wheel" ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python PROPERTIES COST 200 ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()

# Tests run side by side, where threads that spin while they wait would starve each other.
get_property(tests DIRECTORY PROPERTY TESTS)
set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1)
set_property(TEST ${tests} PROPERTY TIMEOUT 600)
# The longest start first.
set_property(TEST cli_test_prove cli_test_analysis cli_test_docs cli_test_records
  cli_test_refusals cli_test_exact_weights test_cuda test_solve PROPERTY COST 100)
