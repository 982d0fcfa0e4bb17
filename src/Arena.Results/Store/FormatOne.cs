namespace Arena.Results;

/// <summary>What the stores of release 1.0 lack.</summary>
internal static class FormatOne
{
    private static readonly Dictionary<string, string> Observations = new()
    {
        ["Tabular"] = "one sampled transition",
        ["Positive"] = "the whole flow vector",
    };

    /// <summary>Fills in what an agent sees, which that release left to its report to say.</summary>
    public static Manifest Complete(Manifest manifest) => manifest with
    {
        Environments =
        [
            .. manifest.Environments.Select(environment => environment.Facts is { Observation: null } facts
                ? environment with { Facts = facts with { Observation = Observations.GetValueOrDefault(facts.Kind) } }
                : environment),
        ],
    };
}
