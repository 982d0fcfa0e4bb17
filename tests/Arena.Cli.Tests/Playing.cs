namespace Arena.Cli.Tests;

/// <summary>Plays small tournaments through the built command.</summary>
internal static class Playing
{
    public static string FixtureFolder => Path.GetDirectoryName(Repository.Fixtures)!;

    /// <summary>Starting a worker takes longer than its runs, so there is one unless a flag says otherwise.</summary>
    public static Command Play(this Scratch scratch, string yaml, params string[] flags)
    {
        string[] workers = flags.Contains("--workers") || flags.Contains("--in-process") ? [] : ["--workers", "1"];
        var file = scratch.Write("t.yaml", yaml);
        return scratch.Arena(["run", file, "--json", "--plugins", FixtureFolder, .. workers, .. flags]);
    }

    /// <summary>Runs a script outside any tournament, with the package arena on its path.</summary>
    public static Command RunPython(this Scratch scratch, string script)
    {
        var folder = Repository.PathOf("plugins", "Arena.Agents.Python");
        var path = $"{folder}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PYTHONPATH")}";
        return Command.Run(Needs.Python(), ["-B", "-c", script], scratch.Root, ("PYTHONPATH", path));
    }
}
