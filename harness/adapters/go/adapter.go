package main

import jmespath "github.com/jmespath/go-jmespath"

var kinds = map[string]string{
	"incorrect number of args":    "invalid-arity",
	"invalid arity":               "invalid-arity",
	"invalid type":                "invalid-type",
	"error in sort_by comparison": "invalid-type",
	"invalid slice":               "invalid-value",
	"unknown function":            "unknown-function",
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
	serve("go", versionOf("github.com/jmespath/go-jmespath"), "classic", floatNumbers, compile)
}
