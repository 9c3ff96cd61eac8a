# Builds the examples and templates with the project, so that they get its warnings.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB templates ${PROJECT_SOURCE_DIR}/sdk/templates/*.c)
add_library(example-templates OBJECT ${templates})
target_link_libraries(example-templates PRIVATE Yomi::sdk)

add_executable(example-embed embed/embed.c)
target_link_libraries(example-embed PRIVATE Yomi::yomi)

add_library(example-corners MODULE ffi/corners.c)
set_target_properties(example-corners PROPERTIES OUTPUT_NAME corners C_VISIBILITY_PRESET default)

add_executable(example-overhead ffi/overhead.c)
target_link_libraries(example-overhead PRIVATE Yomi::yomi)
