package main

import (
	"errors"
	"strings"
)

func search(expression string, given any) (any, *failure) {
	// Replace this stand-in, which only follows keys, with a call to your library. An error's kind is
	// one of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
	// undefined-variable and not-a-number.
	if expression == "@" {
		return given, nil
	}
	for _, key := range strings.Split(expression, ".") {
		if key == "" || strings.Contains(key, " ") {
			return nil, &failure{"syntax", errors.New("expected a key")}
		}
		object, _ := given.(map[string]any)
		given = object[strings.Trim(key, `"`)]
	}
	return given, nil
}

func compile(expression string) (searcher, *failure) {
	// If your library can compile an expression, do that here, once, for `jpcheck stress`.
	return func(given any) (any, *failure) { return search(expression, given) }, nil
}

func main() {
	// Numbers arrive as json.Number. If your library wants float64, write floatNumbers.
	serve("mine", "0.0.0", "community", exactNumbers, compile)
}
