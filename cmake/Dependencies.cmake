# Everything that the library needs, as the target cclp_dependencies.
find_package(OpenMP REQUIRED COMPONENTS C)
add_library(cclp_dependencies INTERFACE)
target_link_libraries(cclp_dependencies INTERFACE OpenMP::OpenMP_C m ${CMAKE_DL_LIBS})

function(cclp_require header library)
  string(MAKE_C_IDENTIFIER "${header}" name)
  find_path(CCLP_INCLUDE_${name} ${header})
  if(library)
    find_library(CCLP_LIBRARY_${name} ${library})
  endif()
  if(NOT CCLP_INCLUDE_${name} OR (library AND NOT CCLP_LIBRARY_${name}))
    message(FATAL_ERROR "${header} or its library is missing. On Debian and Ubuntu, run "
      "scripts/setup or: apt-get install libglpk-dev libgmp-dev libopenblas-dev libjansson-dev "
      "zlib1g-dev libpng-dev libexpat1-dev libutf8proc-dev librandom123-dev coinor-csdp")
  endif()
  target_include_directories(cclp_dependencies SYSTEM INTERFACE ${CCLP_INCLUDE_${name}})
  target_link_libraries(cclp_dependencies INTERFACE ${CCLP_LIBRARY_${name}})
endfunction()

cclp_require(glpk.h glpk)
cclp_require(gmp.h gmp)
cclp_require(cblas.h "") # OpenBLAS is loaded on first use
cclp_require(jansson.h jansson)
cclp_require(zlib.h z)
cclp_require(png.h png)
if(SKBUILD)
  # auditwheel expects every system to have Expat, and slim images do not.
  find_library(CCLP_LIBRARY_expat_h libexpat.a)
endif()
cclp_require(expat.h expat)
cclp_require(utf8proc.h utf8proc)
cclp_require(Random123/threefry.h "")
