cmake_minimum_required(VERSION 3.16)
project(consumer C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(ROOTS REQUIRED IMPORTED_TARGET cmplx_roots_sg)

add_executable(caller caller.c)
target_link_libraries(caller PkgConfig::ROOTS m)
