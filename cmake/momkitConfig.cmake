# find_package(momkit) gives the target momkit::momkit, and momkit_add_plugin().
include(${CMAKE_CURRENT_LIST_DIR}/momkitTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/MomkitPlugin.cmake)
