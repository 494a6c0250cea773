// timer classic|community DOCUMENT EXPRESSION...: see ../timer.c.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"time"

	community "github.com/jmespath-community/go-jmespath"
	classic "github.com/jmespath/go-jmespath"
)

type searcher interface {
	Search(any) (any, error)
}

func bestTime(task func()) float64 {
	best := math.Inf(1)
	for runs, batches := 1, 0; batches < 9; {
		start := time.Now()
		for i := 0; i < runs; i++ {
			task()
		}
		taken := time.Since(start)
		if taken < 5*time.Millisecond {
			runs *= 2
			continue
		}
		batches++
		if taken > 100*time.Millisecond {
			batches += 2
		}
		best = math.Min(best, float64(taken.Nanoseconds())/float64(runs))
	}
	return best
}

func load(path string) (document any) {
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &document)
	}
	if err != nil {
		log.Fatal(err)
	}
	return document
}

func main() {
	compile := func(text string) (searcher, error) { return classic.Compile(text) }
	if os.Args[1] == "community" {
		compile = func(text string) (searcher, error) { return community.Compile(text) }
	}
	document := load(os.Args[2])
	for _, text := range os.Args[3:] {
		var result any
		expression, err := compile(text)
		if err == nil {
			result, err = expression.Search(document)
		}
		if err != nil {
			fmt.Println("failed\nnull")
			continue
		}
		written, _ := json.Marshal(result)
		fmt.Printf("%f %f %f\n%s\n",
			bestTime(func() { _, _ = compile(text) }),
			bestTime(func() { _, _ = expression.Search(document) }),
			bestTime(func() {
				found, _ := expression.Search(document)
				_, _ = json.Marshal(found)
			}),
			written)
	}
}
