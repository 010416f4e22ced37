# A plugin that is built by itself, against an installed momkit or a build of it.
cmake_minimum_required(VERSION 3.18)
project(linear-normal C)

find_package(momkit REQUIRED)
momkit_add_plugin(linear-normal linear_normal.c)
