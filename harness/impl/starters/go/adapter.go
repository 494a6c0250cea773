package main

import "errors"

func search(expression string, given any) (any, *failure) {
	// Replace this stand-in, which knows only "@", with a call to your library. An error's kind is
	// one of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
	// undefined-variable and not-a-number.
	if expression != "@" {
		return nil, &failure{"syntax", errors.New("no library is called yet")}
	}
	return given, nil
}

func main() {
	serve("mine", "0.0.0", "community", search)
}
