find_path(UNISTRING_INCLUDE_DIR unicase.h REQUIRED)

add_library(jmespath STATIC
  src/answer.c
  src/api.c
  src/api_cjson.c
  src/arena.c
  src/arithmetic.c
  src/buffer.c
  src/builtins_case.c
  src/builtins_collections.c
  src/builtins_numbers.c
  src/builtins_order.c
  src/builtins_strings.c
  src/builtins_types.c
  src/call.c
  src/choices.c
  src/compare.c
  src/compile.c
  src/error.c
  src/evaluate.c
  src/evaluator.c
  src/explain.c
  src/functions.c
  src/json_read.c
  src/json_walk.c
  src/json_write.c
  src/lexer.c
  src/number.c
  src/observe.c
  src/observe_text.c
  src/open_points.c
  src/outline.c
  src/parser.c
  src/path.c
  src/permitted.c
  src/printer.c
  src/rules.c
  src/samples.c
  src/shape.c
  src/slice.c
  src/sort.c
  src/text.c
  src/tree.c
  src/value.c)
add_library(jmespath::jmespath ALIAS jmespath)
target_include_directories(jmespath
  PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
         "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
  PRIVATE "${UNISTRING_INCLUDE_DIR}")
target_link_libraries(jmespath PUBLIC PkgConfig::CJSON unistring m)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Otherwise position-independent code keeps GCC from inlining within a file.
  target_compile_options(jmespath PRIVATE -fno-semantic-interposition)
endif()

# Both package files find the rest from where they lie, so an installation can be moved.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/jmespath")
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
configure_file(cmake/jmespath.pc.in jmespath.pc @ONLY)
write_basic_package_version_file(jmespathConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS jmespath EXPORT jmespathTargets)
install(EXPORT jmespathTargets NAMESPACE jmespath:: DESTINATION "${package_dir}")
install(FILES include/jmespath.h TYPE INCLUDE)
install(FILES cmake/jmespathConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/jmespathConfigVersion.cmake"
  DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/jmespath.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

add_executable(engine_timer EXCLUDE_FROM_ALL bench/timer.c)
target_link_libraries(engine_timer PRIVATE jmespath)
