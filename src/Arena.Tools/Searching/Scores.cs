using Arena.Reporting.Ranking;
using Arena.Results;

namespace Arena.Tools.Searching;

/// <summary>The seed and the number of the runs in which models are compared.</summary>
internal readonly record struct Sample(long Seed, int Runs);

/// <summary>What is worse than any regret, the gravest last.</summary>
internal enum Fault
{
    None,

    /// <summary>No episode of some run reached the goal, although the optimal policy usually does.</summary>
    NeverArrives,

    /// <summary>A run failed: the agent crashed, broke a rule, or passed a limit of time or memory.</summary>
    Fails,
}

/// <summary>What one entrant did on one model.</summary>
/// <param name="Pairing">Its runs.</param>
/// <param name="Regrets">Its mean regret by the names of a state and an action.</param>
/// <param name="Fault">The gravest of its runs.</param>
internal sealed record Score(Pairing Pairing, Dictionary<(string State, string Action), double> Regrets, Fault Fault)
{
    public string Name => Pairing.Record.Agent;

    public static Score Of(PairingRecord record, IResults results)
    {
        var environment = results.Manifest.EnvironmentOf(record);
        var runs = results.Runs(record, withDetail: true).ToList();
        var regrets = runs.SelectMany(run => run.Detail?.Pairs ?? [])
            .GroupBy(paid => environment.Facts.Pairs[paid.Pair], paid => (double)paid.Regret)
            .ToDictionary(pair => (pair.Key.State, pair.Key.Action), pair => pair.Sum() / runs.Count);

        // Noise can keep a positive system from draining under any gain.
        var canArrive = environment.Facts.Arrival is not var (episodes, truncated) || 2 * truncated < episodes;
        var fault = runs.Max(run => run.Status is RunStatus.Failed or RunStatus.Crashed ? Fault.Fails
            : canArrive && run.Count(Measure.Truncated) == environment.Episodes ? Fault.NeverArrives
            : Fault.None);
        return new(new(record, environment, runs), regrets, fault);
    }

    public double RegretAt(SmallModel model, (int State, int Action) pair) =>
        Regrets.GetValueOrDefault((model.StateName(pair.State), SmallModel.ActionName(pair.Action)));
}

/// <summary>What the entrants did on one model.</summary>
/// <param name="Model">The model.</param>
/// <param name="Agent">Null if the agent declined the model.</param>
/// <param name="Rivals">Those that finished every run.</param>
internal sealed record Scores(SmallModel Model, Score? Agent, IReadOnlyList<Score> Rivals);
