using System.Text.Json;

namespace Arena.Formats.Jani;

/// <summary>A property that asks for the least expected reward to reach a goal.</summary>
/// <param name="Filter">What is asked of the initial states' values, such as "max".</param>
/// <param name="Expectation">The Emin or Emax expression.</param>
/// <param name="Accumulate">When the reward is collected.</param>
internal sealed record Query(string Filter, Node Expectation, string[] Accumulate)
{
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
                + string.Concat(properties.Keys.Select(key => $"; {key} {Misfit(key)}"));

        string Misfit(string key)
        {
            _ = Of(properties[key], isChain, out var why);
            return why;
        }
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

        return why == "" ? new Query(filter, values, Accumulation(values)) : null;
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

    private static string OperatorOf(Node node) =>
        (node.Json.ValueKind == JsonValueKind.Object ? node.Find("op")?.Text : null) ?? "a plain value";
}
