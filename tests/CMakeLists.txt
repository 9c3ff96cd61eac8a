file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test-support STATIC ${support_sources})
target_include_directories(test-support PUBLIC support)
target_link_libraries(test-support PUBLIC yomi-cli PkgConfig::CRITERION)
target_compile_definitions(test-support PRIVATE TEST_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                TEST_BUILD_DIR="${PROJECT_BINARY_DIR}")
if(CMAKE_CROSSCOMPILING)
  target_compile_definitions(test-support PUBLIC TEST_EMULATED)
endif()
add_library(test-arena OBJECT support/tsan/arena.c)
if(YOMI_SANITIZE MATCHES thread)
  target_link_libraries(test-support INTERFACE $<TARGET_OBJECTS:test-arena> test-arena)
endif()

# Plugins made for tests stay off the search path: name them by test_build_path("tests/NAME.so").
set(YOMI_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

# yomi_add_test(NAME [SOURCES file...] [LIBRARIES target...] [INCLUDES folder...] [LABELS label...])
#
# Builds tests/test-NAME from this folder's .c files and SOURCES. The label "threads" also runs it
# under ThreadSanitizer.
function(yomi_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES;INCLUDES;LABELS")
  file(GLOB sources CONFIGURE_DEPENDS *.c)
  add_executable(test-${name} ${sources} ${test_SOURCES})
  target_include_directories(test-${name} PRIVATE ${test_INCLUDES})
  target_link_libraries(test-${name} PRIVATE test-support ${test_LIBRARIES})
  # Criterion's macros expand to large code that is not worth optimising.
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -O0)
  set_target_properties(test-${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME ${name} COMMAND test-${name} --jobs 1 --verbose) # or skips go unreported
  # GCC 12's sanitizer guesses where a loaded library's thread-local memory lies. With oneDNN it
  # sometimes guesses wrongly, and the leak check then crashes.
  set(environment TSAN_OPTIONS=halt_on_error=1 ASAN_OPTIONS=intercept_tls_get_addr=0)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS "${test_LABELS}"
                                          ENVIRONMENT "${environment}")
endfunction()

file(GLOB_RECURSE test_lists CONFIGURE_DEPENDS */CMakeLists.txt)
list(REMOVE_ITEM test_lists ${CMAKE_CURRENT_LIST_FILE})
foreach(list IN LISTS test_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
