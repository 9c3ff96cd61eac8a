install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME yomi)

# The man page comes from the command table, through a program that must run on this machine.
if(NOT CMAKE_CROSSCOMPILING)
  add_executable(write-manual manual.c)
  target_link_libraries(write-manual PRIVATE yomi-cli)
  set_target_properties(write-manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_custom_command(OUTPUT yomi.1 COMMAND write-manual yomi.1 DEPENDS write-manual)
  add_custom_target(manual ALL DEPENDS yomi.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/yomi.1 DESTINATION share/man/man1)
endif()

# `cmake --build build --target static-stacks` links three whole stacks into one program each, with
# link-time optimisation. They show what the plugin boundary costs.
add_library(static-loader OBJECT static_stack.c)
target_link_libraries(static-loader PRIVATE Yomi::sdk)
add_custom_target(static-stacks)
file(GLOB sdk_sources ${PROJECT_SOURCE_DIR}/sdk/src/*.c)
# The games' record readers need it, and their own import is not visible from here.
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)

function(add_static_stack game)
  set(program yomi-static-${game})
  add_executable(${program} EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/cli/main.c
                 ${PROJECT_SOURCE_DIR}/lab/bench/perft.c ${sdk_sources} ${program}.c)
  set(optimised ${program})
  foreach(plugin ${game} ${ARGN})
    string(MAKE_C_IDENTIFIER ${plugin}_plugin symbol)
    string(APPEND declarations "extern const YomiPlugin ${symbol};\n")
    string(APPEND addresses "&${symbol}, ")
    add_library(${program}-${plugin} OBJECT EXCLUDE_FROM_ALL $<TARGET_PROPERTY:${plugin},SOURCES>)
    target_compile_definitions(${program}-${plugin} PRIVATE yomi_plugin=${symbol})
    target_compile_options(${program}-${plugin} PRIVATE $<TARGET_PROPERTY:${plugin},COMPILE_OPTIONS>)
    target_link_libraries(${program}-${plugin} PRIVATE Yomi::sdk PkgConfig::UCHARDET)
    target_link_libraries(${program} PRIVATE ${program}-${plugin})
    list(APPEND optimised ${program}-${plugin})
  endforeach()
  file(CONFIGURE OUTPUT ${program}.c CONTENT "#include <yomi/plugin.h>
${declarations}const YomiPlugin *const linked_plugins[] = {${addresses}NULL};\n")
  set_target_properties(${optimised} PROPERTIES INTERPROCEDURAL_OPTIMIZATION ON
                                                POSITION_INDEPENDENT_CODE OFF
                                                EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(${program} PRIVATE static-loader yomi-cli)
  target_link_options(${program} PRIVATE LINKER:--wrap=dlsym)
  add_dependencies(static-stacks ${program})
endfunction()

add_static_stack(othello pattern noise alphabeta puct rollout)
add_static_stack(go go-mogo go-patterns rollout mcts)
add_static_stack(shogi shogi-linear alphabeta)
