using System.Text.Json;

namespace Arena.Testing;

/// <summary>Reads the JSON of a tournament's results.</summary>
internal static class PrintedJson
{
    public static JsonElement Pairing(this Command command, string agent, string? environment = null) =>
        command
            .Json.GetProperty("pairings")
            .EnumerateArray()
            .Where(pairing => environment is null || pairing.GetProperty("environment").GetString() == environment)
            .Single(pairing => pairing.GetProperty("agent").GetString() == agent);

    public static double Regret(this Command command, string agent, string? environment = null) =>
        command.Pairing(agent, environment).Number("regret", "mean");

    /// <summary>All that must not depend on how or where the runs were played.</summary>
    public static string Numbers(this Command command) => command.Json.GetProperty("pairings").GetRawText();

    public static double Number(this JsonElement element, params string[] keys) =>
        keys.Aggregate(element, (inner, key) => inner.GetProperty(key)).GetDouble();
}
