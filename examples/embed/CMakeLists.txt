cmake_minimum_required(VERSION 3.22)
project(embed LANGUAGES C)

find_package(Yomi REQUIRED)

add_executable(embed embed.c)
target_link_libraries(embed PRIVATE Yomi::yomi)
