using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Planning;

/// <summary>
/// Notices when a file beside a plugin changes during play. The plugin may read it anew in each run, so its stored runs
/// would mix two versions under the key of the first.
/// </summary>
internal sealed class SideFileWatch(Roster roster, Manifest manifest, ResultWriter store, IWarnings warnings)
{
    private readonly List<(Entrant Entrant, SideFile File)> watched =
        [.. roster.Environments.Concat(roster.Agents).SelectMany(entrant => entrant.SideFiles, ValueTuple.Create)];

    public void Check()
    {
        foreach (var changed in watched.FindAll(entry => entry.File.HasChanged()))
        {
            watched.Remove(changed);
            var isAgent = roster.Agents.Contains(changed.Entrant);
            var name = changed.Entrant.Name;
            foreach (var pairing in manifest.Pairings.Where(pair => (isAgent ? pair.Agent : pair.Environment) == name))
            {
                store.SetAside(pairing);
            }

            warnings.Warn(
                $"{changed.File.Path} changed while {name} played, so its runs may mix two versions. The next command "
                + "plays them again. If the plugin writes this file itself, have it write elsewhere.");
        }
    }
}

/// <summary>A file beside a plugin, with the hash that entered the keys.</summary>
internal sealed class SideFile(string path)
{
    private DateTime written = File.GetLastWriteTimeUtc(path);

    public string Path => path;

    public string Hash { get; } = Fingerprint.OfFile(path);

    public bool HasChanged()
    {
        var before = written;
        written = File.GetLastWriteTimeUtc(path);
        return written != before && Fingerprint.OfFile(path) != Hash;
    }
}
