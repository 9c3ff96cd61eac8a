# find_package(Yomi) defines:
#   yomi_add_plugin()  builds a plugin; see YomiPlugin.cmake
#   Yomi::sdk          the headers and the static helper library, for plugins
#   Yomi::yomi         libyomi, for programs that embed yomi
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(ZLIB)

include(${CMAKE_CURRENT_LIST_DIR}/YomiTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/YomiPlugin.cmake)
