using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>A one-way link. An attempt pays its cost, and with the chance of failure stays where it was.</summary>
internal readonly record struct Link(string From, string To, double Cost, double Failure);

/// <summary>A road or packet network, whose nodes are states and whose links are actions.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Nodes">By default the first is the start, and the last the goal.</param>
/// <param name="Links">The links, in the order of each node's actions.</param>
internal sealed record Network(string Name, IReadOnlyList<string> Nodes, IReadOnlyList<Link> Links)
{
    /// <summary>Nodes at which a trip may begin or end, but through which none passes.</summary>
    public IReadOnlySet<string> Zones { get; init; } = new HashSet<string>();

    public SspModel ToSsp(ModelRequest request, IWarnings warnings)
    {
        if (Links.Count == 0)
        {
            throw new InputException($"{Name}: the network has no links.");
        }

        HashSet<string> goals = request.Goals.Count > 0 ? [.. request.Goals] : [Nodes[^1]];
        var starts = request.Starts.Count > 0 ? request.Starts : [(Nodes[0], 1.0)];
        if (goals.Concat(starts.Select(start => start.Name)).Except(Nodes).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"{Name}: there is no node \"{unknown}\".{Spelling.Hint(unknown, Nodes)}");
        }

        var usable = Links.Where(link => link.Failure < 1 && !goals.Contains(link.From)
            && (goals.Contains(link.To) || !Zones.Contains(link.To))).ToArray();
        var alive = Reaching(goals, usable.ToLookup(link => link.To));
        foreach (var (start, _) in starts.Where(start => goals.Contains(start.Name) || !alive.Contains(start.Name)))
        {
            throw new InputException(
                $"{Name}: the start \"{start}\" {(goals.Contains(start) ? "is a goal" : "has no route to the goal")}.");
        }

        if (Nodes.Count(node => !alive.Contains(node)) is > 0 and var dead)
        {
            warnings.Warn($"{Name}: {dead} of the nodes have no route to the goal, and were left out.");
        }

        var leaving = usable.Where(link => alive.Contains(link.To)).ToLookup(link => link.From);
        var names = Nodes.Where(leaving.Contains).ToArray();
        var states = names.Index().ToDictionary(node => node.Item, node => node.Index);
        var builder = new SspModelBuilder(usable.Length, 2 * usable.Length);
        foreach (var node in names)
        {
            builder.AddState();
            foreach (var (_, to, cost, failure) in leaving[node])
            {
                builder.AddAction()
                    .AddOutcome(goals.Contains(to) ? SspModelBuilder.Goal : states[to], 1 - failure, cost)
                    .AddOutcome(states[node], failure, cost);
            }
        }

        var weight = starts.Sum(start => start.Weight);
        var actions = new string[]?[names.Length];
        string[] ActionsOf(int state) => actions[state] ??= LinkNames(leaving[names[state]]);
        return builder.Build(
            starts.Select(start => (states[start.Name], start.Weight / weight)),
            new() { State = state => names[state], Action = (state, action) => ActionsOf(state)[action] });
    }

    /// <summary>Parallel links are numbered, as two actions of one name would merge in a written table.</summary>
    private static string[] LinkNames(IEnumerable<Link> links)
    {
        var counts = new Dictionary<string, int>();
        var names = new List<string>();
        foreach (var (_, to, _, _) in links)
        {
            var count = counts.GetValueOrDefault(to) + 1;
            counts[to] = count;
            names.Add(count > 1 ? $"to {to} ({count})" : $"to {to}");
        }

        return [.. names];
    }

    private static HashSet<string> Reaching(HashSet<string> goals, ILookup<string, Link> arriving)
    {
        var (found, queue) = (new HashSet<string>(goals), new Queue<string>(goals));
        while (queue.TryDequeue(out var node))
        {
            foreach (var link in arriving[node].Where(link => found.Add(link.From)))
            {
                queue.Enqueue(link.From);
            }
        }

        return found;
    }
}
