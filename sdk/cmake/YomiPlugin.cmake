# yomi_add_plugin(NAME [SOURCES file...] [LIBRARIES target...] [DATA file...])
#
# Builds NAME.so, as the target NAME, from SOURCES or else from every .c and .cpp file of this folder.
# DATA files are copied to NAME.data beside it, where defaults of file options are looked up.
# If YOMI_PLUGIN_INSTALL_DIRECTORY is set, `cmake --install` puts both there.
function(yomi_add_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 plugin "" "" "SOURCES;LIBRARIES;DATA")
  if(NOT plugin_SOURCES)
    file(GLOB plugin_SOURCES CONFIGURE_DEPENDS *.c *.cpp)
  endif()
  set(folder ${CMAKE_CURRENT_BINARY_DIR})
  if(YOMI_PLUGIN_OUTPUT_DIRECTORY)
    set(folder ${YOMI_PLUGIN_OUTPUT_DIRECTORY})
  endif()

  add_library(${name} MODULE ${plugin_SOURCES})
  target_link_libraries(${name} PRIVATE Yomi::sdk ${plugin_LIBRARIES})
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE)
  target_link_options(${name} PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
  set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${folder}
                        C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden)

  foreach(file IN LISTS plugin_DATA)
    get_filename_component(file_name ${file} NAME)
    configure_file(${file} ${folder}/${name}.data/${file_name} COPYONLY)
  endforeach()

  if(YOMI_PLUGIN_INSTALL_DIRECTORY)
    install(TARGETS ${name} LIBRARY DESTINATION ${YOMI_PLUGIN_INSTALL_DIRECTORY})
    install(FILES ${plugin_DATA} DESTINATION ${YOMI_PLUGIN_INSTALL_DIRECTORY}/${name}.data)
  endif()
endfunction()
