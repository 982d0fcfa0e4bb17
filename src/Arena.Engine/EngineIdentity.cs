using Arena.Hosting;
using Arena.Models;

namespace Arena.Engine;

/// <summary>Identifies the host code that decides results: the contracts, the solvers and the scoring.</summary>
internal static class EngineIdentity
{
    public static string Hash { get; } =
        Fingerprint.Of(
            new[] { typeof(IAgent), typeof(Solver), typeof(ScoredRun) }.Select(type => CodeHash.Of(type.Assembly)));
}
