using System.Reflection;

namespace Arena.Hosting;

internal static class Product
{
    /// <summary>The release that this is, such as 1.2.0.</summary>
    public static string Version { get; } =
        typeof(IAgent).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
