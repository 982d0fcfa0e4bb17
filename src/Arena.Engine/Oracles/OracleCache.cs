using System.Runtime.CompilerServices;

namespace Arena.Engine;

/// <summary>How one kind of model is hashed and solved.</summary>
internal interface IOracleSource<in TModel, TSelf>
    where TSelf : Oracle, IOracleSource<TModel, TSelf>
{
    /// <summary>Hashes all of a model that can change a result: everything but its names.</summary>
    static abstract string HashOf(TModel model);

    static abstract (Solution Solution, double ErrorBound) Solve(TModel model);

    /// <summary>
    /// Throws <see cref="InputException"/> if an agent could be trapped, as regret would be infinite.
    /// </summary>
    static abstract TSelf Create(TModel model, string hash, Solution solution);
}

/// <summary>
/// Finds a model's oracle by identity, then by content, then among other processes' solutions, and only then solves.
/// </summary>
internal sealed class OracleCache(SolutionFolder? solutions, RunPosition position, IWarnings warnings)
{
    /// <summary>Bounds the memory of an environment that makes a new model for every run.</summary>
    public const int MostKept = 64;

    /// <summary>A larger relative error could show in the digits that a leaderboard prints.</summary>
    private const double CertifiedError = 1e-6;

    private readonly ConditionalWeakTable<Model, Oracle> byIdentity = [];
    private readonly Dictionary<string, Oracle> byContent = [];

    public TOracle For<TModel, TOracle>(TModel model)
        where TModel : Model
        where TOracle : Oracle, IOracleSource<TModel, TOracle>
    {
        if (byIdentity.TryGetValue(model, out var oracle))
        {
            return (TOracle)oracle;
        }

        var wasSettingUp = position.IsSettingUp;
        position.IsSettingUp = true;
        var hash = TOracle.HashOf(model);
        if (!byContent.TryGetValue(hash, out oracle))
        {
            if (byContent.Count == MostKept)
            {
                byContent.Clear();
            }

            oracle = TOracle.Create(model, hash, solutions?.Find(hash) ?? Accept(hash, TOracle.Solve(model)));
            byContent[hash] = oracle;
        }

        byIdentity.Add(model, oracle);
        position.IsSettingUp = wasSettingUp;
        return (TOracle)oracle;
    }

    private Solution Accept(string hash, (Solution Solution, double ErrorBound) found)
    {
        // A model with an infinite value gets an error of its own.
        var values = found.Solution.Values;
        if (found.ErrorBound > CertifiedError && Array.TrueForAll(values, double.IsFinite))
        {
            warnings.Warn(
                $"The best policy found for a model of {values.Length} states is not certified as optimal "
                + "to 1e-6, and regret is measured against it. Are some costs tiny beside the values?");
        }

        solutions?.Add(hash, found.Solution);
        return found.Solution;
    }
}
