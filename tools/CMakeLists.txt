install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME yomi)

# The man page comes from the command table, through a program that must run on this machine.
if(NOT CMAKE_CROSSCOMPILING)
  add_executable(write-manual manual.c)
  target_link_libraries(write-manual PRIVATE yomi-host)
  set_target_properties(write-manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_custom_command(OUTPUT yomi.1 COMMAND write-manual yomi.1 DEPENDS write-manual)
  add_custom_target(manual ALL DEPENDS yomi.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/yomi.1 DESTINATION share/man/man1)
endif()
