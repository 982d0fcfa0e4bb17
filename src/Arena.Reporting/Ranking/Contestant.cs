namespace Arena.Reporting.Ranking;

/// <summary>An agent's own results across environments. Nothing here depends on who else is entered.</summary>
internal sealed class Contestant
{
    public Contestant(string agent, Pairing[] pairings)
    {
        Agent = agent;
        Pairings = pairings;
        var finished = Array.FindAll(pairings, pairing => pairing.Finished > 0);
        Finished = finished.ToDictionary(pairing => pairing.Record.Environment);
        Tier = new(
            -pairings.Length, pairings.Length - finished.Length, Array.Exists(pairings, pairing => pairing.Failed > 0));
        LogRegret = Average(pairing => pairing.LogRegret - Math.Log(RegretFloor.OptimalCost(pairing.Environment)));
    }

    public string Agent { get; }

    /// <summary>Its pairings with a run that finished or failed.</summary>
    public Pairing[] Pairings { get; }

    /// <summary>Those with a finished run, by environment.</summary>
    public IReadOnlyDictionary<string, Pairing> Finished { get; }

    /// <summary>An agent ranks below all those of a lower tier, whatever its regret.</summary>
    public (int MinusPlayed, int WithNoRun, bool Failed) Tier { get; }

    /// <summary>The logarithm of its geometric mean regret, in units of each environment's optimal cost.</summary>
    public double LogRegret { get; }

    /// <inheritdoc cref="Pairing.IsOwn"/>
    public bool IsOwn => Pairings[0].IsOwn;

    /// <summary>Its pairings beside another's, in each instance of each family that both finished.</summary>
    public (Pairing First, Pairing Second)[][] SharedWith(Contestant other) =>
    [
        .. from pairing in Pairings
           where pairing.Finished > 0 && other.Finished.ContainsKey(pairing.Record.Environment)
           group (pairing, other.Finished[pairing.Record.Environment]) by pairing.Environment.Family into family
           select family.ToArray(),
    ];

    /// <summary>The mean of a value over its finished pairings, in which a family's instances weigh as one.</summary>
    public double Average(Func<Pairing, double> value) => Finished.Values
        .GroupBy(pairing => pairing.Environment.Family, (_, family) => family.Average(value))
        .DefaultIfEmpty(double.NaN).Average();
}
