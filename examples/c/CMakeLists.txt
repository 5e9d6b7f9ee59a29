cmake_minimum_required(VERSION 3.16)
project(cluster LANGUAGES C)

find_package(cclp 0.2 REQUIRED)
add_executable(cluster cluster.c)
target_link_libraries(cluster PRIVATE cclp::cclp)
