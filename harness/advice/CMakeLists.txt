jpcheck_layer(harness_advice ON harness_io)
