package main

import jmespath "github.com/jmespath-community/go-jmespath"

var kinds = map[string]string{
	"invalid arity":               "invalid-arity",
	"invalid type":                "invalid-type",
	"error in sort_by comparison": "invalid-type",
	"invalid slice":               "invalid-value",
	"invalid value":               "invalid-value",
	"unknown function":            "unknown-function",
	"variable not defined":        "undefined-variable",
}

func compile(expression string) (searcher, *failure) {
	// Compiling only parses; functions are checked when they are called.
	compiled, err := jmespath.Compile(expression)
	if err != nil {
		return nil, &failure{"syntax", err}
	}
	return func(given any) (any, *failure) {
		result, err := compiled.Search(given)
		if err != nil {
			return nil, byPrefix(err, kinds)
		}
		return result, nil
	}, nil
}

func main() {
	serve("go-community", versionOf("github.com/jmespath-community/go-jmespath"), "community", floatNumbers, compile)
}
