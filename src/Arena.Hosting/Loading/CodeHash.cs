using System.Reflection;

namespace Arena.Hosting;

/// <summary>Hashes the code of a loaded assembly.</summary>
internal static class CodeHash
{
    /// <summary>The metadata that src/Directory.Build.targets writes into Arena's own libraries.</summary>
    private const string Key = "Arena.CodeHash";

    /// <summary>
    /// Arena's own libraries carry a hash of their source without its comments and messages, which decide no number.
    /// Any other assembly is hashed whole.
    /// </summary>
    public static string Of(Assembly assembly) =>
        assembly.GetCustomAttributes<AssemblyMetadataAttribute>().FirstOrDefault(entry => entry.Key == Key)?.Value
        ?? Fingerprint.OfFile(assembly.Location);
}
