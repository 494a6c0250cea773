module adapter

go 1.18

require github.com/jmespath/go-jmespath v0.4.0
