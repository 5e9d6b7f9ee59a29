# The shared library, and what `cmake --install`, CPack and a wheel hold.
file(CONFIGURE OUTPUT shared.c CONTENT "typedef int cclp_has_no_source_of_its_own;\n")
add_library(cclp_shared SHARED ${PROJECT_BINARY_DIR}/shared.c)
add_library(cclp::cclp ALIAS cclp_shared)
set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
set_target_properties(cclp_shared PROPERTIES OUTPUT_NAME cclp EXPORT_NAME cclp LINK_DEPENDS ${exports})
target_link_libraries(cclp_shared PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,cclp_library>")
target_link_options(cclp_shared PRIVATE -Wl,--version-script=${exports},--no-undefined)
target_include_directories(cclp_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

set(modules "")
foreach(module cclp_cuda cclp_mpi)
  if(TARGET ${module})
    list(APPEND modules ${module})
    # CUDA's and MPI's libraries are often off the loader's path.
    set_target_properties(${module} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  endif()
endforeach()

if(SKBUILD)
  # An empty module that links OpenBLAS, so that auditwheel sees it and it is still loaded late.
  find_library(CCLP_OPENBLAS openblas REQUIRED)
  add_library(cclp_blas MODULE ${PROJECT_BINARY_DIR}/shared.c)
  target_link_libraries(cclp_blas PRIVATE -Wl,--no-as-needed ${CCLP_OPENBLAS})
  set_source_files_properties(${PROJECT_SOURCE_DIR}/src/backend/cpu/blas.c PROPERTIES
    COMPILE_DEFINITIONS CCLP_BLAS_MODULE="libcclp_blas.so")
  list(APPEND modules cclp_blas)
  target_sources(cclp_shared PRIVATE $<TARGET_OBJECTS:cclp_tool>) # for the command that reads binary tables
  install(TARGETS cclp cclp_shared ${modules} DESTINATION cclp/native)
  return()
endif()

# SOVERSION rises with each release that changes a call.
set_target_properties(cclp_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
install(TARGETS cclp)
install(TARGETS cclp_shared EXPORT cclp)
if(modules)
  install(TARGETS ${modules} DESTINATION ${CMAKE_INSTALL_LIBDIR}/cclp)
endif()
install(DIRECTORY include/cclp TYPE INCLUDE)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md CHANGELOG.md TYPE DOC)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(cclp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT cclp NAMESPACE cclp:: FILE cclp-config.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cclp)
install(FILES ${PROJECT_BINARY_DIR}/cclp-config-version.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cclp)

file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/cclp.pc.in cclp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cclp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

add_custom_command(TARGET cclp POST_BUILD
  COMMAND cclp help man > cclp.1
  COMMAND cclp help bash > cclp.bash
  BYPRODUCTS cclp.1 cclp.bash)
install(FILES ${PROJECT_BINARY_DIR}/cclp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/cclp.bash RENAME cclp
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The cclp developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # By hand, since the modules' libraries are optional, and OpenBLAS and csdp are found at run time.
  execute_process(COMMAND getconf GNU_LIBC_VERSION OUTPUT_VARIABLE libc)
  string(REGEX MATCH "[0-9.]+" libc "${libc}")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libc6 (>= ${libc}), libglpk40, libgmp10, libjansson4, zlib1g, libpng16-16, libexpat1, \
libutf8proc2 | libutf8proc3, libgomp1, libopenblas0, coinor-csdp")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers)
  file(WRITE ${PROJECT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
  include(CPack)
endif()
