using Arena.Reporting.Ranking;

namespace Arena.Reporting;

/// <summary>How one agent did in one environment. Estimates cover the finished runs, and are NaN with none.</summary>
public sealed class PairingResult
{
    private readonly Pairing _pairing;

    internal PairingResult(Standing standing) => (_pairing, Rank) = (standing.Pairing, standing.Rank);

    /// <summary>The environment's name in the tournament.</summary>
    public string Environment => _pairing.Record.Environment;

    /// <summary>The agent's name in the tournament.</summary>
    public string Agent => _pairing.Record.Agent;

    /// <summary>From 1, and shared by tied agents; null for the optimal reference and when no run finished.</summary>
    public int? Rank { get; }

    /// <summary>The number of runs that finished.</summary>
    public int Finished => _pairing.Finished;

    /// <summary>The number of runs that failed or were given up.</summary>
    public int Failed => _pairing.Failed;

    /// <summary>The regret of a run; null for an environment with no model.</summary>
    public Estimate? Regret => _pairing.HasModel ? _pairing.Regret : null;

    /// <summary>The cost of a run minus the optimal cost; null for an environment with no model.</summary>
    public Estimate? Realized => _pairing.HasModel ? _pairing.Realized : null;

    /// <summary>The cost of a run.</summary>
    public Estimate Cost => _pairing.Cost;
}
