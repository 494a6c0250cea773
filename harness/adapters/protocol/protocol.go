// Adapter protocol 1 of jpcheck, for any Go library.
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"reflect"
	"runtime/debug"
	"strings"
	"sync"
	"unicode/utf8"
)

// A failure is one of the library's own errors. Its kind is "unknown" if the library names none.
type failure struct {
	kind string
	err  error
}

// How the numbers of a document reach the library.
type numbers bool

const (
	floatNumbers numbers = false // as float64, which is what json.Unmarshal gives
	exactNumbers numbers = true  // as json.Number, which keeps every digit and the spelling
)

// A searcher is an expression that is ready to be used on documents.
type searcher func(given any) (any, *failure)

type compiler func(expression string) (searcher, *failure)

// byPrefix finds an error's kind from how its message starts, in lower case.
func byPrefix(err error, kinds map[string]string) *failure {
	message := strings.ToLower(err.Error())
	for prefix, kind := range kinds {
		if strings.HasPrefix(message, prefix) {
			return &failure{kind, err}
		}
	}
	return &failure{"unknown", err}
}

func versionOf(module string) string {
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, dependency := range build.Deps {
			if dependency.Path == module && dependency.Replace == nil {
				return strings.TrimPrefix(dependency.Version, "v")
			}
		}
	}
	return "devel" // a working copy has no version
}

// plain copies a result for encoding/json, which on its own would write null for a nil slice, {}
// for an internal struct and U+FFFD for broken text. It describes in flaw what is not JSON.
func plain(value any, flaw *string) any {
	switch value.(type) {
	case json.Number, json.Marshaler: // a decimal or a big number spells itself
		text, err := json.Marshal(value)
		if err != nil {
			*flaw = err.Error()
		}
		return json.RawMessage(text)
	}
	switch reflected := reflect.ValueOf(value); reflected.Kind() {
	case reflect.Invalid, reflect.Bool,
		reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64,
		reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
	case reflect.Float32, reflect.Float64:
		if number := reflected.Float(); math.IsNaN(number) || math.IsInf(number, 0) {
			*flaw = fmt.Sprint(number)
		}
	case reflect.String:
		if !utf8.ValidString(reflected.String()) {
			*flaw = "a string that is not UTF-8"
		}
	case reflect.Slice:
		items := make([]any, reflected.Len())
		for i := range items {
			items[i] = plain(reflected.Index(i).Interface(), flaw)
		}
		return items
	case reflect.Map:
		members := make(map[string]any, reflected.Len())
		for each := reflected.MapRange(); each.Next(); {
			key, isString := plain(each.Key().Interface(), flaw).(string)
			if !isString {
				*flaw = "a key that is no string"
			}
			members[key] = plain(each.Value().Interface(), flaw)
		}
		return members
	default:
		*flaw = fmt.Sprintf("a value of type %T", value)
	}
	return value
}

// writeOver changes every array and object in a result, as its owner may.
func writeOver(value any) {
	switch container := value.(type) {
	case []any:
		for i, item := range container {
			writeOver(item)
			container[i] = "overwritten"
		}
	case map[string]any:
		for _, item := range container {
			writeOver(item)
		}
		if container != nil {
			container["overwritten"] = true
		}
	}
}

// A library has the abilities that `jpcheck stress` asks for.
type library struct {
	compile        compiler
	lastExpression string
	lastCompiled   searcher
}

func (l *library) work(expression string, shared searcher, cases []any) (results []any, failed *failure) {
	results = make([]any, len(cases))
	for i := 0; i < len(cases) && failed == nil; i++ {
		pair, search := cases[i].([]any), shared
		if pair[0] != expression {
			search, failed = l.compile(pair[0].(string))
		}
		if failed == nil {
			results[i], failed = search(pair[1])
		}
	}
	return results, failed
}

// A panic in one of the threads ends the process.
func (l *library) inThreads(expression string, shared searcher, given []any) (any, *failure) {
	results, failures := make([]any, len(given)), make([]*failure, len(given))
	var running sync.WaitGroup
	running.Add(len(given))
	for i := range given {
		go func(i int) {
			results[i], failures[i] = l.work(expression, shared, given[i].([]any))
			running.Done()
		}(i)
	}
	running.Wait()
	for _, failed := range failures {
		if failed != nil {
			return nil, failed
		}
	}
	return results, nil
}

func (l *library) perform(ability, expression string, given any) (any, *failure) {
	if ability != "reuse" || l.lastCompiled == nil || l.lastExpression != expression {
		compiled, failed := l.compile(expression)
		if failed != nil {
			return nil, failed
		}
		l.lastExpression, l.lastCompiled = expression, compiled
	}
	switch ability {
	case "inspect":
		_, failed := l.lastCompiled(given)
		return given, failed
	case "overwrite":
		first, _ := l.lastCompiled(copyOf(given))
		writeOver(first)
	case "threads":
		return l.inThreads(expression, l.lastCompiled, given.([]any))
	}
	return l.lastCompiled(given)
}

func copyOf(value any) any {
	switch container := value.(type) {
	case []any:
		items := make([]any, len(container))
		for i, item := range container {
			items[i] = copyOf(item)
		}
		return items
	case map[string]any:
		members := make(map[string]any, len(container))
		for key, item := range container {
			members[key] = copyOf(item)
		}
		return members
	}
	return value
}

func (l *library) answer(ability, expression string, given any) (reply map[string]any) {
	defer func() {
		if cause := recover(); cause != nil {
			reply = map[string]any{"crash": fmt.Sprint("panic: ", cause)}
		}
	}()
	result, failed := l.perform(ability, expression, given)
	if failed != nil {
		return map[string]any{"error": failed.kind, "message": failed.err.Error()}
	}
	flaw := ""
	if result = plain(result, &flaw); flaw != "" {
		return map[string]any{"invalid": flaw}
	}
	return map[string]any{"result": result}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// serve answers requests until the input ends.
func serve(name, version, spec string, form numbers, compile compiler) {
	tested := library{compile: compile}
	input := bufio.NewReaderSize(os.Stdin, 1<<16)
	output := bufio.NewWriterSize(os.Stdout, 1<<16)
	encoder := json.NewEncoder(output)
	must(encoder.Encode(map[string]any{
		"protocol": 1, "name": name, "version": version, "spec": spec,
		"abilities": []string{"reuse", "inspect", "overwrite", "threads"},
	}))
	for {
		if input.Buffered() == 0 {
			must(output.Flush())
		}
		line, _ := input.ReadBytes('\n')
		if len(line) == 0 {
			return
		}
		var request struct {
			ID         json.RawMessage
			Ability    string
			Expression string
			Given      any
		}
		decoder := json.NewDecoder(bytes.NewReader(line))
		if form == exactNumbers {
			decoder.UseNumber()
		}
		var reply map[string]any
		var tooLarge *json.UnmarshalTypeError
		if err := decoder.Decode(&request); errors.As(err, &tooLarge) {
			reply = map[string]any{"unrepresentable": "float64 cannot hold the " + tooLarge.Value}
		} else {
			must(err)
			reply = tested.answer(request.Ability, request.Expression, request.Given)
		}
		reply["id"] = request.ID
		must(encoder.Encode(reply))
	}
}
