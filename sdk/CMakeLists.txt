# The helpers that are too large to be inline. Each plugin links its own hidden copy.
file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(yomi-sdk STATIC ${sources})
add_library(Yomi::sdk ALIAS yomi-sdk)
target_include_directories(yomi-sdk PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:include>)
# Fused multiply-adds would make a game depend on the processor.
target_compile_options(yomi-sdk PUBLIC -ffp-contract=off -fno-math-errno)
target_link_libraries(yomi-sdk PUBLIC ZLIB::ZLIB Threads::Threads m)

include(cmake/YomiPlugin.cmake)
