jpcheck_layer(harness_gate ON harness_run)

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/jpcheck")
configure_package_config_file(jpcheckConfig.cmake.in jpcheckConfig.cmake
  INSTALL_DESTINATION "${package_folder}"
  PATH_VARS CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(jpcheckConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES JpcheckGate.cmake "${CMAKE_CURRENT_BINARY_DIR}/jpcheckConfig.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/jpcheckConfigVersion.cmake"
  DESTINATION "${package_folder}")

jpcheck_script_test(gate tests/test_gate.py)
jpcheck_script_test(gate_cmake tests/test_cmake_gate.py)
