using System.Runtime.CompilerServices;
using Arena.Models.Solving;

namespace Arena.Engine;

/// <summary>How one kind of model is hashed and solved.</summary>
internal interface IOracleSource<in TModel, TSelf>
    where TSelf : Oracle, IOracleSource<TModel, TSelf>
{
    /// <summary>Hashes all of a model that can change a result: everything but its names.</summary>
    static abstract string HashOf(TModel model);

    static abstract SolvedModel Solve(TModel model);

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
    public const int MaxKept = 64;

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

        using var pause = position.SetUp();
        var hash = TOracle.HashOf(model);
        if (!byContent.TryGetValue(hash, out oracle))
        {
            if (byContent.Count == MaxKept)
            {
                byContent.Clear();
            }

            oracle = TOracle.Create(model, hash, solutions?.Find(hash) ?? Accept(hash, TOracle.Solve(model)));
            byContent[hash] = oracle;
        }

        byIdentity.Add(model, oracle);
        return (TOracle)oracle;
    }

    private Solution Accept(string hash, SolvedModel solved)
    {
        if (!(Math.Max(solved.ErrorBound, solved.GapError) <= CertifiedError))
        {
            warnings.Warn(
                $"The values of a model of {solved.Values.Length} states are not certified to 1e-6 of themselves and "
                + "of a step's cost, and regret is measured against them. arena solve shows their bound.");
        }

        var solution = new Solution(solved.Values, solved.Policy, solved.Gaps());
        solutions?.Add(hash, solution);
        return solution;
    }
}
