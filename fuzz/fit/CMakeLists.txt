jpcheck_layer(fuzz_fit ON fuzz_generate)
