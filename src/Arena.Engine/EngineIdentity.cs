using Arena.Hosting;
using Arena.Models;

namespace Arena.Engine;

/// <summary>Identifies the host code that decides results: the contracts, the solvers and the scoring.</summary>
internal static class EngineIdentity
{
    /// <summary>Builds are deterministic, so a module's id is a hash of its content.</summary>
    public static string Hash { get; } =
        Fingerprint.Of(
            new[] { typeof(IAgent), typeof(Solver), typeof(EngineIdentity) }.Select(type =>
                type.Module.ModuleVersionId.ToString()
            )
        );
}
