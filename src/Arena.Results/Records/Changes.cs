namespace Arena.Results;

/// <summary>Says in words why the runs of one tournament cannot serve a later one.</summary>
internal static class Changes
{
    /// <summary>
    /// What changed for a pairing, of the same names in both tournaments; empty if its key is the same.
    /// </summary>
    public static List<string> Between(Manifest earlier, Manifest later, PairingRecord pairing)
    {
        if (earlier.Find(pairing.Environment, pairing.Agent) is not { } before || before.Key == pairing.Key)
        {
            return [];
        }

        if (before.ContentKey == pairing.ContentKey)
        {
            return ["they were asked for afresh, or a file changed while they played"];
        }

        var old = earlier.EnvironmentOf(before);
        var now = later.EnvironmentOf(pairing);
        var sameEngine = earlier.Engine == later.Engine;
        List<string> changes = [.. OfEntry(old.Entry, now.Entry, sameEngine)];
        changes.AddRange(OfValue("vary", Listed(old.Varied), Listed(now.Varied)));
        changes.AddRange(OfValue("coupling", CouplingOf(old), CouplingOf(now)));
        if (changes.Count == 0 && old.Facts.ModelHash != now.Facts.ModelHash)
        {
            changes.Add($"the model of {now.Entry.Name} changed");
        }

        changes.AddRange(OfEntry(earlier.AgentOf(before), later.AgentOf(pairing), sameEngine));
        changes.AddRange(OfValue("the seed", $"{earlier.Seed}", $"{later.Seed}"));
        changes.AddRange(OfValue("the number of episodes", $"{old.Episodes}", $"{now.Episodes}"));
        changes.AddRange(OfValue("log", LogOf(old), LogOf(now)));
        changes.AddRange(OfValue("measures", Listed(earlier.Measures), Listed(later.Measures)));
        changes.AddRange(sameEngine ? [] : ["Arena's scoring changed"]);
        return changes;
    }

    private static string LogOf(EnvironmentRecord environment) => environment.LogEpisodes ? "episodes" : "checkpoints";

    private static string CouplingOf(EnvironmentRecord environment) => environment.CouplesPairs ? "pairs" : "none";

    private static string Listed(IEnumerable<string>? words) => $"[{string.Join(", ", words ?? [])}]";

    private static List<string> OfValue(string what, string old, string now) =>
        old == now ? [] : [$"{what} changed from {old} to {now}"];

    /// <summary>
    /// Another engine may hash an entry otherwise, so only what is recorded in detail is compared then.
    /// </summary>
    private static List<string> OfEntry(EntryRecord old, EntryRecord now, bool sameEngine)
    {
        if (old.Fingerprint == now.Fingerprint || old.Use != now.Use)
        {
            return OfValue($"the plugin of {now.Name}", old.Use, now.Use);
        }

        // An archive does not record the path of the interpreter.
        var keys = old.Options.Keys.Union(now.Options.Keys.Where(key => key != "interpreter"));
        List<string> changes =
        [
            .. keys.SelectMany(key => OfValue(
                $"the option {key} of {now.Name}",
                old.Options.GetValueOrDefault(key, "unset"),
                now.Options.GetValueOrDefault(key, "unset"))),
            .. OfValue($"the view of {now.Name}", old.View?.ToString() ?? "none", now.View?.ToString() ?? "none"),
        ];
        if (old.Versions is { } oldVersions && now.Versions is { } versions)
        {
            // Of a variable, only a hash is known.
            changes.AddRange(
                from name in oldVersions.Keys.Intersect(versions.Keys)
                from change in OfValue($"the version of {name}", oldVersions[name], versions[name])
                select name.StartsWith('$') ? $"{name} changed" : change);
        }

        if (old.Files is { } oldFiles && now.Files is { } files)
        {
            // A file that comes or goes with an option is accounted for by that option.
            var names = changes.Count > 0 ? oldFiles.Keys.Intersect(files.Keys) : oldFiles.Keys.Union(files.Keys);
            changes.AddRange(
                from name in names
                where oldFiles.GetValueOrDefault(name) != files.GetValueOrDefault(name)
                select !files.ContainsKey(name) ? $"{name} is gone"
                    : !oldFiles.ContainsKey(name) ? $"{name} is new"
                    : $"{name} changed");
        }

        return changes.Count == 0 && sameEngine ? [$"{now.Name} may have changed"] : changes;
    }
}
