yomi_add_test(ffi)

# Builds tests/libforeign-SUFFIX.so without the project's flags, if that compiler is installed.
function(add_foreign_library suffix compiler)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/foreign/library.${suffix})
  set(library ${PROJECT_BINARY_DIR}/tests/libforeign-${suffix}.so)
  if(compiler)
    add_custom_command(OUTPUT ${library} DEPENDS ${source}
                       COMMAND ${compiler} -shared -fPIC -O2 ${source} -o ${library})
    target_sources(test-ffi PRIVATE ${library})
  endif()
endfunction()

find_program(CXX_PROGRAM c++)
find_program(FORTRAN_PROGRAM gfortran)
add_foreign_library(c ${CMAKE_C_COMPILER})
add_foreign_library(cpp ${CXX_PROGRAM})
add_foreign_library(f90 ${FORTRAN_PROGRAM})
