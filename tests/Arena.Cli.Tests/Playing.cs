using System.Text.Json;

namespace Arena.Cli.Tests;

/// <summary>Plays small tournaments through the built command, and reads its JSON.</summary>
internal static class Playing
{
    public static string FixtureFolder => Path.GetDirectoryName(Repository.Fixtures)!;

    public static Command Play(this Scratch scratch, string yaml, params string[] flags) =>
        scratch.Arena(["run", scratch.Write("t.yaml", yaml), "--json", "--plugins", FixtureFolder, .. flags]);

    public static JsonElement Pairing(this Command command, string agent, string? environment = null) =>
        command
            .Json.GetProperty("pairings")
            .EnumerateArray()
            .Where(pairing => environment is null || pairing.GetProperty("environment").GetString() == environment)
            .Single(pairing => pairing.GetProperty("agent").GetString() == agent);

    public static double Regret(this Command command, string agent, string? environment = null) =>
        command.Pairing(agent, environment).Number("regret", "mean");

    /// <summary>Runs a script outside any tournament, with the package arena on its path.</summary>
    public static Command RunPython(this Scratch scratch, string script)
    {
        var folder = Repository.PathOf("plugins", "Arena.Agents.Python");
        var path = $"{folder}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PYTHONPATH")}";
        return Command.Run(Needs.Python(), ["-B", "-c", script], scratch.Root, ("PYTHONPATH", path));
    }

    /// <summary>All that must not depend on how or where the runs were played.</summary>
    public static string Numbers(this Command command) => command.Json.GetProperty("pairings").GetRawText();

    public static double Number(this JsonElement element, params string[] keys) =>
        keys.Aggregate(element, (inner, key) => inner.GetProperty(key)).GetDouble();
}
