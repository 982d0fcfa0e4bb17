namespace Arena.Cli.Tests;

/// <summary>Plays small tournaments through the built command.</summary>
internal static class Playing
{
    public static string FixtureFolder => Path.GetDirectoryName(Repository.Fixtures)!;

    public static Command Play(this Scratch scratch, string yaml, params string[] flags) =>
        scratch.Arena(["run", scratch.Write("t.yaml", yaml), "--json", "--plugins", FixtureFolder, .. flags]);

    /// <summary>Runs a script outside any tournament, with the package arena on its path.</summary>
    public static Command RunPython(this Scratch scratch, string script)
    {
        var folder = Repository.PathOf("plugins", "Arena.Agents.Python");
        var path = $"{folder}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PYTHONPATH")}";
        return Command.Run(Needs.Python(), ["-B", "-c", script], scratch.Root, ("PYTHONPATH", path));
    }
}
