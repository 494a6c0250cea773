find_path(UNISTRING_INCLUDE_DIR unicase.h REQUIRED)
find_library(UNISTRING_LIBRARY unistring REQUIRED)

if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Otherwise position-independent code keeps GCC from inlining within a file.
  add_compile_options(-fno-semantic-interposition)
endif()

# What an embedder links: these stages, each standing on the one before.
set(below PkgConfig::CJSON)
set(objects "")
foreach(stage IN ITEMS base catalogue values syntax evaluation functions library)
  jpcheck_layer(engine_${stage} OBJECT FOLDER src/${stage} ON ${below})
  set(below engine_${stage})
  list(APPEND objects $<TARGET_OBJECTS:engine_${stage}>)
endforeach()
target_include_directories(engine_base PUBLIC include "${UNISTRING_INCLUDE_DIR}")

add_library(jmespath STATIC ${objects})
target_link_libraries(jmespath
  PUBLIC PkgConfig::CJSON "$<BUILD_INTERFACE:${UNISTRING_LIBRARY}>" $<INSTALL_INTERFACE:unistring> m)

# jpcheck itself calls more than the shared library exports, so it always links the static one.
add_library(jmespath_shared SHARED ${objects})
target_link_libraries(jmespath_shared PUBLIC PkgConfig::CJSON PRIVATE "${UNISTRING_LIBRARY}" m)
set_target_properties(jmespath_shared PROPERTIES
  OUTPUT_NAME jmespath VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(APPLE)
  target_link_options(jmespath_shared PRIVATE "LINKER:-exported_symbol,_jmespath_*")
else()
  target_link_options(jmespath_shared
    PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cmake/exports.map")
endif()

foreach(library IN ITEMS jmespath jmespath_shared)
  target_include_directories(${library}
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
set(offered jmespath)
if(BUILD_SHARED_LIBS)
  set(offered jmespath_shared)
  set_target_properties(jmespath_shared PROPERTIES EXPORT_NAME jmespath)
  add_dependencies(jmespath jmespath_shared)
  install(TARGETS jmespath)
endif()
add_library(jmespath::jmespath ALIAS ${offered})

# What only jpcheck needs.
jpcheck_layer(engine_conformance FOLDER src/conformance ON jmespath)
target_include_directories(engine_conformance
  PUBLIC $<TARGET_PROPERTY:engine_library,INTERFACE_INCLUDE_DIRECTORIES>)
jpcheck_layer(engine_support FOLDER support ON engine_conformance)

# Every file of the engine, whether a target calls it or not: what coverage is measured against.
add_library(engine_whole MODULE EXCLUDE_FROM_ALL ${objects} $<TARGET_OBJECTS:engine_conformance>)
target_link_libraries(engine_whole PRIVATE jmespath)
set_target_properties(engine_whole PROPERTIES
  LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

# Both package files find the rest from where they lie, so an installation can be moved.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/jmespath")
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
configure_file(cmake/jmespath.pc.in jmespath.pc @ONLY)
write_basic_package_version_file(jmespathConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS ${offered} EXPORT jmespathTargets)
install(EXPORT jmespathTargets NAMESPACE jmespath:: DESTINATION "${package_dir}")
install(FILES include/jmespath.h TYPE INCLUDE)
install(FILES cmake/jmespathConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/jmespathConfigVersion.cmake"
  DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/jmespath.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

add_executable(engine_timer EXCLUDE_FROM_ALL bench/timer.c)
target_link_libraries(engine_timer PRIVATE engine_conformance)
