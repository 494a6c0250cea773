jpcheck_layer(harness_display ON harness_gate)
