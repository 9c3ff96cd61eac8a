pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(HOST_LIBRARIES REQUIRED IMPORTED_TARGET libcjson sqlite3 libarchive libsodium)

# libyomi: manifests, the loader and composition.
file(GLOB core_sources CONFIGURE_DEPENDS base/*.c manifest/*.c loader/*.c compose/*.c)
add_library(yomi-core OBJECT ${core_sources})
target_include_directories(yomi-core PUBLIC . include)
target_link_libraries(yomi-core PUBLIC Yomi::sdk PkgConfig::INIH ${CMAKE_DL_LIBS})

add_library(libyomi SHARED)
add_library(Yomi::yomi ALIAS libyomi)
target_include_directories(libyomi INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(libyomi INTERFACE Yomi::sdk)
target_link_libraries(libyomi PRIVATE yomi-core)
target_link_options(libyomi PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(libyomi PROPERTIES OUTPUT_NAME yomi VERSION ${PROJECT_VERSION}
                                         SOVERSION ${PROJECT_VERSION_MAJOR})

# Every job of the command, as a library so that tests can reach its parts.
file(GLOB job_sources CONFIGURE_DEPENDS */*.c)
list(REMOVE_ITEM job_sources ${core_sources} ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.c)
add_library(yomi-host STATIC ${job_sources})
target_link_libraries(yomi-host PUBLIC yomi-core PkgConfig::HOST_LIBRARIES)
target_compile_definitions(yomi-host PUBLIC YOMI_VERSION="${PROJECT_VERSION}")
string(TOLOWER ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR} platform)
set_source_files_properties(package/description.c PROPERTIES
                            COMPILE_DEFINITIONS YOMI_PLATFORM="${platform}")

# A report carries its style and its script, so the command does too.
foreach(suffix css js)
  set(asset ${CMAKE_CURRENT_SOURCE_DIR}/report/report.${suffix})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${asset})
  file(READ ${asset} bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes ${bytes})
  file(CONFIGURE OUTPUT report_${suffix}.c CONTENT "const char report_${suffix}[] = {${bytes} 0};\n"
       @ONLY)
  target_sources(yomi-host PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/report_${suffix}.c)
endforeach()

add_executable(yomi cli/main.c)
target_link_libraries(yomi PRIVATE yomi-host)

if(YOMI_MPI)
  pkg_check_modules(MPI REQUIRED IMPORTED_TARGET ompi-c)
  add_library(yomi-mpi MODULE cluster/mpi/mpi.c)
  target_include_directories(yomi-mpi PRIVATE .)
  target_link_libraries(yomi-mpi PRIVATE Yomi::sdk PkgConfig::MPI)
  set_target_properties(yomi-mpi PROPERTIES PREFIX "" OUTPUT_NAME mpi
                                            LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/yomi)
  install(TARGETS yomi-mpi DESTINATION lib/yomi)
endif()
