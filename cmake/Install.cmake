# What `cmake --install` and `cpack` deliver; plugins add themselves through yomi_add_plugin.
# The folders are fixed, because the command finds its files relative to itself.
include(CMakePackageConfigHelpers)

set_target_properties(yomi-sdk PROPERTIES EXPORT_NAME sdk)
set_target_properties(libyomi PROPERTIES EXPORT_NAME yomi)
install(TARGETS yomi RUNTIME DESTINATION bin)
install(TARGETS yomi-sdk libyomi EXPORT YomiTargets ARCHIVE DESTINATION lib LIBRARY DESTINATION lib)
install(DIRECTORY sdk/include/ host/include/ DESTINATION include)

set(generated ${PROJECT_BINARY_DIR}/packaging)
write_basic_package_version_file(${generated}/YomiConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(EXPORT YomiTargets NAMESPACE Yomi:: DESTINATION lib/cmake/Yomi)
install(FILES sdk/cmake/YomiConfig.cmake sdk/cmake/YomiPlugin.cmake
              ${generated}/YomiConfigVersion.cmake DESTINATION lib/cmake/Yomi)
foreach(module yomi yomi-sdk)
  configure_file(sdk/cmake/${module}.pc.in ${generated}/${module}.pc @ONLY)
  install(FILES ${generated}/${module}.pc DESTINATION lib/pkgconfig)
endforeach()

install(DIRECTORY manifests sdk/templates examples DESTINATION share/yomi
        PATTERN *.db* EXCLUDE REGEX /examples/CMakeLists.txt$ EXCLUDE)
install(FILES plugins/games/connect4/connect4.c DESTINATION share/yomi/examples)
install(DIRECTORY docs/ DESTINATION share/doc/yomi)
install(FILES LICENSE DESTINATION share/doc/yomi RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME yomi)
set(CPACK_PACKAGE_CONTACT "The yomi authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "game-search framework built from plugins")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "yomi combines any board game with any searcher and evaluator, as a manifest
says. This package holds the command, libyomi, the bundled plugins and the SDK.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS zlib1g-dev) # the SDK library links with it
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, gcc | c-compiler, make, pkg-config")
file(WRITE ${generated}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${generated}/triggers)
include(CPack)
