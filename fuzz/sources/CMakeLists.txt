jpcheck_layer(fuzz_sources ON fuzz_enumerate fuzz_laws fuzz_reduce)
jpcheck_unit_test(sources tests/test_sources.c fuzz_sources)
