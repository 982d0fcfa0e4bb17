# Q-learning that explores at random. It speaks Arena's protocol, and needs the package jsonlite.
# Arena counts states and actions from 0, and R from 1. Print anything else with message().

say <- function(line) {
  cat(line, "\n", sep = "")
  flush(stdout())
}

say('{"kinds": ["tabular"], "options": ["epsilon"], "ranges": {"epsilon": "0.001:0.5:log"}}')
input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  told <- jsonlite::parse_json(line)
  if (told$type == "run") {
    set.seed(told$seed)
    epsilon <- if (is.null(told$options$epsilon)) 0.02 else as.numeric(told$options$epsilon)
    q <- lapply(told$actions, numeric)
    visits <- q
    next
  }
  if (told$type == "end") {
    say('{"done": true}')
    next
  }
  if (told$type == "step") {
    target <- told$cost + if (told$terminated) 0 else min(q[[told$state + 1]])
    visits[[state]][action] <- visits[[state]][action] + 1
    q[[state]][action] <- q[[state]][action] + (target - q[[state]][action]) / visits[[state]][action]
    if (told$terminated || told$truncated) next
  }
  state <- told$state + 1
  action <- if (runif(1) < epsilon) sample.int(length(q[[state]]), 1) else which.min(q[[state]])
  say(sprintf('{"action": %d}', action - 1))
}
