jpcheck_layer(jpcheck_reports ON engine_support)

file(GLOB page_files CONFIGURE_DEPENDS page/*.html page/*.css page/*.js)
jpcheck_embed(jpcheck_reports report_page_files "${CMAKE_CURRENT_SOURCE_DIR}/page" ${page_files})

jpcheck_unit_test(results tests/test_results.c jpcheck_reports)
jpcheck_script_test(report tests/test_report.py)
jpcheck_script_test(report_consumers tests/test_consumers.py ecosystem)
jpcheck_script_test(report_page tests/test_page.py ecosystem)
