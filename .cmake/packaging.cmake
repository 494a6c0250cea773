# The documents that go with an installation, and CPack's .deb and tarball.
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC OPTIONAL)
set(JPCHECK_NOTICES "" CACHE FILEPATH "The notices of libraries that are linked statically")
if(JPCHECK_NOTICES)
  install(FILES "${JPCHECK_NOTICES}" TYPE DOC)
endif()

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_VENDOR "The jpcheck authors")
set(CPACK_PACKAGE_CONTACT "The jpcheck authors")
set(CPACK_PACKAGE_DESCRIPTION
  "jpcheck finds where an implementation of JMESPath departs from the specification.
The package also holds libjmespath, the reference evaluator, as a C library.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_PACKAGE_FILE_NAME
  "jpcheck-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/build(-[^/]*)?/")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)

foreach(name IN ITEMS install packages portable)
  jpcheck_script_test(${name} .package/tests/test_${name}.py packaging)
endforeach()
