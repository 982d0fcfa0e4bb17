# Q-learning that explores at random. It speaks Arena's protocol, and needs no package.
# Arena counts states and actions from 0, and Julia from 1. Print anything else to stderr.
using Random

"The text of a key's number, word or flat list, or `nothing`. A learner that reads more should use the package JSON."
function field(line, key)
    found = match(Regex("\"$key\":\"?(\\[[^]]*\\]|[^\",}]*)"), line)
    return found === nothing ? nothing : found[1]
end

function say(line)
    write(stdout, line * "\n")
    flush(stdout)
end

function play(run)
    random = Xoshiro(parse(Int, field(run, "seed")))
    epsilon = parse(Float64, something(field(run, "epsilon"), "0.02"))
    q = [zeros(parse(Int, count.match)) for count in eachmatch(r"\d+", field(run, "actions"))]
    visits = deepcopy(q)
    state = action = 0
    for line in eachline(stdin)
        type = field(line, "type")
        type == "end" && return
        next = parse(Int, field(line, "state")) + 1
        if type == "step"
            terminated = field(line, "terminated") == "true"
            target = parse(Float64, field(line, "cost")) + (terminated ? 0 : minimum(q[next]))
            visits[state][action] += 1
            q[state][action] += (target - q[state][action]) / visits[state][action]
            (terminated || field(line, "truncated") == "true") && continue
        end
        state = next
        action = rand(random) < epsilon ? rand(random, eachindex(q[state])) : argmin(q[state])
        say("{\"action\": $(action - 1)}")
    end
end

say("""{"kinds": ["tabular"], "options": ["epsilon"], "ranges": {"epsilon": "0.001:0.5:log"}}""")
for run in eachline(stdin)
    play(run)
    say("""{"done": true}""")
end
