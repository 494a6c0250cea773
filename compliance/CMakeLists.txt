# The suite is built into the program, so that `jpcheck run` works from any folder.
file(GLOB_RECURSE suite_files CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*.json")
jpcheck_embed(harness_suite builtin_suite "${CMAKE_CURRENT_SOURCE_DIR}" ${suite_files})
