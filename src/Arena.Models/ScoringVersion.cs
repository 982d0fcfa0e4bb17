using System.Reflection;
using Arena.Models;

[assembly: AssemblyMetadata(ScoringVersion.MetadataKey, ScoringVersion.Current)]

namespace Arena.Models;

/// <summary>
/// Stands in the key of every stored run for all of the host's own code that decides its numbers: the random streams,
/// the solvers and the referees. Raise it with any change to those numbers. GoldenRunTests fails until then.
/// </summary>
internal static class ScoringVersion
{
    public const string Current = "2";

    /// <summary>Under this key, the copy of this library that a plugin brings tells its own version.</summary>
    public const string MetadataKey = "Arena.ScoringVersion";
}
