using Arena.Reporting.Ranking;

namespace Arena.Reporting;

/// <summary>How one agent did in one environment. Estimates cover the finished runs, and are NaN with none.</summary>
public sealed class PairingResult
{
    private readonly Pairing pairing;

    internal PairingResult(Standing standing)
    {
        pairing = standing.Pairing;
        Rank = standing.Placing?.Rank;
    }

    /// <summary>The environment's name in the tournament.</summary>
    public string Environment => pairing.Record.Environment;

    /// <summary>The agent's name in the tournament.</summary>
    public string Agent => pairing.Record.Agent;

    /// <summary>From 1, and shared by tied agents; null for the optimal reference and when no run finished.</summary>
    public int? Rank { get; }

    /// <summary>The number of runs that finished.</summary>
    public int Finished => pairing.Finished;

    /// <summary>The number of runs that failed or were given up.</summary>
    public int Failed => pairing.Failed;

    /// <summary>The regret of a run; null for an environment with no model.</summary>
    public Estimate? Regret => pairing.HasModel ? pairing.Regret : null;

    /// <summary>The mean charge for cut episodes, within <see cref="Regret"/> or, with no model, the cost.</summary>
    public double Unfinished => pairing.Unfinished;

    /// <summary>The share of the episodes that were neither cut off nor given up.</summary>
    public double Arrived => pairing.Arrived;

    /// <summary>The share of the episodes that ended with the action to give up.</summary>
    public double GaveUp => pairing.GaveUp;

    /// <summary>What the referee saw that may make these numbers mislead, such as actions never chosen.</summary>
    public IReadOnlyList<string> Warnings => [.. pairing.Warnings.Select(warning => $"{Agent} {warning}")];

    /// <summary>The cost of a run minus the optimal cost; null for an environment with no model.</summary>
    public Estimate? Realized => pairing.HasModel ? pairing.Realized : null;

    /// <summary>The cost of a run.</summary>
    public Estimate Cost => pairing.Cost;
}
