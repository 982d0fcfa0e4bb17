using System.Reflection;
using Arena.Models;

namespace Arena.Hosting;

/// <summary>Hashes the code of a loaded assembly.</summary>
internal static class CodeHash
{
    /// <summary>
    /// The library of readers and solvers counts by its <see cref="ScoringVersion"/>, as the models that it reads are
    /// hashed themselves. Any other assembly is hashed whole.
    /// </summary>
    public static string Of(Assembly assembly) =>
        assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .FirstOrDefault(entry => entry.Key == ScoringVersion.MetadataKey)?.Value
        ?? Fingerprint.OfFile(assembly.Location);
}
