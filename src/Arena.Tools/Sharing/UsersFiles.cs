using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Replaying;

namespace Arena.Tools.Sharing;

/// <summary>Finds the code and the models that a tournament needs, apart from Arena and installed software.</summary>
internal static class UsersFiles
{
    /// <summary>Their full paths. Throws if one is no longer what the runs were played with.</summary>
    public static List<string> Of(StoredTournament stored, StoredPlan plan)
    {
        var entrants = plan.Roster.Agents.Concat(plan.Roster.Environments).ToList();
        var records = plan.Roster.Agents.Select(agent => stored.Planned.Agents.First(other => other.Name == agent.Name))
            .Concat(plan.Roster.Environments.Select(environment =>
                stored.Planned.Environments.First(other => other.Entry.Name == environment.Name).Entry));
        var changes = entrants.Zip(records).SelectMany(pair => ChangedFiles(pair.Second, pair.First.Record))
            .Concat(stored.Manifest.Pairings.SelectMany(plan.ChangedInputsOf)).Distinct().ToList();
        if (changes.Count > 0)
        {
            throw new InputException($"Since these runs were played, {string.Join(", ", changes.Take(5))}. Restore "
                + "that, run the tournament again, or pack the numbers alone with --without-code.");
        }

        var services = plan.Catalog.Plugins
            .Where(info => info.Role is PluginRole.ModelFormat or PluginRole.LinearSolver)
            .Where(info => !PluginFolders.IsBundled(info.Path))
            .SelectMany(info => new Plugin(info).Code.Keys);
        var files = entrants.SelectMany(entrant => entrant.Files.Except(InstalledProgramsOf(entrant)))
            .Concat(plan.Roster.Agents.SelectMany(agent => InputsOf(agent, stored)))
            .Concat(services)
            .SelectMany(file => new[] { file, Path.ChangeExtension(file, ".deps.json") });
        return [.. files.Where(file => File.Exists(file) && !IsInstalled(file)).Distinct()
            .Order(StringComparer.Ordinal)];
    }

    /// <summary>Arena's own plugins may have been updated, which arena verify then reports.</summary>
    private static IEnumerable<string> ChangedFiles(EntryRecord old, EntryRecord now) =>
        from file in old.Files ?? now.Files ?? new Dictionary<string, string>()
        where !file.Key.StartsWith("Arena.", StringComparison.Ordinal)
        where now.Files?.GetValueOrDefault(file.Key) is { } hash && hash != file.Value
        select $"{file.Key} changed";

    private static bool IsInstalled(string file) => PluginFolders.IsBundled(file)
        || file.Split(Path.DirectorySeparatorChar).Intersect(["site-packages", "dist-packages"]).Any();

    /// <summary>A program that is found on PATH, such as Rscript.</summary>
    private static IEnumerable<string> InstalledProgramsOf(Entrant entrant)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var isProgram =
            entrant.Entry.Plugin == HostAgents.Program || entrant.Record.Options.GetValueOrDefault("bare") == "true";
        return entrant.Files.Where(file => isProgram && folders.Contains(Path.GetDirectoryName(file)));
    }

    /// <summary>What a learner in Python has read while it played.</summary>
    private static IEnumerable<string> InputsOf(Entrant agent, StoredTournament stored) =>
        from pairing in stored.Manifest.Pairings
        where pairing.Agent == agent.Name && agent.Entry.Launcher is not null
        from set in stored.InputsOf(pairing)
        from input in set.Inputs
        select agent.Entry.Launcher!.PathOfInput(input.Name);
}
