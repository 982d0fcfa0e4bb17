namespace Arena.Formats.Jani;

/// <summary>What a property says of the goal and the costs.</summary>
/// <param name="Filter">What is asked of the initial states' values, such as "max".</param>
/// <param name="Place">The expression that names the goal.</param>
/// <param name="Goal">What holds in a goal state.</param>
internal sealed record Query(string Filter, Node Place, Node Goal)
{
    /// <summary>The reward; null if each step costs 1.</summary>
    public Node? Reward { get; init; }

    /// <summary>When the reward is collected.</summary>
    public string[] Accumulate { get; init; } = [];

    /// <summary>What must hold on the way to the goal, if anything.</summary>
    public Node? Onward { get; init; }

    public bool IgnoresBounds { get; init; }

    /// <summary>The target of any property that has one, at a cost of 1 a step.</summary>
    public static Query ToTarget(Node root, string name)
    {
        var properties = root.Named("properties");
        if (properties.TryGetValue(name, out var named) && TargetOf(named) is { } query)
        {
            return query;
        }

        var fault = named is null ? $"there is no property \"{name}\"" : $"the property {name} has no single target";
        throw root.Error($"{fault}{AdviceOnGoals(properties)}");
    }

    /// <summary>A property that asks for the least expected reward to reach a goal.</summary>
    public static Query Choose(Node root, string? name, bool isChain)
    {
        var properties = root.Named("properties");
        if (name is not null && properties.TryGetValue(name, out var named))
        {
            return Of(named, isChain, out var why) ?? throw root.Error($"the property {name} {why}. {Advice()}");
        }

        if (name is not null)
        {
            throw root.Error($"there is no property \"{name}\". {Advice()}");
        }

        return Fitting() is [var only] ? Of(properties[only], isChain, out _)! : throw root.Error(Advice());

        List<string> Fitting() => [.. properties.Keys.Where(key => Of(properties[key], isChain, out _) is not null)];

        string Advice() => Fitting() is { Count: > 0 } fitting
            ? $"Choose with --property one of: {string.Join(", ", fitting)}"
            : "No property asks for the least expected reward to reach a goal"
                + string.Concat(properties.Keys.Select(key => $"; {key} {Misfit(key)}"))
                + AdviceOnGoals(properties);

        string Misfit(string key)
        {
            _ = Of(properties[key], isChain, out var why);
            return why;
        }
    }

    private static string AdviceOnGoals(OrderedDictionary<string, Node> properties) =>
        properties.Keys.Where(key => TargetOf(properties[key]) is not null).ToList() is { Count: > 0 } names
            ? $". With a cost of 1 a step, --goal takes the target of one of: {string.Join(", ", names)}"
            : "";

    private static Query? TargetOf(Node property)
    {
        var paths = property["expression"].Descendants()
            .Where(node => node.Operator is "F" or "U" or "G" or "W" or "R" or "Emin" or "Emax").ToList();
        if (paths is not [var path])
        {
            return null;
        }

        string[] bounds = ["step-bounds", "time-bounds", "reward-bounds"];
        var goal = path.Operator switch { "F" => path["exp"], "U" => path["right"], _ => path.Find("reach") };
        return goal is null ? null : new("values", path, goal)
        {
            Onward = path.Find("left"),
            IgnoresBounds = bounds.Any(key => path.Find(key) is not null),
        };
    }

    private static Query? Of(Node property, bool isChain, out string why)
    {
        var expression = property["expression"];
        var isFiltered = OperatorOf(expression) == "filter";
        var filter = isFiltered ? expression["fun"].Text : "values";
        var values = isFiltered ? expression["values"] : expression;
        why = OperatorOf(values) switch
        {
            "Emax" when !isChain => "asks for the greatest expected reward (Emax) of an MDP",
            "Emin" or "Emax" => MisfitOf(values),
            "Pmin" or "Pmax" => "asks for a probability",
            var other => $"asks for \"{other}\", not for Emin",
        };
        if (why == "" && isFiltered && OperatorOf(expression["states"]) != "initial")
        {
            why = "filters other states than the initial ones";
        }

        if (why == "" && filter is not ("values" or "min" or "max" or "avg" or "sum"))
        {
            why = $"has the unsupported filter \"{filter}\"";
        }

        if (why != "")
        {
            return null;
        }

        values.Allow("op", "exp", "accumulate", "reach");
        return new(filter, values, values["reach"]) { Reward = values["exp"], Accumulate = Accumulation(values) };
    }

    private static string MisfitOf(Node expectation)
    {
        string[] bounds = ["step-instant", "time-instant", "reward-instants"];
        if (bounds.FirstOrDefault(key => expectation.Find(key) is not null) is { } bound)
        {
            return $"is bounded by \"{bound}\"";
        }

        if (expectation.Find("reach") is null)
        {
            return "has no goal (\"reach\")";
        }

        var accumulate = Accumulation(expectation);
        if (accumulate.Except(["steps", "exit", "time"]).FirstOrDefault() is { } unknown)
        {
            return $"accumulates \"{unknown}\"";
        }

        return accumulate.Any(when => when != "time") ? "" : "accumulates neither \"steps\" nor \"exit\"";
    }

    private static string[] Accumulation(Node expectation) =>
        [.. expectation.Items("accumulate").Select(item => item.Text)];

    private static string OperatorOf(Node node) => node.Operator ?? "a plain value";
}
