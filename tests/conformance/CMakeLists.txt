# The conformance suite ships with momkit, since authors of plugins run it.
file(GLOB sources CONFIGURE_DEPENDS *.c)
momkit_shipped_plugin(conformance ${sources} LIBRARIES series)
