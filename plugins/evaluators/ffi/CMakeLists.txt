find_package(PkgConfig REQUIRED)
pkg_check_modules(FFI REQUIRED IMPORTED_TARGET libffi)
yomi_add_plugin(ffi LIBRARIES PkgConfig::FFI ${CMAKE_DL_LIBS})
