# What was built against version 1.0's headers must load, and its source must still compile.
set(frozen ${CMAKE_CURRENT_SOURCE_DIR}/1.0)
foreach(kind game evaluator searcher trainer)
  add_library(frozen-${kind} MODULE ${frozen}/plugins/${kind}.c)
  target_include_directories(frozen-${kind} PRIVATE ${frozen}/include)
  target_link_libraries(frozen-${kind} PRIVATE m)
  set_target_properties(frozen-${kind} PROPERTIES PREFIX ""
                        LIBRARY_OUTPUT_DIRECTORY ${YOMI_PLUGIN_OUTPUT_DIRECTORY})
  list(APPEND frozen_targets frozen-${kind})
endforeach()

add_executable(frozen-program ${frozen}/plugins/program.c)
target_include_directories(frozen-program PRIVATE ${frozen}/include)
target_link_libraries(frozen-program PRIVATE $<LINK_ONLY:libyomi>)
set_target_properties(frozen-program PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${YOMI_PLUGIN_OUTPUT_DIRECTORY})

file(GLOB frozen_sources ${frozen}/plugins/*.c)
add_library(frozen-source OBJECT ${frozen_sources})
target_link_libraries(frozen-source PRIVATE Yomi::yomi)
set_target_properties(frozen-source PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_library(draft-headers OBJECT 1.1/draft_headers.c)
target_link_libraries(draft-headers PRIVATE Yomi::yomi)

yomi_add_plugin(future SOURCES future/future.c)

yomi_add_test(compatibility)
add_dependencies(test-compatibility ${frozen_targets} frozen-program future)
