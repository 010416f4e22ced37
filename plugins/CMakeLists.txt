# Every source in the plugin's folder; those after VECTOR_SOURCES once for each instruction set.
function(plugin_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 plugin "" "" "VECTOR_SOURCES;LIBRARIES")
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${name}/*.c)
  list(TRANSFORM plugin_VECTOR_SOURCES PREPEND ${name}/)
  list(REMOVE_ITEM sources "" ${plugin_VECTOR_SOURCES})
  momkit_shipped_plugin(${name} ${sources}
    VECTOR_SOURCES ${plugin_VECTOR_SOURCES} LIBRARIES ${plugin_LIBRARIES})
endfunction()

plugin_folder(shapes)
plugin_folder(mesh-file)
plugin_folder(efie)
plugin_folder(rwg-efie)
plugin_folder(free-space VECTOR_SOURCES spherical.c)
plugin_folder(plane-wave VECTOR_SOURCES phases.c)
plugin_folder(dense LIBRARIES PkgConfig::OPENBLAS OpenMP::OpenMP_C)
plugin_folder(quad-efie)
plugin_folder(gmsh)
